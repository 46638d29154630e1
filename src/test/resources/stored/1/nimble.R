# Blocks for NIMBLE, written by Posterior Blocks. After source("nimble.R"):
#   conf <- configureMCMC(model)
#   add_blocks(conf)
# Nodes in no block keep their samplers.

add_blocks <- local({
blocks <- vector("list", 4)
blocks[[1]] <- c("x1", "x2", "x3", "x4", "x5", "x6", "x7", "x16", "x24")
blocks[[2]] <- c("x8", "x17")
blocks[[3]] <- c("x10", "x11", "x12", "x19", "x20", "x21", "x22", "x23")
blocks[[4]] <- c("x13", "x14", "x18")
# A symmetric matrix from its upper triangle, column by column.
symmetric <- function(size, text) {
  m <- matrix(0, size, size)
  m[upper.tri(m, diag = TRUE)] <- scan(text = text, quiet = TRUE)
  m[lower.tri(m)] <- t(m)[lower.tri(m)]
  m
}
covariances <- vector("list", 4)
covariances[[1]] <- symmetric(9, "0.780739122931101 0.5667398232875097 0.8888826797337027 0.5991207360040507 0.5900967246345248 1.1831013072229613 0.547977480987954 0.5722148389315764
  0.5824714075111256 1.082869202548446 -0.5102048714574369 -0.4959803565862907 -0.6018786705747045 -0.4783973843563634 1.0866066183410596 0.5456696554689144
  0.5853258395464676 0.6098687389727409 0.5451435487871455 -0.5087642821639397 0.9114821096312911 0.5857821530266379 0.6304928732554909 0.6833454170879063
  0.535189589660645 -0.5417900610476711 0.5971426793684994 1.228916120696835 0.5705367610408989 0.5665464401423879 0.6280412198905556 0.5632422126233464
  -0.5067579868700246 0.5550802374938639 0.5725817389451094 0.681540250531642 0.5158778719249731 0.5087146275686981 0.5553808476998416 0.5025927137009015
  -0.47008620374931903 0.4788586521244934 0.5151651088320056 0.5306818995118538 0.6777630343186261")
covariances[[2]] <- symmetric(2, "5.289820719124237 2.856884381223592 6.608236465235214")
covariances[[3]] <- symmetric(8, "0.9086169747044985 0.6141452505846302 0.7153055585640068 0.6678076597118335 0.6584360356667378 1.1400429194930606 0.6038398140053304 0.6301494308287605
  0.6597949903260135 0.7023009760324979 -0.5924582726156058 -0.6205020024112573 -0.6737185536847032 -0.6304428298783468 0.8449239013439257 0.6328783962513888
  0.6349441359758694 0.6874304972118733 0.6581908865446698 -0.665690805793276 0.9654991951970133 -0.6148161657940364 -0.6492557971273747 -0.6832323602914201
  -0.6459057438649448 0.6477885612391738 -0.6510534866391667 0.7295797070501775 0.6317321417606239 0.6548844196099255 0.7055209311970762 0.6565897032237793
  -0.6518857161855036 0.6619239651182478 -0.6662158960594206 0.7993235195690489")
covariances[[4]] <- symmetric(3, "2.1726960444561447 -1.6756014078126253 3.5437491781031474 -1.5510916199181226 1.5982404988613779 2.3532232031335467")

function(conf) {
  # Monitors may be deterministic nodes, which take no sampler. And NIMBLE evaluates
  # the names that it is given, so it gets only those that the model itself lists.
  all <- unlist(blocks)
  known <- if (is.null(conf$model)) all else
    conf$model$getNodeNames(stochOnly = TRUE, includeData = FALSE, returnScalarComponents = TRUE)
  wanted <- all %in% known
  if (!any(wanted)) stop("None of the blocked parameters is a stochastic node of this model.")
  if (!all(wanted)) warning("Not stochastic nodes, and left out: ", toString(all[!wanted], width = 200))
  # All are removed first, since one sampler may cover nodes of several blocks.
  conf$removeSamplers(all[wanted])
  kept <- split(wanted, rep(seq_along(blocks), lengths(blocks)))
  for (b in seq_along(blocks)) {
    nodes <- blocks[[b]][kept[[b]]]
    covariance <- covariances[[b]][kept[[b]], kept[[b]], drop = FALSE]
    if (length(nodes) == 1) {
      control <- if (is.null(covariance)) list() else list(scale = sqrt(covariance[1, 1]))
      conf$addSampler(target = nodes, type = "RW", control = control)
    } else if (length(nodes) > 1) {
      control <- if (is.null(covariance)) list() else list(propCov = covariance)
      conf$addSampler(target = nodes, type = "RW_block", control = control)
    }
  }
  invisible(conf)
}
})
