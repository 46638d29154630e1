# Reads a result folder.

newest_format <- 1

# The folder of a result, once it is sure that no later run has replaced its files.
folder_of <- function(result) {
  folder <- attr(result, "folder") %||% result$folder
  now <- fingerprint(folder)
  if (!isTRUE(now == (attr(result, "fingerprint") %||% now))) {
    refuse("The result's files in ", folder, " are gone or replaced. To keep them, give a run its own `output`.")
  }
  folder
}

# Each run writes another blocks.json, since that holds the run's timings.
fingerprint <- function(folder) unname(tools::md5sum(file.path(folder, "blocks.json")))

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
  folder <- as_native(folder)
  files <- c("_SUCCESS", "blocks.json")
  absent <- files[!file.exists(file.path(folder, files))]
  if (length(absent)) refuse(folder, " is no whole result of Posterior Blocks: it lacks ", toString(absent), ".")
  before <- fingerprint(folder)
  damaged <- function(fault) refuse(folder, " has a damaged blocks.json or numbers: ", conditionMessage(fault))
  json <- tryCatch(jsonlite::read_json(file.path(folder, "blocks.json"), bigint_as_char = TRUE), error = damaged)
  if (!isTRUE(json$format_version <= newest_format)) {
    refuse(folder, " has format version ", json$format_version, ". Update this package to read it.")
  }
  result <- tryCatch(error = damaged, if (!is.null(json$posteriors)) {
    posteriors_of(json, folder)
  } else {
    stored <- read_arrays(folder, json)
    result <- c(result_of(json, stored$arrays), folder = normalizePath(folder))
    if (!is.null(stored$heat_map)) result$heat_map <- heat_map_of(stored$heat_map)
    structure(result, class = "posterior_blocks")
  })
  if (identical(fingerprint(folder), before)) structure(result, fingerprint = before) else read_blocks(folder)
}

# The warnings or the notes, in R's words.
remarks_of <- function(json, kind) {
  own <- lapply(Filter(function(remark) remark$kind == kind, json$remarks), function(one) in_r_words(one$parts))
  as.character(if (length(own)) own else json[[paste0(kind, "s")]])
}

# The content of blocks.json in R's own types and words, with what samplers need.
result_of <- function(json, arrays) {
  result <- simplified(json)
  result$unclustered <- frame_of(json$unclustered, list(position = 0L, name = "", reason = ""))
  result$silhouette <- frame_of(json$silhouette, list(n = 0L, mean_width = 0))
  if (!is.null(result$tree)) result$tree$merge <- do.call(rbind, result$tree$merge)
  if (!is.null(result$near_edge)) result$near_edge <- as.integer(result$near_edge)
  result$warnings <- remarks_of(json, "warning")
  result$notes <- remarks_of(json, "note")
  if (!is.null(json$trust$reason_parts)) result$trust$reason <- in_r_words(json$trust$reason_parts)
  named <- c(result$blocks, list(list(positions = result$unclustered$position, names = result$unclustered$name)))
  names <- unlist(lapply(named, `[[`, "names"))[order(unlist(lapply(named, `[[`, "positions")))]
  result <- with_arrays(result, names, arrays)
  if (!is.null(json$coordinates)) {
    result$coordinates <- with_coordinates(result$coordinates, arrays$coordinates, length(names))
  }
  c(result, list(VarCov = var_cov(result)))
}

from_base64 <- function(texts) {
  unlist(lapply(unlist(strsplit(texts, "\n", fixed = TRUE)), function(line) {
    bytes <- jsonlite::base64_dec(line)
    readBin(bytes, "double", length(bytes) %/% 8, endian = "big")
  }))
}

# Before version 1.3.0, which added the remarks, only blocks.R had these numbers. They are taken from its strings.
read_arrays <- function(folder, json) {
  if (!is.null(json$remarks)) {
    stored <- jsonlite::read_json(file.path(folder, "arrays.json"))
    return(list(arrays = lapply(stored$arrays, from_base64), heat_map = stored$heat_map))
  }
  strings <- unlist(lapply(parse(file.path(folder, "blocks.R"), keep.source = FALSE), strings_in))
  arrays <- strings[grepl("^VarCov$|^joint_|figures\\$", names(strings))]
  keys <- sub("joint_series.", "series_", sub("joint_move.|.*\\$", "", names(arrays)))
  names(arrays) <- replace(keys, keys == "VarCov", "proposals")
  decimals <- strings[startsWith(names(strings), "VarCov.covariances[[")]
  proposals <- if (length(decimals)) list(proposals = scan(text = decimals, quiet = TRUE))
  list(arrays = c(lapply(arrays, from_base64), proposals))
}

# The job's record HeatMapGrid, whose values are hundredths in signed bytes.
heat_map_of <- function(grid) {
  hundredths <- readBin(jsonlite::base64_dec(grid$values), "integer", grid$cells^2, size = 1)
  list(
    values = matrix(hundredths / 100, grid$cells), signed = grid$signed, sizes = unlist(grid$sizes),
    positions = unlist(grid$first_of_cell)
  )
}

# The strings in some R code outside its functions, named by the assignments and the arguments that hold them.
strings_in <- function(code) {
  if (!is.call(code) || identical(code[[1]], quote(`function`))) return(if (is.character(code)) code)
  parts <- as.list(code)[-1]
  if (identical(code[[1]], quote(`<-`))) parts <- stats::setNames(parts[2], deparse(parts[[1]])[1])
  unlist(lapply(parts, strings_in))
}

open_report <- function(result, browser = getOption("browser")) {
  if (!inherits(result, "posteriors")) check_result(result)
  report <- file.path(folder_of(result), "report.html")
  if (!is.function(browser) && !isTRUE(nzchar(browser))) {
    browser <- function(file) message("R knows no browser. The report is ", file)
  }
  utils::browseURL(report, browser)
  invisible(report)
}
