# Reads a result folder.

newest_format <- 1
figure_names <- c("silhouette", "tau", "rhat", "ess", "rank_rhat", "bulk_ess", "tail_ess")

folder_of <- function(value) if (inherits(value, "posterior_blocks")) value$folder else value

# Makes vectors of JSON's arrays of scalars. jsonlite's own way would take a parameter named "NA" for a missing value.
simplified <- function(value) {
  if (!is.list(value) || length(value) == 0) return(value)
  is_vector <- is.null(names(value)) && !any(vapply(value, is.list, NA)) && all(lengths(value) == 1)
  if (is_vector) unlist(value) else lapply(value, simplified)
}

# `types` has one value of each column.
frame_of <- function(rows, types) {
  data.frame(Map(function(name, type) vapply(rows, `[[`, type, name), names(types), types))
}

read_blocks <- function(folder) {
  if (!is.character(folder) || length(folder) != 1) refuse("`folder` must be the path of one result folder.")
  files <- c("_SUCCESS", "blocks.json", "blocks.R")
  absent <- files[!file.exists(file.path(folder, files))]
  if (length(absent)) refuse(folder, " is no whole result of Posterior Blocks: it lacks ", toString(absent), ".")
  result <- tryCatch(
    simplified(jsonlite::read_json(file.path(folder, "blocks.json"))),
    error = function(fault) refuse(folder, " has a damaged blocks.json: ", conditionMessage(fault))
  )
  if (!isTRUE(result$format_version <= newest_format)) {
    refuse(folder, " has format version ", result$format_version, ". Update this package to read it.")
  }
  result$unclustered <- frame_of(result$unclustered, list(position = 0L, name = "", reason = ""))
  result$silhouette <- frame_of(result$silhouette, list(n = 0L, mean_width = 0))
  if (!is.null(result$tree)) result$tree$merge <- do.call(rbind, result$tree$merge)
  for (key in c("warnings", "notes")) result[[key]] <- in_r_words(as.character(result[[key]]))
  if (!is.null(result$trust$reason)) result$trust$reason <- in_r_words(result$trust$reason)

  export <- new.env(parent = baseenv())
  eval(parse(file.path(folder, "blocks.R"), keep.source = FALSE, encoding = "UTF-8"), export)
  if (!is.null(export$joint_move)) {
    arrays <- export$joint_move[c("centre", "shift", "stretch", "covariance")]
    result$joint_move <- c(result$joint_move, arrays, list(series = export$joint_series))
  }
  more <- list(B = export$B, VarCov = export$VarCov, parameters = parameter_table(result, export))
  structure(c(result, more, folder = normalizePath(folder)), class = "posterior_blocks")
}

# Earlier releases' exports have no figures, and the first's has no scales.
parameter_table <- function(result, export) {
  positions <- lapply(result$blocks, `[[`, "positions")
  table <- data.frame(position = seq_along(export$parameter_names), name = export$parameter_names)
  table$block <- rep(seq_along(positions), lengths(positions))[match(table$position, unlist(positions))]
  table$scale <- export$parameter_scales %||% "identity"
  table[figure_names] <- export$parameter_figures[figure_names] %||% NA_real_
  table
}

check_result <- function(result) {
  if (!inherits(result, "posterior_blocks")) refuse("`result` must come from posterior_blocks() or read_blocks().")
}

open_report <- function(result, browser = getOption("browser")) {
  check_result(result)
  report <- file.path(result$folder, "report.html")
  if (!file.exists(report)) refuse(report, " is gone. To keep a report beyond an R session, give the run an `output`.")
  if (!is.function(browser) && !isTRUE(nzchar(browser))) {
    browser <- function(file) message("R knows no browser. The report is ", file)
  }
  utils::browseURL(report, browser)
  invisible(report)
}
