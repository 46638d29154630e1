# Nodes of which a random walk moves some elements, which imply the others. NIMBLE's densities are those of the free
# elements, so no Jacobian is needed.
#
# The Cholesky factor of a correlation matrix is upper triangular, and its columns have length 1. The elements above
# the diagonal are free. A Dirichlet vector sums to 1, and all elements but the last are free.
constrained_distributions <- c("dlkj_corr_cholesky", "ddirch")

constrained_nodes <- function(model, nodes) {
  nodes[by_declaration(model, nodes, "", model$getDistribution) %in% constrained_distributions]
}

implied_elements <- function(model, constrained) {
  unlist(lapply(constrained, function(node) {
    elements <- model$expandNodeNames(node, returnScalarComponents = TRUE)
    if (model$getDistribution(node) == "ddirch") return(utils::tail(elements, 1))
    elements[!upper.tri(diag(sqrt(length(elements))))]
  }))
}

# The map that sets the implied elements. A tiny one would be lost to rounding, so the random walk neither leaves nor
# enters a state that has one.
# nolint start: object_usage_linter, object_name_linter, vector_logic_linter. NIMBLE's own language.
implied_map <- lazily(nimble::nimbleFunction(
  contains = map_base(),
  setup = function(model, node) {
    size <- length(model$expandNodeNames(node, returnScalarComponents = TRUE))
    power <- if (model$getDistribution(node) == "ddirch") 1 else 2
    # In each run of elements, the powers sum to 1 and the last is implied.
    rows <- size^(1 / power)
    starts <- c(if (power == 1) 1 else rows * seq_len(rows - 1) + 1, 0)
    ends <- c(if (power == 1) size else rows * seq_len(rows - 1) + 2:rows, 0)
    runCount <- length(starts) - 1
    x <- numeric(size)
  },
  run = function() {
    returnType(double())
    if (!complete()) return(-Inf)
    values(model, node) <<- x
    return(0)
  },
  methods = list(
    remember = function() {
      returnType(double())
      if (complete()) return(0)
      return(-Inf)
    },
    complete = function() {
      returnType(logical())
      x <<- values(model, node)
      for (r in 1:runCount) {
        rest <- 1
        for (i in starts[r]:(ends[r] - 1)) rest <- rest - x[i]^power
        if (rest < 1e-12) return(FALSE)
        x[ends[r]] <<- rest^(1 / power)
      }
      return(TRUE)
    },
    reset = function() {}
  )
))
# nolint end
