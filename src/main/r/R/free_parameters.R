# What tune_demon() learns of a Model by trying values: its constraints, its steps and its bounds.
#
# The free parameters are those that a sampler may move: all but the constants and one member of each fixed sum. A whole
# number is free as a real one, which is rounded. Each whole number then has a cell of the same width, so that is exact.

# A bound that is further from the mean, in standard deviations, is left to rejection.
near_bound <- 50

# A bound must be the same in this many draws. Otherwise it depends on other parameters, and a transform would cut the
# posterior.
draws_for_a_bound <- 20

# nolint start: object_name_linter. These are LaplacesDemon's names.
free_parameters <- function(Model, Data, Initial.Values) {
  names <- Data$parm.names
  if (!is.numeric(Initial.Values) || length(Initial.Values) != length(names)) {
    refuse("`Initial.Values` must have a number for each of the ", length(names), " in `Data$parm.names`.")
  }
  first <- first_output(Model, Data, Initial.Values)
  if (!isTRUE(is.finite(first$LP))) refuse("`Initial.Values` must have a finite LP.")
  start <- as.vector(first$parm)
  sizes <- ifelse(start == 0, 0.1, abs(start) / 10)
  keeps <- function(values, output) !is_moved(values, as.vector(output$parm), sizes)
  probe <- probe_of(Model, Data)
  table <- data.frame(name = names, scale = "identity", block = NA)
  found <- find_constraints(table, start, sizes, identity, probe, function(values) keeps(values, probe(values)))
  closing <- vapply(found$sums, function(group) group[which.max(abs(start[group]))], 0L)
  free <- setdiff(seq_along(start), closing)
  if (length(free) == 0) refuse("`Model` leaves no parameter free to move.")

  values_of <- function(place) {
    values <- start
    values[free] <- place
    values[found$whole] <- round(values[found$whole])
    for (g in seq_along(closing)) {
      values[closing[g]] <- start[closing[g]] + sum(start[found$sums[[g]]] - values[found$sums[[g]]])
    }
    values
  }
  # Model's output, or NULL where it changes the proposal or gives it no density.
  accepted <- function(place, evaluate) {
    values <- values_of(place)
    output <- evaluate(values)
    if (isTRUE(is.finite(output$LP)) && keeps(values, output)) output
  }
  list(
    Model = Model, Data = Data, first = first, free = free, names = names[free], is_whole = free %in% found$whole,
    sizes = sizes[free], values_of = values_of,
    evaluate = function(place) accepted(place, function(values) Model(values, Data)),
    density = function(place) accepted(place, probe)$LP %||% -Inf
  )
}
# nolint end

# Each parameter's standard deviation given the others: the step over which the log density bends by about a half.
conditional_scales <- function(space, place) {
  here <- space$density(place)
  scales <- vapply(seq_along(place), function(j) {
    is_short <- function(step) {
      changes <- vapply(c(-step, step), function(by) space$density(replace(place, j, place[j] + by)), 0) - here
      isTRUE(abs(mean(changes[is.finite(changes)])) < 0.5)
    }
    step <- space$sizes[j]
    began_short <- is_short(step)
    for (try in 1:40) {
      step <- step * if (began_short) 2 else 1 / 2
      if (is_short(step) != began_short) break
    }
    step * if (began_short) sqrt(1 / 2) else sqrt(2)
  }, 0)
  ifelse(space$is_whole, pmax(scales, 0.5), scales)
}

# The fixed bound of a parameter on one side, which is -1 or 1, or infinity if it has none near the draws.
find_bound <- function(space, draws, j, side) {
  allows <- function(value, row = nrow(draws)) is.finite(space$density(replace(draws[row, ], j, value)))
  spread <- stats::sd(draws[, j])
  inside <- draws[nrow(draws), j]
  outside <- mean(draws[, j]) + side * near_bound * spread
  if (space$is_whole[j] || allows(outside)) return(side * Inf)
  for (halving in 1:50) {
    middle <- (inside + outside) / 2
    if (allows(middle)) inside <- middle else outside <- middle
  }
  margin <- side * 1e-6 * spread
  rows <- round(seq(1, nrow(draws), length.out = draws_for_a_bound))
  is_fixed <- function(row) allows(outside - margin, row) && !allows(outside + margin, row)
  if (all(side * (outside - draws[, j]) > 0) && all(vapply(rows, is_fixed, NA))) outside else side * Inf
}

# The maps between the free parameters and unbounded scales: a logarithm for one bound, and a logit for two.
unbounded_scales <- function(space, draws) {
  lower <- vapply(seq_len(ncol(draws)), function(j) find_bound(space, draws, j, -1), 0)
  upper <- vapply(seq_len(ncol(draws)), function(j) find_bound(space, draws, j, 1), 0)
  count <- is.finite(lower) + is.finite(upper)
  scales <- scales_of(list(transformed = list(log = which(count == 1), logit = which(count == 2))))
  origin <- ifelse(is.finite(lower), lower, ifelse(is.finite(upper), upper, 0))
  unit <- ifelse(count == 2, upper - lower, ifelse(is.finite(upper), -1, 1))
  list(
    bounded_names = space$names[count > 0],
    bounded = function(x) origin + unit * scales$bounded(x),
    # A draw may have rounded to its bound.
    unbounded = function(place) {
      x <- scales$unbounded((place - origin) / unit)
      ifelse(is.finite(x), x, sign(x) * -log(.Machine$double.eps))
    },
    log_jacobian = scales$log_jacobian
  )
}
