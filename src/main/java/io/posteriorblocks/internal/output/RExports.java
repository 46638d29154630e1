package io.posteriorblocks.internal.output;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.internal.result.Result;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;

/** The blocks as R source for LaplacesDemon and NIMBLE. No user's text is ever outside a string. */
final class RExports {
    private static final Pattern NUMERIC_INDEXES = Pattern.compile("\\[[\\d, ]+]$");

    private RExports() {}

    static void laplacesDemon(Writer out, Result result) throws IOException {
        boolean proposals = !result.proposals().isEmpty();
        List<Integer> unclustered = result.unclustered().stream()
                .map(BlockResult.Unclustered::position)
                .toList();
        int count = result.blocks().size() + (unclustered.isEmpty() ? 0 : 1);
        out.write("# Blocks for LaplacesDemon, written by Posterior Blocks. After source(\"blocks.R\"):\n");
        out.write("#   LaplacesDemon(Model, Data, Initial.Values, " + (proposals ? "Covar = VarCov, " : "")
                + "Algorithm = \"RWM\", Specs = list(B = B))\n");
        out.write("# Initial.Values must be in the order of parameter_names.\n\n");
        out.write("parameter_names <- " + RText.strings(result.names()) + "\n\n");
        out.write("B <- vector(\"list\", " + count + ")\n");
        for (BlockResult.Block block : result.blocks()) {
            out.write("B[[" + block.number() + "]] <- " + RText.integers(block.positions()) + "\n");
        }
        if (!unclustered.isEmpty()) {
            out.write(
                    "# The unclustered parameters. The blocks must cover every position, so they form the last one.\n");
            out.write("B[[" + count + "]] <- " + RText.integers(unclustered) + "\n");
        }
        out.write("class(B) <- \"blocks\"\n");
        if (proposals) {
            out.write("\nVarCov <- local({\n");
            covariances(out, result);
            if (!unclustered.isEmpty()) {
                out.write("# The trial run says nothing of the unclustered, so theirs is the identity proposal.\n");
                out.write("covariances[[" + count + "]] <- diag(2.38^2 / " + unclustered.size() + ", "
                        + unclustered.size() + ")\n");
            }
            out.write("covariances\n})\n");
        }
    }

    static void nimble(Writer out, Result result) throws IOException {
        out.write("""
                # Blocks for NIMBLE, written by Posterior Blocks. After source("nimble.R"):
                #   conf <- configureMCMC(model)
                #   add_blocks(conf)
                # Nodes in no block keep their samplers.

                add_blocks <- local({
                """);
        out.write("blocks <- vector(\"list\", " + result.blocks().size() + ")\n");
        for (BlockResult.Block block : result.blocks()) {
            out.write("blocks[[" + block.number() + "]] <- "
                    + RText.strings(block.names().stream().map(RExports::node).toList()) + "\n");
        }
        if (result.proposals().isEmpty()) {
            out.write("covariances <- NULL\n");
        } else {
            covariances(out, result);
        }
        out.write("""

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
                """);
    }

    private static void covariances(Writer out, Result result) throws IOException {
        out.write(RText.SYMMETRIC);
        out.write("covariances <- vector(\"list\", " + result.blocks().size() + ")\n");
        for (int b = 0; b < result.proposals().size(); b++) {
            out.write("covariances[[" + (b + 1) + "]] <- "
                    + RText.symmetric(result.proposals().get(b)) + "\n");
        }
    }

    /** NIMBLE spells x[1,2] with a space after the comma. */
    private static String node(String name) {
        return NUMERIC_INDEXES
                .matcher(name)
                .replaceAll(indexes -> indexes.group().replace(" ", "").replace(",", ", "));
    }
}
