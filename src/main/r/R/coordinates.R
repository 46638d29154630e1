# The map between a result's coordinates and the parameters.

to_parameters <- function(result, z) by_draw(coordinates_of(result), z, function(map, z) forward(map, z)$parameters)

from_parameters <- function(result, parameters) {
  map <- coordinates_of(result)
  map$inverse <- lower_triangle(map$block, map$factor, inverse = TRUE)
  by_draw(map, parameters, backward)
}

log_jacobian <- function(result, z) {
  map <- coordinates_of(result)
  unname(apply(checked_draws(map, z), 1, function(one) forward(map, one)$log_jacobian))
}

wrap_log_density <- function(result, log_density) {
  map <- coordinates_of(result)
  force(log_density)
  function(z, ...) {
    mapped <- forward(map, checked_draws(map, z)[1, ])
    log_density(stats::setNames(mapped$parameters, map$names), ...) + mapped$log_jacobian
  }
}

# Adds the numbers of arrays.json to the entry of blocks.json. They are by parameter, and the factors come last.
with_coordinates <- function(entry, values, count) {
  for (name in c("leaders", "rates", "direction_scales")) entry[[name]] <- as.numeric(entry[[name]])
  entry$terms <- frame_of(entry$terms, list(curve = 0L, line = 0L))
  widths <- c(
    centre = 1, block = 1, link = 1, decay = 1, shift = nrow(entry$terms), stretch = length(entry$leaders),
    inner_stretch = length(entry$leaders), directions = length(entry$direction_scales)
  )
  even <- seq_len(count * sum(widths))
  table <- matrix(values[even], count, byrow = TRUE)
  for (name in names(widths)) {
    entry[[name]] <- table[, rep(names(widths), widths) == name, drop = name %in% names(widths)[1:4]]
  }
  entry$factor <- values[-even]
  entry
}

# A result's coordinates, with what each evaluation of the map needs.
coordinates_of <- function(result) {
  result <- check_result(result)
  map <- result$coordinates
  if (is.null(map)) refuse("This result has no coordinates. Make it again with `coordinates = TRUE`.")
  map$names <- result$parameters$name
  map$scales <- scales_of(result)
  map$blocks <- lower_triangle(map$block, map$factor, inverse = FALSE)
  map$terms <- as.list(map$terms + 1)
  map$log_volume <- sum(log(map$blocks$diagonal), log(map$direction_scales))
  map$log_volume_slopes <- colSums(map$stretch + map$inner_stretch)
  map$has_series <- any(map$link != 0)
  map$has_inner_stretch <- any(map$inner_stretch != 0)
  map
}

checked_draws <- function(map, values) {
  draws <- if (is.null(dim(values))) matrix(values, 1) else as.matrix(values)
  if (!is.numeric(draws) || ncol(draws) != length(map$names)) {
    refuse("Give a vector of ", length(map$names), " numbers, or a matrix with one row a draw and as many columns.")
  }
  draws
}

by_draw <- function(map, values, convert) {
  found <- t(apply(checked_draws(map, values), 1, function(one) convert(map, unname(one))))
  colnames(found) <- map$names
  if (is.null(dim(values))) found[1, ] else found
}

forward <- function(map, z) {
  w <- along_directions(map, z, map$direction_scales)
  x <- times_lower(map$blocks, w)
  t <- x[map$leaders]
  if (map$has_inner_stretch) x <- times_lower(map$blocks, w * exp(c(map$inner_stretch %*% t)))
  if (map$has_series) x <- through_state(x, map$link + map$decay, map$decay)
  x <- map$centre + shift_by(map, t) + x * exp(c(map$stretch %*% t))
  volume <- map$log_volume + sum(map$log_volume_slopes * t)
  if (length(map$scales$transformed) == 0) return(list(parameters = x, log_jacobian = volume))
  list(parameters = map$scales$bounded(x), log_jacobian = volume + map$scales$log_jacobian(x))
}

backward <- function(map, parameters) {
  x <- map$scales$unbounded(parameters) - map$centre
  t <- x[map$leaders]
  x <- (x - shift_by(map, t)) / exp(c(map$stretch %*% t))
  if (map$has_series) x <- through_state(x, map$decay, map$link + map$decay)
  along_directions(map, times_lower(map$inverse, x) / exp(c(map$inner_stretch %*% t)), 1 / map$direction_scales)
}

shift_by <- function(map, t) {
  c(map$shift %*% (c(1, expm1(map$rates * t) / map$rates)[map$terms$curve] * c(1, t)[map$terms$line]))
}

along_directions <- function(map, z, scales) z + c(map$directions %*% ((scales - 1) * crossprod(map$directions, z)))

# A block diagonal matrix as its diagonal and its bands. Band d has the entries that are d members left of the diagonal.
# `entries` has each row up to the diagonal.
lower_triangle <- function(block, entries, inverse) {
  lengths <- stats::ave(block, block, FUN = seq_along)
  ends <- cumsum(lengths)
  diagonal <- if (inverse) 1 / entries[ends] else entries[ends]
  is_shared <- block %in% block[lengths > 1]
  below <- lapply(split(which(is_shared), block[is_shared]), function(members) {
    upper <- diag(length(members))
    upper[upper.tri(upper, diag = TRUE)] <- entries[sequence(lengths[members], ends[members] - lengths[members] + 1)]
    if (inverse) upper <- backsolve(upper, diag(length(members)))
    at <- which(upper.tri(upper), arr.ind = TRUE)
    cbind(members[at[, 2]], members[at[, 1]], upper[at], at[, 2] - at[, 1])
  })
  all <- as.data.frame(do.call(rbind, c(list(matrix(0, 0, 4)), below)))
  list(diagonal = diagonal, bands = lapply(split(all[1:3], all[[4]]), as.list))
}

times_lower <- function(matrix, values) {
  product <- matrix$diagonal * values
  for (band in matrix$bands) product[band[[1]]] <- product[band[[1]]] + band[[3]] * values[band[[2]]]
  product
}

# Solves h[j] = into[j] h[j-1] + values[j], and gives h[j] - out[j] h[j-1]. Each pass doubles the lag that h has summed.
through_state <- function(values, into, out) {
  lagged <- function(x, lag) c(numeric(lag), x[seq_len(length(x) - lag)])
  lag <- 1
  while (max(abs(into)) > 1e-20) {
    values <- values + into * lagged(values, lag)
    into <- into * lagged(into, lag)
    lag <- 2 * lag
  }
  values - out * lagged(values, 1)
}
