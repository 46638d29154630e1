# Blocks for LaplacesDemon, written by Posterior Blocks. After source("blocks.R"):
#   LaplacesDemon(Model, Data, Initial.Values, Covar = VarCov, Algorithm = "RWM", Specs = list(B = B))
# Initial.Values must be in the order of parameter_names.
# The blocks and covariances are for the trial run's own scale. No parameter is transformed.

parameter_names <- c("x1", "x2", "fixed", "x3", "x4", "x5", "x6", "x7", "x8", "x9", "x10", "x11", "x12", "x13", "x14", "x15", "x16", "x17", "x18", "x19", "x20", "x21", "x22", "x23", "x24")
parameter_scales <- rep("identity", length(parameter_names))

# The blocks must cover every position, so the unclustered parameters form the last one.
B <- local({
# A list of integer vectors from text with one vector on each line.
read_positions <- function(text) {
  lines <- strsplit(text, "\n", fixed = TRUE)[[1]][-1]
  lapply(strsplit(lines, " ", fixed = TRUE), as.integer)
}
read_positions("
1 2 4 5 6 7 8 17 25
9 18
11 12 13 20 21 22 23 24
14 15 19
3 10 16
")
})
class(B) <- "blocks"

VarCov <- local({
# A list of symmetric matrices from text with one matrix on each line. A line is the upper triangle, column by column,
# as big-endian doubles in base 64, which is exact and half as long as decimals.
read_matrices <- function(text, sizes) {
  digit_of <- integer(127)
  digit_of[utf8ToInt(paste(c(LETTERS, letters, 0:9, "+", "/"), collapse = ""))] <- 0:63
  Map(function(line, size) {
    words <- drop(64^(3:0) %*% matrix(digit_of[utf8ToInt(line)], 4))
    bytes <- writeBin(as.integer(words), raw(), endian = "big")[c(FALSE, TRUE, TRUE, TRUE)]
    m <- matrix(0, size, size)
    m[upper.tri(m, diag = TRUE)] <- readBin(bytes, "double", size * (size + 1) / 2, endian = "big")
    m[lower.tri(m)] <- t(m)[lower.tri(m)]
    m
  }, strsplit(text, "\n", fixed = TRUE)[[1]][-1], sizes, USE.NAMES = FALSE)
}
read_matrices(sizes = lengths(unclass(B))[1:4], "
P+j70Jz2TCY/4iK7jcuKlT/scboW7fyiP+Mr/z/vxVI/4uIShrkGFj/y7fui5goOP+GJCBH5NPg/4k+Vfm/nmT/io5sTw7EMP/FTbqgsqJ+/4FOZKqVtF7/fviRkv8ckv+NClw7I596/3p4QEBNccz/xYr2fFkWfP+F2IDWVEvw/4rr9QUti0z/jhAtyF7OVP+Fx0OI1UTO/4EfMCCiLgj/tKtyHeCzWP+K+uja6jk0/5Cz/Y9/J6j/l3fc1SHLpP+EgResYEWW/4VZYHC/sNj/jG8r23d9QP/Opo/M+uKo/4kHWTzrD7z/iISYAAnTkP+QY6eZ/CSk/4gYUiF400L/gN1yGkv5TP+HDN6FWJUQ/4lKW8GHLIz/lzy1/3h0CP+CCEk+Uuwg/4Edj5gzwoz/hxa4ONkIdP+AVPVCRtEu/3hXkcdnc+T/epZ7CkgFaP+B8O4nPKNs/4PtYm19xKz/lsDwaWsJP
QBUoxsM5XgNABtrmMs5340AabtWKOa35
P+0TY+feR9c/46cT8Mgmgj/m48h7lb28P+VeritPYSg/5RHocvZJ3T/yPZ2k9CULP+NSp9+lnpM/5CovI6AUvT/lHQpiMHmvP+Z5P+WARTW/4vVrDSQeFL/j2ycD7q7rv+WPGjZZGEG/5CyWcQpn4j/rCZ3ZfDAyP+RAijHH1Ak/5FF2XVm02j/l/249+Yk9P+UP5lWHgcy/5U1WzgQo8z/u5V6Rde97v+OskvOkZlG/5Ma0F+zQrr/l3QocYKgmv+SrQoXGWfg/5LqvE6fYJb/k1W4fIfvEP+dYt4qzYmY/5DcmUxY0dD/k9NArnE5SP+aToKHEURQ/5QLIaMeRIb/k3D9u9+FsP+UueyrT42i/5VGj/7TRLz/plA7q7yAb
QAFhrna4s5m/+s9Da/r9AUAMWZkrSXBuv/jRRXJKXik/+ZJkoRwJmUAC02avzSzz
")
})
# The trial run says nothing of the unclustered parameters, so theirs is the identity proposal.
VarCov[[length(B)]] <- diag(2.38^2 / 3, 3)
