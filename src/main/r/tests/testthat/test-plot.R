test_that("the heat map is the correlation in block order, with the parameters' names", {
  map <- from_file$heat_map
  expect_lte(max(abs(map$values - cor(theoph[-(1:2)])[map$positions, map$positions])), 0.005)
  expect_identical(from_file$parameters$block[map$positions], rep(seq_along(map$sizes), map$sizes))
  texts <- texts_of_plot(from_file)
  expect_identical(texts[1:40], from_file$parameters$name[map$positions])
  expect_contains(texts, c("Correlation, in block order", "Least bulk ESS", "Mean silhouette width"))
  expect_contains(texts_of_plot(from_file, xlab = "Own", border = 1), "Own")
})

test_that("many parameters with long names are drawn as mean correlations, and the device is left as it was", {
  set.seed(1)
  draws <- matrix(rnorm(200 * 6), 200)[, rep(1:6, 100)] + matrix(rnorm(200 * 600), 200)
  colnames(draws) <- paste0(strrep("long", 40), "[", 1:600, "]")
  result <- suppressWarnings(posterior_blocks(draws, blocks = 6, quiet = TRUE))
  expect_contains(texts_of_plot(result), "Mean |correlation|, in block order")
  withr::local_pdf(NULL)
  before <- par("mar", "mfrow", "pty", "cex")
  plot(result)
  expect_identical(par(names(before)), before)
})

test_that("a result without correlations is drawn by its blocks' sizes", {
  expect_contains(texts_of_plot(posterior_blocks(parameters = 9, blocks = 3, quiet = TRUE)), "Parameters")
})
