# Runs lintr's default linters on all of the project's R, but for the stored results of releases.
linters <- function(...) {
  lintr::linters_with_defaults(
    line_length_linter = lintr::line_length_linter(120),
    # NIMBLE's compiler needs a return() in each function that gives a value, and <<- to set a member.
    return_linter = NULL,
    assignment_linter = lintr::assignment_linter(operator = c("<-", "<<-")),
    ...
  )
}
r_files <- function(folders) list.files(folders, "\\.R$", full.names = TRUE, recursive = TRUE, all.files = TRUE)

# The export joins its files into one, in which they share their functions and the data that RExports writes.
source_files <- r_files("src/main")
data <- c("parameter_names", "parameter_scales", "blocks", "covariances", "joint_move", "series")
joined <- tempfile("nimble", fileext = ".R")
delayed <- c("block_walk", "follower_base", "straight_carrier", "bending_carrier")
writeLines(c(paste(c(data, delayed), "<- NULL"), unlist(lapply(source_files, readLines))), joined)

lints <- c(
  lintr::lint(joined, linters()),
  # The tests' scripts use what others of them define, and the names of NIMBLE and LaplacesDemon.
  unlist(recursive = FALSE, lapply(
    r_files(c("src/test/resources/r", ".ci")), lintr::lint,
    linters(object_usage_linter = NULL, object_name_linter = NULL)
  ))
)
for (lint in lints) print(lint)
quit(status = length(lints) > 0)
