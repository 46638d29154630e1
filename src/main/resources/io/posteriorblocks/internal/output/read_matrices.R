# A list of numeric vectors from text with one on each line, as big-endian doubles in base 64. That is exact, and half
# as long as decimals.
read_doubles <- function(text) {
  digit_of <- integer(127)
  digit_of[utf8ToInt(paste(c(LETTERS, letters, 0:9, "+", "/"), collapse = ""))] <- 0:63
  lapply(strsplit(text, "\n", fixed = TRUE)[[1]][-1], function(line) {
    words <- drop(64^(3:0) %*% matrix(digit_of[utf8ToInt(line)], 4))
    bytes <- writeBin(as.integer(words), raw(), endian = "big")[c(FALSE, TRUE, TRUE, TRUE)]
    readBin(bytes, "double", length(bytes) %/% 8, endian = "big")
  })
}

read_rows <- function(text) do.call(rbind, read_doubles(text))

# A list of symmetric matrices. Each line is an upper triangle, column by column.
read_matrices <- function(text, sizes) {
  Map(function(triangle, size) {
    m <- matrix(0, size, size)
    m[upper.tri(m, diag = TRUE)] <- triangle
    m[lower.tri(m)] <- t(m)[lower.tri(m)]
    m
  }, read_doubles(text), sizes)
}
