test_that("every kind of draws gives the result of the file", {
  stacked <- do.call(rbind, theoph_chains)
  chains <- coda::mcmc.list(unname(lapply(theoph_chains, coda::mcmc)))
  array <- array(stacked, c(nrow(chains[[1]]), length(chains), 40), list(NULL, NULL, colnames(stacked)))
  converters <- mget(paste0("as_draws_", c("array", "matrix", "list", "df", "rvars")), asNamespace("posterior"))
  shuffled <- replace(theoph_chains, 2, list(as.data.frame(theoph_chains[[2]][, 40:1])))
  kinds <- list(chains, array, theoph_chains, shuffled, list(samples = chains), simplify2array(unname(theoph_chains)))
  expected <- outcome(theoph_file, blocks = 14)
  for (draws in c(kinds, lapply(converters, do.call, list(chains)))) expect_equal(outcome(draws, blocks = 14), expected)
  expect_equal(outcome(stacked, blocks = 14, chains = c(stacked = 2)), expected)
  expect_equal(outcome(coda::mcmc(stacked), blocks = 14, chains = c(stacked = 2)), expected)
})

test_that("each order of axes gives the right result or a refusal", {
  names <- c("draw", "chain", "parameter")
  for (seed in 1:3) {
    set.seed(seed)
    shape <- c(sample(300:1200, 1), sample(2:6, 1), sample(3:8, 1))
    values <- array(rnorm(prod(shape)), shape)
    place <- slice.index(values, 3)
    values <- list(values + 2 * place, values * 3^place, values + c(values[, , 1]))[[seed]]
    right <- outcome(values)
    expect_equal(right[1:2], c(shape[2], shape[1] * shape[2]))
    for (order in list(c(1, 3, 2), c(2, 1, 3), c(2, 3, 1), c(3, 1, 2), c(3, 2, 1))) {
      permuted <- aperm(values, order)
      labelled <- aperm(`dimnames<-`(values, list(NULL, NULL, letters[seq_len(shape[3])])), order)
      expect_equal(outcome(`dimnames<-`(permuted, setNames(vector("list", 3), names[order]))), right)
      expect_equal(outcome(permuted, axes = names[order]), right)
      for (draws in list(permuted, labelled, list(x = permuted))) expect_equal(outcome(draws) %||% right, right)
    }
  }
})

test_that("a list holds chains or variables, and is refused where it may hold either", {
  set.seed(1)
  noise <- function(...) array(rnorm(prod(c(...))), c(...))
  alike <- list(alpha = noise(500, 2), beta = noise(500, 2))
  names_of <- function(...) posterior_blocks(...)$parameters$name
  expect_error(posterior_blocks(alike), "2 chains or 2 variables")
  expect_identical(names_of(alike, axes = "draw"), c("alpha[1]", "alpha[2]", "beta[1]", "beta[2]"))
  expect_equal(posterior_blocks(unname(alike))$chain_count, 2)
  unlike <- list(mu = noise(500, 1), b = noise(500, 2, 2), tau = rnorm(500), deviance = rnorm(500))
  expect_identical(names_of(unlike), c("mu", "b[1,1]", "b[2,1]", "b[1,2]", "b[2,2]", "tau"))
  unlike$b[, 2, 1] <- unlike$tau + 0.1 * unlike$b[, 2, 1]
  blocks <- lapply(posterior_blocks(unlike, blocks = 5)$blocks, `[[`, "names")
  expect_identical(Filter(function(block) length(block) > 1, blocks), list(c("b[2,1]", "tau")))
})

test_that("a data frame keeps its texts, its matrices and its last bits", {
  set.seed(1)
  frame <- data.frame(chain = factor(rep(c("b", "a"), 300)), on = rnorm(600) > 0, x = 1e9 + 1e-3 * rnorm(600))
  frame$m <- matrix(rnorm(1200), 600)
  result <- posterior_blocks(frame, blocks = 2, distance = "direct", linkage = "complete")
  expect_identical(result$parameters$name, c("on", "x", "m[1]", "m[2]"))
  expect_equal(result$chain_count, 2)
  expect_equal(result$tree$height, hclust(as.dist(1 - abs(cor(cbind(frame$on, frame$x - 1e9, frame$m)))))$height)
  expect_identical(posterior_blocks(cbind(a = frame$x, frame$m))$parameters$name, c("a", "V2", "V3"))
})

test_that("a full temporary folder is named", {
  skip_if_not(file.exists("/dev/full"))
  expect_error(hand_over(draws_of(theoph), "`draws`", "/dev/full"), "1 MB in R's temporary folder.*TMPDIR")
})

test_that("what is no draws is refused", {
  expect_error(posterior_blocks(1:10), "class integer")
  expect_error(posterior_blocks(lm(mpg ~ wt, mtcars)), "class lm")
  expect_error(posterior_blocks(matrix("a", 2, 2)), "of type character")
  expect_error(posterior_blocks(matrix(0, 0, 2)), "is empty")
  expect_error(posterior_blocks(array(0, rep(2, 4))), "has the axes")
  expect_error(posterior_blocks(structure(list(samples = theoph_chains), class = "fit")), "class fit")
  other <- list(theoph_chains[[1]], theoph_chains[[2]][, -1])
  expect_error(posterior_blocks(other), "chain 2 of `draws` has other parameters")
})

test_that("chains in memory give the result of the file, and posterior's figures", {
  chains <- coda::mcmc.list(lapply(theoph_chains, coda::mcmc))
  result <- posterior_blocks(chains, blocks = 2:20, compare_with = from_file)
  expect_length(result$blocks, 14)
  expect_identical(result$blocks, from_file$blocks)
  expect_equal(result$comparison$adjusted_rand, 1)
  figures <- posterior::summarise_draws(posterior::as_draws_df(theoph), "rhat", "ess_bulk")
  expect_equal(as.data.frame(result)$rank_rhat, as.numeric(figures$rhat), tolerance = 1e-6)
  expect_equal(as.data.frame(result)$bulk_ess, as.numeric(figures$ess_bulk), tolerance = 1e-6)
})

test_that("the row names that rbind makes give the chains", {
  frames <- setNames(lapply(theoph_chains, as.data.frame), paste0("chain", seq_along(theoph_chains)))
  expect_equal(posterior_blocks(do.call(rbind, frames), blocks = 2:20)$trust, from_file$trust)
})

test_that("a long table's names stay text, and a chain that stands apart is named in a warning", {
  set.seed(1)
  names <- c("NA", "stop(\"x\")", "\u03b8[1]", "--blocks")
  long <- expand.grid(Iteration = 1:300, Chain = c("north", "south", "stray"), Parameter = names)
  long$value <- rnorm(nrow(long)) + 3 * (long$Chain == "stray")
  expect_warning(result <- posterior_blocks(long, blocks = 2), "stray", class = "posteriorblocks_warning")
  expect_identical(as.data.frame(result)$name, names)
  expect_setequal(unlist(lapply(result$blocks, `[[`, "names")), names)
})
