sites <- function(keys, stuck = NULL) {
  do.call(rbind, lapply(seq_along(keys), function(k) {
    draws <- theoph[theoph$.iteration > 20 * k, ]
    if (keys[k] %in% stuck) draws[[3]] <- draws[[3]] + 100 * draws$.chain
    cbind(site = keys[k], draws)
  }))
}

test_that("a key gives the result of its posterior alone, and is never a position", {
  draws <- sites(c(30, 2, 7))
  results <- posterior_blocks(draws, by = "site", blocks = 2:20, proposals = "conditional")
  expect_identical(names(results), c("2", "7", "30"))
  alone <- posterior_blocks(draws[draws$site == 2, -1], blocks = 2:20, proposals = "conditional")
  expect_identical(results[[2]]$B, alone$B)
  expect_equal(results[["2"]]$covariances, alone$covariances)
  expect_equal(as.data.frame(results[[2]]), as.data.frame(alone))
  expect_error(results[[1]], "not a position", class = "posteriorblocks_refusal")
  expect_identical(unname(vapply(results, function(one) one$draw_count, 0L)), as.vector(table(draws$site)))
  expect_identical(summary(results)$site, c(2L, 7L, 30L))
  expect_identical(names(results[summary(results)$site != 7]), c("2", "30"))
  expect_identical(Filter(function(one) one$by$site == 7, results), list(`7` = results[[7]]))
  expect_output(print(results), "The blocks of 3 of 3 posteriors, by site")
  expect_match(open_report(results, browser = identity), "report.html$")
  expect_error(wrap_model(result = results), "Choose one by its key")
})

test_that("keys stay text, and may be dates", {
  keys <- c("007", "7", "stop(\"run\"), \u00e9")
  draws <- cbind(day = as.Date("2020-02-29"), sites(keys))
  posterior_blocks(draws, by = c("site", "day"), blocks = 14, save_correlation = TRUE, output = folder <- tempfile())
  results <- read_blocks(folder)
  expect_identical(summary(results)[1:2], data.frame(site = keys, day = as.Date("2020-02-29")))
  for (key in keys) expect_identical(results[[key, as.Date("2020-02-29")]]$draw_count, sum(draws$site == key))
  expect_identical(results[[names(results)[3]]]$by$site, keys[3])
  one <- results[[c("7", "2020-02-29")]]
  expect_identical(posterior_blocks(correlation = one, blocks = 14)$B, one$B)
})

test_that("an unsound posterior keeps its earlier blocks, or has none", {
  run <- function(...) posterior_blocks(..., by = "site", blocks = 14, require_sound = TRUE, proposals = "marginal")
  first <- run(sites(c("a", "b")))
  warnings <- capture_warnings(later <- run(sites(c("c", "b", "a"), c("a", "c")), compare_with = first))
  expect_match(warnings, "`require_sound = TRUE` refuses")
  expect_identical(summary(later)$status, c("kept", "solved", "refused"))
  expect_warning(kept <- later$a, "blocks of an earlier run")
  expect_identical(kept$covariances, first$a$covariances)
  expect_length(later$b$comparison$moved, 0)
  expect_error(later$c, "c has no blocks")
})
