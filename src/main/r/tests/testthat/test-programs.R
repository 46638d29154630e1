fake_spark <- function(version, home = tempfile()) {
  dir.create(file.path(home, "jars"), recursive = TRUE)
  file.create(file.path(home, "jars", paste0("spark-core_2.13-", version, ".jar")))
  home
}

test_that("a missing Java or Spark is named, with how to get it", {
  withr::with_envvar(c(JAVA_HOME = tempdir()), expect_error(posterior_blocks(theoph), "JAVA_HOME.*no Java. Install"))
  withr::with_envvar(c(SPARK_HOME = fake_spark("3.4.1")), expect_error(find_spark(), "holds no Spark 3.5"))
  withr::local_options(spark.install.dir = tempfile())
  withr::local_envvar(
    SPARK_HOME = "", PYSPARK_PYTHON = "", RETICULATE_PYTHON = "", R_USER_CACHE_DIR = tempfile(), PATH = tempdir()
  )
  expect_error(find_spark(), "Set SPARK_HOME.*pyspark.*Maven")
})

test_that("the newest of sparklyr's installations is taken", {
  folder <- tempfile()
  homes <- vapply(c("3.5.9", "3.5.10", "2.4.8"), function(version) fake_spark(version, file.path(folder, version)), "")
  withr::local_options(spark.install.dir = folder)
  withr::local_envvar(SPARK_HOME = "")
  expect_identical(find_spark(), homes[["3.5.10"]])
})

test_that("an interrupt ends the JVM and deletes the draws' file, and R goes on", {
  program <- "
    tryCatch(posteriorblocks::posterior_blocks(matrix(rnorm(2e6), 100), verbose = TRUE), interrupt = function(i) NULL)
    cat('files left:', length(list.files(tempdir(), 'handed-over')), '\n')
    Sys.sleep(600)"
  r <- processx::process$new(file.path(R.home("bin"), "Rscript"), c("-e", program), stdout = "|", stderr = "2>&1")
  withr::defer(r$kill_tree())
  read_until <- function(text) {
    repeat {
      r$poll_io(1000)
      if (any(grepl(text, r$read_output_lines())) || !r$is_alive()) return(r$is_alive())
    }
  }
  javas <- function() Filter(function(p) ps::ps_name(p) == "java", ps::ps_children(r$as_ps_handle(), recursive = TRUE))
  expect_true(read_until("Starting job"))
  expect_length(javas(), 1)
  java <- javas()[[1]]
  r$interrupt()
  expect_true(read_until("files left: 0"))
  expect_false(ps::ps_is_running(java))
})
