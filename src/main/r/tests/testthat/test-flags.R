test_that("arguments become flags", {
  arguments <- list(
    blocks = c(2, 1e5), max_size = 20, forecast = TRUE, overwrite = FALSE, min_size = NULL, exclude = c("@a", "b c"),
    transform = list(log = c("s", "t"), logit = "p"), together = list(c("a", "b")), conf = c(spark.a = TRUE)
  )
  expect_identical(flags_of(arguments), c(
    "--blocks=2:100000", "--max-size=20", "--forecast", "--exclude=@a", "--exclude=b c", "--transform=log:s",
    "--transform=log:t", "--transform=logit:p", "--together=a+b", "--conf=spark.a=true"
  ))
  expect_error(flags_of(list(blocks = c(2, 5, 9))), "one number or a range")
  expect_error(flags_of(list(max_size = 1:2)), "takes one value")
  expect_error(flags_of(list(burn_in = NA)), "no NA")
  expect_error(flags_of(list(5)), "needs a name")
})

test_that("flags in messages become arguments, and users' text stays as it is", {
  reworded <- c(
    "Give --burn-in, such as 10%." = "Give `burn_in`, such as 10%.",
    "Try --burn-in 1,500." = "Try `burn_in = 1500`.",
    "Add --overwrite to replace it." = "Add `overwrite = TRUE` to replace it.",
    "Add --exclude a --exclude 'b[1]'." = "Add `exclude = c(\"a\", \"b[1]\")`.",
    "Use --objective mixing --max-size 20 here." = "Use `objective = \"mixing\", max_size = 20` here.",
    "By --include or --exclude." = "By `include` or `exclude`.",
    "Give --chains stacked:4." = "Give `chains = \"stacked:4\"`.",
    "Ask for --driver-memory 8g." = "Ask for `driver_memory = \"8g\"`.",
    "The sampler's column '--x' or a--b isn't --weights." = "The sampler's column '--x' or a--b isn't `weights`."
  )
  expect_identical(in_r_words(names(reworded)), unname(reworded))
})

test_that("the job's refusal is an error in R's names", {
  expect_error(posterior_blocks(theoph, max_sise = 3), "`max_sise`.*`max_size`", class = "posteriorblocks_refusal")
  expect_error(posterior_blocks(theoph, output = "hdfs:///blocks"), "on this machine")
  expect_error(posterior_blocks(theoph, deploy_mode = "cluster"), "driver must run on this machine")
})

test_that("the help page names every flag of the job", {
  usage <- capture.output(posterior_blocks(help = TRUE))
  flags <- sub("^ *--([-a-z]+).*", "\\1", grep("^ {6}--", usage, value = TRUE))
  page <- as.character(tools::Rd_db("posteriorblocks")[["posterior_blocks.Rd"]])
  expect_gt(length(flags), 30)
  expect_identical(setdiff(chartr("-", "_", flags), c(page, "version")), character())
})
