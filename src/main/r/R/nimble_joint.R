# A list with the sampler of the joint move, or NULL if it has no leader or no node to shift. A leader that is dropped
# stays still, and the other leaders' coefficients are the right ones for that. A node whose effects are all integrated
# out need not lead.
plan_joint_move <- function(result, found, collapsed) {
  nodes <- found$nodes
  fit <- replace(result$joint_move, "leaders", list(leader_positions(result)))
  position <- unlist(nodes$positions)
  rows <- which(fit$leaders %in% position[nodes$owner %in% setdiff(found$free, collapsed)])
  if (length(rows) == 0) return(NULL)
  leaders <- match(fit$leaders[rows], position)
  lines <- lines_of_elements(fit, rows, found)
  # Implied elements are set before the joint move shifts any node, so a node that has them can only lead.
  movable <- nodes$owner %in% setdiff(found$shiftable, which(nodes$distributions %in% constrained_distributions))
  shifted <- setdiff(intersect(order(position), which(movable & lines$is_moved)), leaders)
  if (length(shifted) == 0) return(NULL)

  is_child <- nodes$ids[nodes$owner] %in% unlist(found$affected[nodes$owner[leaders]])
  bent <- bent_elements(found$model, nodes, intersect(shifted, which(is_child & colSums(lines$stretch != 0) > 0)))
  straight <- setdiff(shifted, c(bent$fields, bent$effects))
  all <- c(leaders, straight, bent$fields, bent$effects)
  marginal <- fit$covariance[rows, rows, drop = FALSE] * length(fit$leaders) / 2.38^2
  move <- list(
    elements = nodes$elements[all], scales = replace(nodes$scales[position[all]], is.na(position[all]), "identity"),
    centre = lines$centre[all], shift = lines$shift[, all, drop = FALSE], stretch = lines$stretch[, all, drop = FALSE],
    dimensions = lines$dimensions[all], spreads = sqrt(diag(marginal)), effectCount = length(bent$effects),
    fieldPrecisions = as.character(bent$precisions),
    fieldLevels = stats::ave(lines$centre[bent$fields], nodes$owner[bent$fields])
  )
  moved <- unique(nodes$owner[all])
  walk <- list(
    nodes = nodes$owner[leaders], positions = position[leaders], covariance = marginal * 2.38^2 / length(rows),
    step = work_of_step(found$affected[moved], length(all)),
    move = with_series(move, fit$series, rows, position[all], all %in% straight & !lines$has_zero_sum[all])
  )
  if (is.null(found$forest)) return(list(walk))
  list(with_states(walk, moved, found$trees_of(unlist(found$affected[moved])), found))
}

# The centre of each element of the model, and its coefficients for the leaders in some rows of the fit.
lines_of_elements <- function(fit, rows, found) {
  nodes <- found$nodes
  position <- unlist(nodes$positions)
  lines <- list(
    centre = fit$centre[position], shift = fit$shift[rows, position, drop = FALSE],
    stretch = fit$stretch[rows, position, drop = FALSE], dimensions = rep(1, length(position))
  )
  fields <- intersect(found$shiftable, which(nodes$distributions == "dcar_normal"))
  centred <- Filter(function(node) found$model$getParam(nodes$names[node], "zero_mean") != 0, fields)
  for (node in centred) lines <- with_zero_sum(lines, which(nodes$owner == node))
  is_moved <- colSums(lines$shift != 0 | lines$stretch != 0, na.rm = TRUE) > 0
  lines$is_moved <- is_moved | nodes$owner %in% intersect(centred, nodes$owner[is_moved])
  lines$has_zero_sum <- nodes$owner %in% centred
  lines
}

# Makes the joint move keep the sum of some elements at 0: their centres and shifts sum to 0, and they stretch alike.
# NIMBLE's density of a CAR field ignores `zero_mean`, which only its sampler applies.
with_zero_sum <- function(lines, at) {
  centred <- function(values) replace(values - mean(values, na.rm = TRUE), is.na(values), 0)
  lines$centre[at] <- centred(lines$centre[at])
  lines$shift[, at] <- t(apply(lines$shift[, at, drop = FALSE], 1, centred))
  lines$stretch[, at] <- rowMeans(lines$stretch[, at, drop = FALSE], na.rm = TRUE)
  lines$dimensions[at[1]] <- 0
  lines
}

# Adds the slope of each element of a series on the one before it, and how that changes with the leaders. Where the
# innovations widen faster than the values, the autocorrelation falls: 1 - slope^2 is the ratio of the two variances.
with_series <- function(move, series, rows, positions, is_straight) {
  is_linked <- is_straight & c(FALSE, diff(positions) == 1 & utils::head(is_straight, -1))
  move$slopes <- numeric(length(positions))
  move$innovation_rates <- 0 * move$stretch
  if (is.null(series)) return(move)
  linked <- which(is_linked)
  move$slopes[linked] <- series$slopes[positions[linked]]
  move$innovation_rates[, linked] <- 2 * (move$stretch[, linked] - series$stretch[rows, positions[linked]])
  move
}

# Of some children of the leaders, those that shrink towards their prior mean: normal effects, and the elements of CAR
# fields, each with the node that is its precision. The map places the fields and then the effects, and needs the prior
# of each before it is placed. So an ancestor of a node of its own kind or of a field is left out, as most of a series
# is.
bent_elements <- function(model, nodes, elements) {
  elements <- elements[nodes$scales[unlist(nodes$positions)[elements]] %in% c("identity", NA)]
  name_of <- function(some) nodes$names[nodes$owner[some]]
  above <- function(some) if (length(some)) model$getParents(unique(name_of(some)), upstream = TRUE)
  effects <- elements[nodes$distributions[nodes$owner[elements]] == "dnorm"]
  fields <- elements[nodes$distributions[nodes$owner[elements]] %in% car_fields]
  effects <- effects[!name_of(effects) %in% c(above(effects), above(fields))]
  fields <- fields[!name_of(fields) %in% above(fields)]
  precisions <- sapply(unique(name_of(fields)), function(field) {
    precision <- model$getParamExpr(field, "tau")
    if (is.numeric(precision)) return(NA_character_)
    model$expandNodeNames(deparse1(precision), returnScalarComponents = TRUE)
  })[name_of(fields)]
  list(effects = effects, fields = fields[!is.na(precisions)], precisions = precisions[!is.na(precisions)])
}
