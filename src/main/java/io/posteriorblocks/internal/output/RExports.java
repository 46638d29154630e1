package io.posteriorblocks.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.posteriorblocks.BlockResult;
import io.posteriorblocks.JointMove;
import io.posteriorblocks.Transform;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.values.MoveFit;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;

/**
 * The blocks as R source for LaplacesDemon and NIMBLE. No user's text is ever outside a string. The R code itself is in
 * the resources of this package, to which the build adds the NIMBLE code of the R package.
 */
final class RExports {

    private RExports() {}

    static void laplacesDemon(Writer out, Result result) throws IOException {
        RText text = new RText(out);
        boolean proposals = !result.proposals().isEmpty();
        List<Integer> unclustered = result.unclustered().stream()
                .map(BlockResult.Unclustered::position)
                .toList();
        List<List<Integer>> blocks = new ArrayList<>(positions(result));
        out.write("# Blocks for LaplacesDemon, written by Posterior Blocks. After source(\"blocks.R\"):\n");
        out.write("#   LaplacesDemon(Model, Data, Initial.Values, " + (proposals ? "Covar = VarCov, " : "")
                + "Algorithm = \"RWM\", Specs = list(B = B))\n");
        out.write("# Initial.Values must be in the order of parameter_names.\n");
        out.write(
                !isTransformed(result)
                        ? "# The blocks and covariances are for the trial run's own scale. No parameter is transformed.\n"
                        : """
        # The blocks and covariances are for TRANSFORMED parameters: parameter_scales says which are log or logit.
        # Model must take each parameter on that scale, and add the log of the Jacobian to its LP.
        """);
        writeParameters(text, result);
        if (!unclustered.isEmpty()) {
            out.write("\n# The blocks must cover every position, so the unclustered parameters form the last one.");
            blocks.add(unclustered);
        }
        out.write("\nB <- local({\n" + resource("read_positions.R"));
        text.positions(blocks);
        out.write("\n})\nclass(B) <- \"blocks\"\n");
        if (proposals) {
            out.write("\nVarCov <- local({\n" + resource("read_matrices.R"));
            text.matrices(
                    result.proposals(),
                    "lengths(unclass(B))[1:" + result.blocks().size() + "]");
            out.write("\n})\n");
        }
        if (proposals && !unclustered.isEmpty()) {
            out.write(
                    "# The trial run says nothing of the unclustered parameters, so theirs is the identity proposal.\n");
            out.write("VarCov[[length(B)]] <- diag(2.38^2 / " + unclustered.size() + ", " + unclustered.size() + ")\n");
        }
        out.write("\n# The joint move of --leaders, for a sampler of your own. LaplacesDemon does not use it.\n");
        writeMove(text, result, resource("read_matrices.R"));
        writeSeries(text, result, resource("read_matrices.R"));
        out.write("\n# The figures of blocks.parquet, one row a parameter.\n");
        writeFigures(text, result);
    }

    private static void writeFigures(RText text, Result result) throws IOException {
        Writer out = text.out();
        out.write("parameter_figures <- local({\n" + resource("read_matrices.R"));
        out.write("figures <- data.frame(name = parameter_names)\n");
        for (ParameterFigure figure : ParameterFigure.all(result)) {
            double[] values = IntStream.rangeClosed(1, result.names().size())
                    .mapToDouble(position -> figure.at().apply(position).orElse(Double.NaN))
                    .toArray();
            out.write("figures$" + figure.name() + " <- ");
            if (DoubleStream.of(values).allMatch(Double::isNaN)) {
                out.write("NA_real_\n");
            } else {
                out.write("drop(");
                text.matrix(values);
                out.write(")\n");
            }
        }
        out.write("figures[is.na(figures)] <- NA\nfigures\n})\n");
    }

    static void nimble(Writer out, Result result) throws IOException {
        RText text = new RText(out);
        out.write("""
        # Blocks for NIMBLE, written by Posterior Blocks. After library(nimble) and source("nimble.R"):
        #   conf <- configureMCMC(model)
        #   add_blocks(conf)
        # It prints which nodes it blocked, and which kept their samplers and why. The data are at the end.

        add_blocks <- local({
        """);
        for (String file : List.of(
                "read_positions.R",
                "read_matrices.R",
                "walk.R",
                "followers.R",
                "carrier.R",
                "leaps.R",
                "pace.R",
                "samplers.R",
                "nodes.R",
                "plan.R",
                "joint.R",
                "printout.R",
                "add_blocks.R")) {
            out.write(resource(file) + "\n");
        }
        writeParameters(text, result);
        out.write("blocks <- ");
        text.positions(positions(result));
        out.write("\ncovariances <- ");
        if (result.proposals().isEmpty()) {
            out.write("list()");
        } else {
            text.matrices(result.proposals(), "lengths(blocks)");
        }
        out.write('\n');
        writeMove(text, result, "");
        writeSeries(text, result, "");
        out.write("\nadd_blocks\n})\n");
    }

    /** @param readers R source for the functions that decode the numbers, unless the file has them already */
    private static void writeMove(RText text, Result result, String readers) throws IOException {
        Writer out = text.out();
        MoveFit fit = result.advice().move();
        if (fit == null) {
            out.write("joint_move <- NULL\n");
            return;
        }
        JointMove move = fit.move();
        out.write("joint_move <- local({\n" + readers + "list(leaders = c(");
        out.write(move.leaders().stream().map(leader -> leader.position() + "L").collect(Collectors.joining(", ")));
        out.write("),\ncentre = drop(");
        text.matrix(move.centre());
        out.write("),\nshift = ");
        text.matrix(move.shift());
        out.write(",\nstretch = ");
        text.matrix(move.stretch());
        out.write(",\ncovariance = ");
        text.matrix(move.covariance());
        out.write(")\n})\n");
    }

    private static void writeSeries(RText text, Result result, String readers) throws IOException {
        MoveFit fit = result.advice().move();
        MoveFit.Series series = fit == null ? null : fit.series();
        if (series == null) {
            text.out().write("joint_series <- NULL\n");
            return;
        }
        text.out().write("joint_series <- local({\n" + readers + "list(slopes = drop(");
        text.matrix(series.slopes());
        text.out().write("),\nstretch = ");
        text.matrix(series.stretch());
        text.out().write(")\n})\n");
    }

    private static void writeParameters(RText text, Result result) throws IOException {
        text.out().write("\nparameter_names <- ");
        text.strings(result.names());
        text.out().write("\nparameter_scales <- ");
        if (isTransformed(result)) {
            text.strings(result.parameters().scales().stream().map(Words::flag).toList());
        } else {
            text.out().write("rep(\"identity\", length(parameter_names))");
        }
        text.out().write('\n');
    }

    private static boolean isTransformed(Result result) {
        return result.parameters().scales().stream().anyMatch(scale -> scale != Transform.Scale.IDENTITY);
    }

    private static List<List<Integer>> positions(Result result) {
        return result.blocks().stream().map(BlockResult.Block::positions).toList();
    }

    private static String resource(String name) throws IOException {
        return IOUtils.toString(RExports.class.getResource(name), UTF_8);
    }
}
