package io.posteriorblocks.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.JointMove;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.result.Result;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.IOUtils;

/**
 * A result as R source for LaplacesDemon and NIMBLE, which needs no package of ours. Each file holds functions of the R
 * package, which the build copies into the resources, and the result that they take. No user's text is ever outside a
 * string.
 */
final class RExports {
    private static final List<String> DEMON_CODE =
            List.of("demon_proposals", "demon_constraints", "demon_wrapper", "definitions");
    private static final List<String> NIMBLE_CODE = List.of(
            "nimble_independence",
            "nimble_tries",
            "nimble_walk",
            "nimble_collapsed",
            "nimble_states",
            "nimble_joint_map",
            "nimble_implied",
            "nimble_samplers",
            "nimble_nodes",
            "nimble_plan",
            "nimble_state_plan",
            "nimble_joint",
            "nimble_printout",
            "nimble_add_blocks");

    private RExports() {}

    static void laplacesDemon(Writer out, Result result) throws IOException {
        out.write("# Blocks for LaplacesDemon, written by Posterior Blocks " + Provenance.release() + ".\n");
        out.write("""
        # After source("blocks.R"), with Initial.Values in the order of parameter_names:
        #   wrapped <- wrap_model(Model, Data, Initial.Values)
        #   LaplacesDemon(wrapped$Model, wrapped$Data, wrapped$Initial.Values, Covar = wrapped$VarCov,
        #                 Algorithm = "RWM", Specs = list(B = B))
        # It also defines VarCov, for RWM on a Model that is not wrapped, and parameter_scales, parameter_figures,
        # joint_move and joint_series.
        """);
        if (!result.transformed().isEmpty()) {
            out.write("# The blocks and proposals are for TRANSFORMED parameters, as parameter_scales says.\n");
        }
        out.write("\nlocal({\n");
        Map<String, byte[]> arrays = ResultArrays.figures(result);
        arrays.putAll(ResultArrays.forSamplers(result));
        writeCodeAndResult(new RText(out), DEMON_CODE, result, arrays);
        out.write("define_names(result, parent.env(environment()))\n})\n");
    }

    static void nimble(Writer out, Result result) throws IOException {
        out.write("# Blocks for NIMBLE, written by Posterior Blocks " + Provenance.release() + ".\n");
        out.write("""
        # After library(nimble) and source("nimble.R"):
        #   conf <- configureMCMC(model)
        #   add_blocks(conf)
        # It prints which nodes it blocked, and which kept their samplers and why. The data are at the end.

        add_blocks <- local({
        """);
        writeCodeAndResult(new RText(out), NIMBLE_CODE, result, ResultArrays.forSamplers(result));
        out.write("function(conf, ...) add_blocks(conf, result, ...)\n})\n");
    }

    /** The result has those keys of {@code blocks.json} that the code reads. */
    private static void writeCodeAndResult(RText text, List<String> code, Result result, Map<String, byte[]> arrays)
            throws IOException {
        Writer out = text.out();
        out.write(source("common") + source("decoders"));
        for (String name : code) {
            out.write(source(name));
        }
        out.write("result <- list(\nblocks = ");
        text.entries(
                "positions",
                result.blocks().stream().map(BlockResult.Block::positions).toList());
        out.write(",\nnear_edge = ");
        text.positions(result.nearEdge());
        out.write("\n)\n");
        for (Map.Entry<String, List<Integer>> scale : result.transformed().entrySet()) {
            out.write("result$transformed[\"" + scale.getKey() + "\"] <- list(");
            text.positions(scale.getValue());
            out.write(")\n");
        }
        for (JointMove move : result.jointMove().stream().toList()) {
            out.write("result$joint_move$leaders <- ");
            text.entries(
                    "position",
                    move.leaders().stream()
                            .map(leader -> List.of(leader.position()))
                            .toList());
            out.write('\n');
        }
        out.write("result <- with_arrays(result, ");
        text.strings(result.names());
        out.write(", ");
        text.arrays(arrays);
        out.write(")\nclass(result) <- \"posterior_blocks\"\n");
    }

    private static String source(String name) throws IOException {
        return IOUtils.toString(RExports.class.getResource(name + ".R"), UTF_8) + "\n";
    }
}
