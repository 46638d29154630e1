skip_if_not_installed("LaplacesDemon")
correlation <- cor(theoph[-(1:2)])

test_that("sequential blocks are identical to LaplacesDemon's", {
  expect_identical(Blocks(numeric(27)), LaplacesDemon::Blocks(numeric(27)))
  expect_identical(Blocks(numeric(5), c(99, 3)), LaplacesDemon::Blocks(numeric(5), c(99, 3)))
})

test_that("a fixed number is rounded as LaplacesDemon rounds it, and no random number is used", {
  set.seed(1)
  seed <- .Random.seed
  expect_identical(Blocks(numeric(40), 6.5, correlation), LaplacesDemon::Blocks(numeric(40), 6.5, correlation))
  expect_identical(.Random.seed, seed)
})

test_that("a range gives LaplacesDemon's blocks and prints its widths", {
  ours <- capture.output(blocks <- Blocks(numeric(40), c(-1, 20.2, 7), correlation))
  theirs <- capture.output(expected <- LaplacesDemon::Blocks(numeric(40), c(-1, 20.2, 7), correlation))
  expect_identical(blocks, expected)
  expect_identical(grep("0\\.[0-9]", ours, value = TRUE), grep("0\\.[0-9]", theirs, value = TRUE))
})

test_that("wrong arguments are refused by LaplacesDemon's names", {
  expect_error(Blocks(1), "at least 2 `Initial.Values`")
  expect_error(Blocks(numeric(40), c(50, 60), correlation), "it is 40 to 40")
  expect_error(Blocks(numeric(40), 2, as.data.frame(correlation)), "must be a matrix")
  expect_error(Blocks(numeric(40), 2, 2 * correlation), "PostCor.*diagonal", class = "posteriorblocks_refusal")
})

test_that("a fit goes to blocks and proposals, with which LaplacesDemon samples the right posterior", {
  covariance <- kronecker(diag(2), matrix(c(1, 0.95, 0.95, 1), 2))
  precision <- solve(covariance)
  model <- function(parm, data) {
    density <- -drop(parm %*% precision %*% parm) / 2
    list(LP = density, Dev = -2 * density, Monitor = density, yhat = 0, parm = parm)
  }
  data <- list(N = 10, mon.names = "LP", parm.names = c("a", "b", "c", "d"))
  run <- function(...) {
    capture.output(fit <- LaplacesDemon::LaplacesDemon(model, data, rep(0.1, 4), Status = 1e4, Thinning = 5, ...))
    fit
  }
  set.seed(1)
  trial <- run(Iterations = 4000, Algorithm = "AMWG", Specs = list(B = NULL, n = 0, Periodicity = 50))
  result <- suppressWarnings(posterior_blocks(trial, blocks = 2, proposals = "marginal"))
  expect_identical(lapply(result$blocks, `[[`, "names"), list(c("a", "b"), c("c", "d")))
  fit <- run(Iterations = 8000, Covar = result$VarCov, Algorithm = "RWM", Specs = list(B = result$B))
  expect_lt(max(abs(cov(fit$Posterior1) - covariance)), 0.2)
})
