# Draws a result: its correlation on the left, and on the right either a tuning's gain or the figures of the blocks.

# A longer name is cut, so that the margins leave room for the figure.
most_label_width <- 18

# The smallest text that can be read, as a multiple of the usual size. axis() leaves out names that would then overlap.
least_label_size <- 0.5

plot.posterior_blocks <- function(x, ...) {
  has_map <- !is.null(x$heat_map)
  panels <- if (is.null(x$speeds)) block_panels(x, has_map, list(...)) else list(function() plot_speeds(x$speeds))
  before <- graphics::par("mfrow", "cex", "mar", "mgp", "pty")
  on.exit(graphics::par(before))
  if (has_map && length(panels)) {
    graphics::layout(cbind(1, 1 + seq_along(panels)), widths = c(5, 3))
  } else {
    graphics::layout(seq_len(max(1, length(panels))))
  }
  graphics::par(cex = 0.8, mgp = c(2.2, 0.7, 0))
  if (has_map) plot_correlation(x$heat_map, x$parameters$name)
  # tune_demon() asks for sequential blocks only to skip the clustering, and does not sample in them.
  if (has_map && (is.null(x$speeds) || x$method != "sequential")) outline_blocks(x$heat_map)
  for (draw in panels) {
    graphics::par(mar = c(4, 4, 3, 1), pty = "m")
    draw()
  }
  invisible(x)
}

plot.tuned_nimble <- plot.tuned_demon <- function(x, ...) {
  if (is.null(x$result)) refuse("The tuning kept the default sampler, so there is nothing to plot.")
  plot(x$result, ...)
  invisible(x)
}

# One function for each figure of the blocks that the result has. The heat map already shows their sizes.
block_panels <- function(result, has_map, arguments) {
  blocks <- summary(result)
  bars <- function(heights, label) {
    usual <- list(heights, names.arg = blocks$block, xlab = "Block", ylab = label, border = NA)
    function() do.call(graphics::barplot, utils::modifyList(usual, arguments))
  }
  curve <- function() {
    plot(result$silhouette, type = "b", xlab = "Number of blocks", ylab = "Mean silhouette width")
    graphics::points(result$silhouette[which.max(result$silhouette$mean_width), ], pch = 19)
  }
  c(
    if (!has_map) bars(blocks$size, "Parameters"),
    if (!all(is.na(blocks$min_bulk_ess))) bars(blocks$min_bulk_ess, "Least bulk ESS"),
    if (nrow(result$silhouette) > 0) curve
  )
}

short_labels <- function(names) vapply(names, toString, "", width = most_label_width, USE.NAMES = FALSE)

margin_lines <- function(labels, size) 1.5 + max(graphics::strwidth(labels, "inches", size)) / graphics::par("csi")

# The first parameter is at the top left, as in a printed matrix.
plot_correlation <- function(map, names) {
  cells <- nrow(map$values)
  labels <- short_labels(names[map$positions])
  inches <- min(graphics::par("din") * c(0.6, 1))
  size <- max(least_label_size, min(1, inches / cells / graphics::par("csi")))
  margin <- margin_lines(labels, size)
  graphics::par(mar = c(margin, margin, 3, 0.5), pty = "s")
  colours <- grDevices::hcl.colors(201, "Blue-Red 3")
  graphics::image(
    0:cells, 0:cells, map$values[, cells:1, drop = FALSE], zlim = c(-1, 1), col = colours, axes = FALSE, ann = FALSE,
    useRaster = cells > 100
  )
  graphics::box()
  label <- function(side, at) graphics::axis(side, at, labels, FALSE, -0.5, las = 2, cex.axis = size, gap.axis = 0)
  label(1, 1:cells - 0.5)
  label(2, cells:1 - 0.5)
  graphics::title(if (map$signed) "Correlation, in block order" else "Mean |correlation|, in block order", line = 2)
  key <- if (map$signed) c(-1, -0.5, 0, 0.5, 1) else c(0, 0.25, 0.5, 0.75, 1)
  graphics::legend(
    cells / 2, cells, key, fill = colours[101 + 100 * key], xjust = 0.5, yjust = 0, horiz = TRUE, bty = "n", xpd = NA
  )
}

outline_blocks <- function(map) {
  cells <- nrow(map$values)
  edges <- cumsum(c(0, map$sizes)) * cells / sum(map$sizes)
  firsts <- utils::head(edges, -1)
  graphics::rect(firsts, cells - firsts, edges[-1], cells - edges[-1], lwd = if (length(firsts) <= 30) 2 else 1)
}

plot_speeds <- function(speeds) {
  rows <- rev(seq_len(nrow(speeds)))
  labels <- short_labels(speeds$parameter)
  graphics::par(mar = c(4, margin_lines(labels, 1), 3, 1))
  graphics::matplot(
    speeds[c("before", "after")], cbind(rows, rows), pch = c(1, 19), col = 1, log = "x", xaxt = "n", yaxt = "n",
    ylim = c(0.5, nrow(speeds) + 0.5), xlab = "Bulk ESS per second of CPU", ylab = ""
  )
  graphics::segments(speeds$before, rows, speeds$after, col = "grey50")
  graphics::axis(1, graphics::axTicks(1), vapply(graphics::axTicks(1), rounded, ""))
  graphics::axis(2, rows, labels, las = 2)
  graphics::title("The slowest parameters", line = 2)
  graphics::legend(
    graphics::grconvertX(0.5, "npc"), graphics::grconvertY(1, "npc"), c("before tuning", "after"), pch = c(1, 19),
    xjust = 0.5, yjust = 0, horiz = TRUE, bty = "n", xpd = NA
  )
}
