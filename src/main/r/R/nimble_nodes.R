# The model's unobserved stochastic nodes, their scalar elements, and the node that owns each element. Elements that the
# others imply are listed apart.
find_nodes <- function(model) {
  nodes <- model$getNodeNames(stochOnly = TRUE, includeData = FALSE)
  implied <- implied_elements(model, constrained_nodes(model, nodes))
  parts <- as.list(nodes)
  multivariate <- grepl(":", nodes, fixed = TRUE)
  parts[multivariate] <- lapply(nodes[multivariate], function(node) {
    setdiff(model$expandNodeNames(node, returnScalarComponents = TRUE), implied)
  })
  list(
    names = nodes, ids = model$getNodeNames(stochOnly = TRUE, includeData = FALSE, returnType = "ids"),
    distributions = by_declaration(model, nodes, "", model$getDistribution),
    is_discrete = by_declaration(model, nodes, NA, model$isDiscrete), is_multivariate = multivariate,
    elements = as.character(unlist(parts)), owner = rep(seq_along(nodes), lengths(parts)), implied = implied
  )
}

unspaced <- function(text) gsub(" ", "", text, fixed = TRUE)

# Adds the positions of each node's elements in the blocks, and the scale of each position.
# NIMBLE evaluates the names that it is given, so the trial run's names are only ever compared with the model's own.
with_positions <- function(nodes, parameters) {
  position <- match(unspaced(nodes$elements), unspaced(parameters$name))
  position[is.na(parameters$block[position])] <- NA
  c(nodes, list(positions = unname(split(position, nodes$owner)), scales = parameters$scale))
}

# Asks a question of only the first node of each declaration, since NIMBLE takes long to answer for thousands.
by_declaration <- function(model, names, type, question) {
  declaration <- model$getDeclID(names)
  first <- !duplicated(declaration)
  vapply(names[first], question, type, USE.NAMES = FALSE)[match(declaration, declaration[first])]
}

car_fields <- c("dcar_normal", "dcar_proper")

# Why no move of ours can change each node, or NA where one can.
reasons_of_model <- function(model, nodes) {
  # Other multivariate distributions have constraints, such as symmetry, that any random move would break.
  known <- nodes$distributions %in% c("dmnorm", "dmnormAD", "dmvt", constrained_distributions, car_fields)
  reasons <- ifelse(nodes$is_multivariate & !known, paste(nodes$distributions, "needs its own sampler"), NA_character_)
  reasons[nodes$names %in% model$getNodeNames(predictiveOnly = TRUE)] <- "posterior predictive"
  reasons[nodes$names %in% model$getMixedDataNodeNames()] <- "partly observed"
  reasons
}

# Whether a random walk on these scales reaches every value that the model allows a node. If not, it would cut the
# posterior.
covers_support <- function(model, name, scales) {
  bound <- function(side, unknown) {
    expression <- model$getDeclInfo(name)[[1]]$boundExprs[[paste0(side, "_")]]
    if (is.numeric(expression)) return(expression)
    if (is.null(expression) || any(all.vars(expression) %in% model$getVarNames())) return(unknown)
    model$getBound(name, side)
  }
  isTRUE(bound("lower", -Inf) >= 0 && (all(scales != "logit") || bound("upper", Inf) <= 1))
}

# Why a sampler must stay the only one that moves its nodes, or NA where a random walk may replace it or run beside it.
reason_of_sampler <- function(sampler, kind, scales) {
  is_set <- function(setting) kind == "walk" && sampler$name != "RW_block" && isTRUE(sampler$control[[setting]] == 1)
  if (kind == "other") return(paste("has the sampler", sampler$name))
  if (is_set("reflective")) return("its RW sampler is reflective")
  if (is_set("log") && !all(scales %in% c("log", "logit"))) {
    return("its RW sampler is on the log scale, unlike its block")
  }
  NA_character_
}

# Adds why the configuration lets no sampler of ours move a node or integrate it out.
reasons_of_configuration <- function(conf, nodes, samplers, reasons) {
  for (s in seq_along(samplers$confs)) {
    moved <- samplers$nodes[[s]]
    scales <- nodes$scales[unlist(nodes$positions[moved])]
    reasons[moved[is.na(reasons[moved])]] <- reason_of_sampler(samplers$confs[[s]], samplers$kinds[s], scales)
  }
  is_sampled <- nodes$elements %in% samplers$elements
  held <- unique(nodes$owner[!is_sampled & is.na(reasons[nodes$owner])])
  reasons[held] <- ifelse(held %in% nodes$owner[is_sampled], "a part of it has no sampler", no_sampler)
  stale <- stale_predictive_nodes(conf, samplers)
  is_parent <- nodes$names %in% if (length(stale)) conf$model$getParents(stale, stochOnly = TRUE)
  replace(reasons, is_parent & is.na(reasons), "a sampler uses its predictive child, which nothing draws anew")
}

no_sampler <- "no sampler runs on it"

# Adds why the blocks and their scales let no random walk move a node.
reasons_of_blocks <- function(model, nodes, reasons) {
  reasons[is.na(reasons) & nodes$is_discrete] <- "discrete"
  # A user may have excluded one element of a CAR field, which the job calls a linear combination of the others.
  missing <- vapply(nodes$positions, function(positions) sum(is.na(positions)), 0)
  reasons[is.na(reasons) & missing > (nodes$distributions == "dcar_normal")] <- "the blocks cover only a part"
  for (node in which(is.na(reasons))) {
    own <- nodes$scales[stats::na.omit(nodes$positions[[node]])]
    if (any(own != "identity") && !covers_support(model, nodes$names[node], own)) {
      reasons[node] <- "the model allows values outside the range of its --transform"
    }
  }
  reasons
}

# Whether a random walk alone would miss values that a conjugate sampler draws. Those may round to a bound, though with
# shapes of a half or more fewer than one in ten million does. And NIMBLE gives an improper gamma prior no density
# anywhere.
is_beyond_a_walk <- function(model, sampler) {
  node <- sampler$target
  if (model$getDistribution(node) == "ddirch") return(TRUE)
  if (model$getDistribution(node) %in% c("dgamma", "dinvgamma")) {
    if (any(vapply(c("shape", "rate", "scale"), model$getParam, 0, node = node) <= 0, na.rm = TRUE)) return(TRUE)
  }
  shapes <- switch(model$getDistribution(node), dbeta = c("shape1", "shape2"), dgamma = "shape")
  # Each normal child adds a half to the shape, unless an index may point it at another node.
  has_normal_child <- any(grepl("^dep_dl?norm_", names(sampler$control))) && !is_dynamically_indexed(sampler)
  if (is.null(shapes) || has_normal_child) return(FALSE)
  is_fixed <- length(model$getParents(node, stochOnly = TRUE, includeData = FALSE)) == 0
  !is_fixed || !isTRUE(all(vapply(shapes, model$getParam, 0, node = node) >= 0.5))
}
