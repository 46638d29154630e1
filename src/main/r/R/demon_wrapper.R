# A wrapper that makes LaplacesDemon's random walks exact for a Model that changes parm.
#
# LaplacesDemon goes on from the parm that Model returns, and accepts by LP alone, as if the step had been symmetric.
# The wrapper rejects each proposal that Model changes, so the steps that remain are symmetric. A Model that rounds a
# parameter or fixes a sum would change every proposal, so the wrapper first does that itself, in a symmetric way.

# LaplacesDemon prints a warning for each LP that is not finite, and its RAM then adapts by the previous proposal.
rejected_log_density <- -1e100

# As shares of a parameter's step: a change that is only rounding, and a probe that is unlikely to cross a bound.
rounding_share <- 1e-8
probe_share <- 1e-4

# Whether Model has changed a proposal by more than rounding.
is_moved <- function(proposed, returned, steps) {
  !isTRUE(all(abs(returned - proposed) < rounding_share * steps + 1e-14 * abs(proposed)))
}

# nolint start: object_name_linter. These are LaplacesDemon's names.

# Model's output at the initial values, after it has moved them inside its constraints.
first_output <- function(Model, Data, Initial.Values) {
  Model(as.vector(Model(as.vector(Initial.Values), Data)$parm), Data)
}

# Model for values that may be outside its domain, where an error counts as a changed parm.
probe_of <- function(Model, Data) {
  function(values) tryCatch(suppressWarnings(Model(values, Data)), error = function(fault) list(parm = NA))
}

wrap_model <- function(Model, Data, Initial.Values, result, print = TRUE) {
  result <- check_result(result)
  names <- Data$parm.names
  check_parameter_order(names, Initial.Values, result$parameters$name)
  scales <- scales_of(result)
  covariances <- covariances_of_b(result)
  steps <- rep(1, length(names))
  if (length(covariances)) steps[unlist(result$B)] <- sqrt(unlist(lapply(covariances, diag)))

  first <- first_output(Model, Data, Initial.Values)
  start <- scales$unbounded(as.vector(first$parm))
  if (!is.finite(first$LP) || !all(is.finite(start))) {
    refuse("`Initial.Values` must have a finite LP, and lie inside the ranges of the result's transforms.")
  }
  is_changed <- function(values, returned) {
    changed <- !(as.vector(returned) == values) %in% TRUE
    if (!any(changed)) return(FALSE)
    is_moved(scales$unbounded(values)[changed], scales$unbounded(as.vector(returned))[changed], steps[changed])
  }
  probe <- probe_of(Model, Data)
  keeps <- function(values) !is_changed(values, probe(values)$parm)
  check_ranges(result$parameters, as.vector(first$parm), function(x) keeps(x) && isTRUE(probe(x)$LP > -Inf))
  constraints <- find_constraints(result$parameters, start, steps, scales$bounded, probe, keeps)
  if (print) describe_wrapper(result, constraints)

  own_names <- Data[c("parm.names", "mon.names")]
  transformed <- scales$transformed
  on_scales <- function(output, place) {
    output$Monitor <- c(output$Monitor, output$parm[transformed])
    output$LP <- output$LP + scales$log_jacobian(place)
    output$parm <- place
    output
  }
  rejection <- on_scales(first, start)
  rejection$LP <- rejected_log_density
  wrapped <- function(parm, Data) {
    place <- constraints$project(as.vector(parm))
    values <- scales$bounded(place)
    if (!scales$are_inside(values)) return(rejection)
    Data[c("parm.names", "mon.names")] <- own_names
    output <- Model(values, Data)
    if (!is.finite(output$LP) || is_changed(values, output$parm)) rejection else on_scales(output, place)
  }
  Data$mon.names <- c(Data$mon.names, names[transformed])
  Data$parm.names[transformed] <- sprintf("%s(%s)", result$parameters$scale, names)[transformed]
  list(Model = wrapped, Data = Data, Initial.Values = start, B = result$B, VarCov = covariances)
}
# nolint end

check_parameter_order <- function(names, start, expected) {
  if (length(names) != length(expected) || length(start) != length(expected)) {
    refuse(
      "The result has ", length(expected), " parameters, `Data$parm.names` ", length(names), " and `Initial.Values` ",
      length(start), ". Make the result from the draws of every parameter, and of nothing else."
    )
  }
  if (setequal(names, expected) && any(names != expected)) {
    refuse("`Data$parm.names` must be in the order of the result's parameters: ", listed(expected), ".")
  }
}

# The maps between the parameters and the scales of the result's transforms.
scales_of <- function(result) {
  logs <- result$transformed[["log"]]
  logits <- result$transformed[["logit"]]
  by_scale <- function(of_log, of_logit) {
    function(x) replace(x, c(logs, logits), c(of_log(x[logs]), of_logit(x[logits])))
  }
  list(
    transformed = sort(c(logs, logits)),
    bounded = by_scale(exp, stats::plogis),
    unbounded = by_scale(function(x) log(pmax(x, 0)), function(x) stats::qlogis(pmin(pmax(x, 0), 1))),
    log_jacobian = function(place) sum(place[logs], stats::dlogis(place[logits], log = TRUE)),
    # Far out on its scale, a value rounds to its bound.
    are_inside = function(x) all(x[logs] > 0, x[logs] < Inf, x[logits] > 0, x[logits] < 1)
  )
}

# A transform must reach every value that the model allows, or it would cut the posterior.
check_ranges <- function(parameters, values, allows) {
  for (j in which(parameters$scale != "identity")) {
    for (outside in c(-1e-3 * values[j], if (parameters$scale[j] == "logit") 1 + 1e-3 * (1 - values[j]))) {
      if (allows(replace(values, j, outside))) {
        refuse(
          "`Model` allows ", parameters$name[j], " to be ", signif(outside, 4), ", which its ", parameters$scale[j],
          " scale cannot reach. Make the result again without that transform."
        )
      }
    }
  }
}

describe_wrapper <- function(result, constraints) {
  names <- result$parameters$name
  writeLines(strwrap(exdent = 2, c(
    "If Model changes a proposal, as at a bound, the wrapped Model rejects that proposal.",
    sprintf("It samples on %s. The fit's Monitor has their own values.", describe_scales(result)),
    if (length(constraints$whole)) paste0("It rounds to whole numbers: ", listed(names[constraints$whole]), "."),
    vapply(utils::head(constraints$sums, 10), function(group) {
      paste0("It keeps ", if (length(group) > 1) "the sum of ", listed(names[group]), " fixed.")
    }, ""),
    if (is.null(result$covariances)) "The result has no proposals, so VarCov is NULL."
  )))
}
