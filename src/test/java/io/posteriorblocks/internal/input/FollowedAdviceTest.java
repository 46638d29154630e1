package io.posteriorblocks.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.BurnIn;
import io.posteriorblocks.ChainLayout;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Programs;
import io.posteriorblocks.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * R or Python writes 2 chains of 30 draws of 3 parameters in a way that is refused. The same program then runs the advice,
 * as the refusal words it, and what that writes must give the draws.
 */
class FollowedAdviceTest {
    @TempDir
    Path folder;

    /**
     * @param written makes the file at {@code path}
     * @param advice finds the advice in the refusal
     * @param followed the code that follows it, in which $1, $2, … are the groups of {@code advice}
     * @param flags the options that the advice adds
     */
    private record Case(String file, String written, String advice, String followed, String result, String flags) {}

    private void follow(String program, String preamble, String entry, List<Case> cases)
            throws IOException, InterruptedException {
        run(program, preamble, entry, cases, Case::written);
        run(program, preamble, entry, cases, one -> {
            String refusal = assertThatThrownBy(
                            () -> TestSpark.run(BlockOptions.builder(), own(one).resolve(one.file())), one.file())
                    .isInstanceOf(InvalidInputException.class)
                    .actual()
                    .getMessage();
            Matcher advice = Pattern.compile(".*?" + one.advice() + ".*").matcher(refusal);
            assertThat(advice.matches()).as(refusal).isTrue();
            return advice.replaceFirst(one.followed());
        });
        for (Case one : cases) {
            BlockOptions.Builder options = BlockOptions.builder().burnIn(BurnIn.draws(10));
            switch (one.flags()) {
                case "stacked" -> options.chains(ChainLayout.parse("stacked:2"));
                case "emcee" -> options.format(InputFormat.EMCEE);
                default -> {}
            }

            BlockResult result = TestSpark.run(options, own(one).resolve(one.result()));

            assertThat(result.names()).as(one.file()).hasSize(3);
            assertThat(result.drawCount()).as(one.file()).hasValue(one.flags().equals("one chain") ? 20 : 40);
        }
    }

    private Path own(Case one) {
        return folder.resolve(one.file().replace('.', '-'));
    }

    private void run(String program, String preamble, String entry, List<Case> cases, Function<Case, String> code)
            throws IOException, InterruptedException {
        StringBuilder script = new StringBuilder(preamble);
        for (Case one : cases) {
            script.append(entry.formatted(Files.createDirectories(own(one)), one.file()))
                    .append('\n')
                    .append(code.apply(one))
                    .append('\n');
        }
        Command.run(program, Data.write(folder, "script", script.toString())).succeeded();
    }

    @Test
    void inR() throws IOException, InterruptedException {
        Programs.requireRPackages("posterior");
        Programs.requireRPackages("coda");
        String rds = "read it with (.*?)\\. Export them with (.*)\\.";
        String mcmc = "coda::mcmc.list(lapply(samples, coda::as.mcmc))";
        follow(
                "Rscript",
                "set.seed(1); samples <- replicate(2, matrix(rnorm(90), 30, dimnames = list(NULL, c('a', 'b[1]', 'b[2]'))), FALSE)\n",
                "setwd('%s'); file <- '%s'",
                List.of(
                        new Case("coda.rds", "saveRDS(" + mcmc + ", file)", rds, "$1; $2", "draws.csv", ""),
                        new Case("nimble.rds", "saveRDS(samples, file)", rds, "$1; $2", "draws.csv", ""),
                        new Case(
                                "array.rds",
                                "saveRDS(aperm(simplify2array(samples), c(1, 3, 2)), file)",
                                rds,
                                "$1; $2",
                                "draws.csv",
                                ""),
                        new Case(
                                "posterior.rds",
                                "saveRDS(posterior::as_draws_rvars(" + mcmc + "), file)",
                                rds,
                                "$1; $2",
                                "draws.csv",
                                ""),
                        new Case("matrix.rds", "saveRDS(samples[[1]], file)", rds, "$1; $2", "draws.csv", "one chain"),
                        new Case(
                                "xz.rds",
                                "saveRDS(samples, file, compress = 'xz')",
                                "as draws\\. Export them with (.*)\\.",
                                "draws <- readRDS(file); $1",
                                "draws.csv",
                                ""),
                        new Case(
                                "fit.RData",
                                "fit <- samples; save(fit, file = file)",
                                "load\\(\\) it.*Export them with (.*)\\.",
                                "draws <- get(load(file)); $1",
                                "draws.csv",
                                ""),
                        new Case(
                                "beside.csv",
                                "write.csv(setNames(samples, c('chain1', 'chain2')), file)",
                                "as (do.call.*?\\)) does.*--chains stacked:N",
                                "write.csv($1, 'draws.csv')",
                                "draws.csv",
                                "stacked"),
                        new Case(
                                "turned.csv",
                                "write.csv(t(samples[[1]]), file)",
                                "with (t)\\(\\) in R",
                                "write.csv($1(read.csv(file, row.names = 1)), 'draws.csv')",
                                "draws.csv",
                                "one chain")));
    }

    @Test
    void inPython() throws IOException, InterruptedException {
        Programs.requirePythonModules("xarray", "netCDF4", "h5py", "zarr", "emcee", "pandas", "pyarrow");
        String convert = "in Python: (.*)\\.";
        follow(
                "python3",
                """
                import os, pickle, emcee, h5py, numpy, pandas, xarray
                values = numpy.random.default_rng(1).normal(size=(2, 30, 3))
                data = xarray.Dataset({"b": (["chain", "draw", "k"], values)}, {"chain": [0, 1], "draw": range(30)})
                tree = xarray.DataTree.from_dict({"posterior": data})
                frame = pandas.DataFrame(values[0], columns=list("abc"))
                def walk(name):
                    backend = emcee.backends.HDFBackend(path, name=name)
                    backend.reset(2, 3)
                    backend.grow(30, None)
                    for step in values.swapaxes(0, 1):
                        backend.save_step(emcee.State(step, numpy.zeros(2), random_state=numpy.random.get_state()), numpy.ones(2))
                """,
                "os.chdir('%s'); path = '%s'",
                List.of(
                        new Case("fit.zarr", "tree.to_zarr(path)", convert, "$1", "draws.nc", ""),
                        new Case(
                                "classic.nc",
                                "data.to_netcdf(path, format='NETCDF3_CLASSIC')",
                                convert,
                                "$1",
                                "draws.nc",
                                ""),
                        new Case(
                                "szip.nc",
                                "data.round().to_netcdf(path, group='posterior', engine='netcdf4', encoding={'b': {'compression': 'szip', 'szip_coding': 'nn', 'szip_pixels_per_block': 8}})",
                                convert,
                                "$1",
                                "draws.nc",
                                ""),
                        new Case(
                                "fit.pkl",
                                "with open(path, 'wb') as out: pickle.dump(tree, out)",
                                "with (to_netcdf)",
                                "pickle.load(open(path, 'rb')).$1('draws.nc')",
                                "draws.nc",
                                ""),
                        new Case(
                                "rows.csv",
                                "data.to_dataframe().to_csv(path)",
                                "file from (to_netcdf)",
                                "data.$1('draws.nc')",
                                "draws.nc",
                                ""),
                        new Case(
                                "whole.npy",
                                "numpy.save(path, (1000 * values).astype(int))",
                                "after (astype\\(float\\))",
                                "numpy.save('draws.npy', numpy.load(path).$1)",
                                "draws.npy",
                                ""),
                        new Case(
                                "runs.h5",
                                "walk('first'); walk('second')",
                                "Save (get_chain\\(\\)) of one with (numpy.save), and add --format emcee",
                                "$2('draws.npy', emcee.backends.HDFBackend(path, name='first').$1)",
                                "draws.npy",
                                "emcee"),
                        new Case(
                                "levels.csv",
                                "pandas.concat({'b': frame}, axis=1).to_csv(path)",
                                "before saving: (.*columns])\\.",
                                "df = pandas.read_csv(path, header=[0, 1], index_col=0); $1; df.to_csv('draws.csv')",
                                "draws.csv",
                                "one chain"),
                        new Case(
                                "fit.feather",
                                "frame.to_feather(path)",
                                "Export it as Parquet",
                                "pandas.read_feather(path).to_parquet('draws.parquet')",
                                "draws.parquet",
                                "one chain")));
    }
}
