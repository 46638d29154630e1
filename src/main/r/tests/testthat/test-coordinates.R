simulated <- function(count) {
  noise <- function(columns) matrix(rnorm(count * columns), count)
  named <- function(name, values) `colnames<-`(values, paste0(name, "[", seq_len(ncol(values)), "]"))
  scale <- rlnorm(count, 0, 0.3)
  mean <- rnorm(count)
  thin <- noise(40)
  cbind(
    scale, mean, named("effect", (1 - mean + 0.1 * noise(30)) / scale),
    named("walk", scale * t(apply(noise(30), 1, cumsum))), named("step", t(diff(t(noise(31))))),
    named("triple", noise(6) %*% kronecker(diag(2), chol(0.2 * diag(3) + 0.8))),
    named("thin", thin - 0.9 * rowMeans(thin)), chance = plogis(rnorm(count)), count = rpois(count, 3)
  )
}

set.seed(1)
result <- suppressWarnings(
  posterior_blocks(simulated(3000), coordinates = TRUE, transform = c("log:scale", "logit:chance"), quiet = TRUE)
)

test_that("new draws are nearly standard normals, and map back", {
  expect_identical(result$coordinates$parts, c("leaders", "series", "blocks", "directions"))
  expect_output(print(result), "coordinates have scales, leaders")
  x <- simulated(8000)
  z <- from_parameters(result, x)
  variances <- eigen(cov(z[, colnames(z) != "count"]))$values
  expect_gt(min(variances), 0.4)
  expect_lt(max(variances), 2)
  expect_equal(z[, "count"], x[, "count"])
  expect_equal(to_parameters(result, z[1:5, ]), x[1:5, ])
})

test_that("the log Jacobian is that of the map's differences", {
  z <- rnorm(result$parameter_count)
  around <- function(step) to_parameters(result, t(z + diag(step, length(z))))
  expected <- c(determinant((around(1e-5) - around(-1e-5)) / 2e-5)$modulus)
  expect_equal(log_jacobian(result, z), expected, tolerance = 1e-6)
  wrapped <- wrap_log_density(result, function(x, power) x[["scale"]]^power)
  expect_equal(wrapped(z, 2), to_parameters(result, z)[["scale"]]^2 + expected, tolerance = 1e-6)
})

test_that("scales alone map too, and what cannot be mapped is refused", {
  plain <- posterior_blocks(matrix(rnorm(3000, 5, 2), 1000), coordinates = TRUE, quiet = TRUE)
  expect_equal(unname(to_parameters(plain, c(0, 1, -1))), c(5, 7, 3), tolerance = 0.1)
  expect_error(to_parameters(plain, 1:2), "vector of 3 numbers")
  expect_error(log_jacobian(from_file, 1), "no coordinates")
})
