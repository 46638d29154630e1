test_that("a result prints, sums up and opens its report", {
  expect_output(print(from_file), "14 blocks of 40 parameters, from 2,000 draws.*Trust: sound")
  expect_identical(summary(from_file)$size, lengths(unclass(from_file$B)))
  expect_equal(mean(as.data.frame(from_file)$silhouette), max(from_file$silhouette$mean_width))
  expect_identical(from_file$tree$merge, hclust(dist(1 - abs(cor(theoph[-(1:2)]))), "average")$merge)
  expect_message(open_report(from_file, message), "report.html")
  for (none in list("", NULL)) expect_message(open_report(from_file, none), "no browser.*report.html")
})

test_that("a stored result is read as it was, and a partial or newer one is refused", {
  expect_identical(read_blocks(from_file$folder), from_file)
  copy <- tempfile()
  dir.create(copy)
  file.copy(file.path(from_file$folder, c("blocks.json", "arrays.json")), copy)
  expect_error(read_blocks(copy), "lacks _SUCCESS")
  file.create(file.path(copy, "_SUCCESS"))
  writeLines("{\"format_version\": 2}", file.path(copy, "blocks.json"))
  expect_error(read_blocks(copy), "format version 2")
  writeLines("{\"format_", file.path(copy, "blocks.json"))
  expect_error(read_blocks(copy), "damaged blocks.json")
})

test_that("a result whose folder was replaced still compares, and never shows the later run's files", {
  folder <- tempfile()
  first <- posterior_blocks(theoph, blocks = 14, save_correlation = TRUE, output = folder)
  posterior_blocks(theoph, blocks = 10, save_correlation = TRUE, output = folder, overwrite = TRUE)
  expect_equal(posterior_blocks(theoph, blocks = 14, compare_with = first)$comparison$adjusted_rand, 1)
  expect_error(open_report(first), "gone or replaced")
  expect_error(posterior_blocks(correlation = first), "gone or replaced")
})

test_that("a result that version 1.2.0 made and that was saved as an object keeps its proposals and its report", {
  saved <- unclass(from_file)
  saved[c("VarCov", "covariances", "near_edge")] <- list(saved$covariances, NULL, NULL)
  saved <- structure(Filter(Negate(is.null), saved), class = "posterior_blocks")
  expect_identical(check_result(saved)$covariances, from_file$covariances)
  expect_warning(saved$VarCov, "before version 1.3.0")
  expect_message(open_report(saved, message), "report.html")
})
