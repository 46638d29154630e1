package io.posteriorblocks.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BurnIn;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Read;
import io.posteriorblocks.testing.TestSpark;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Columns and rows that hold no parameters' draws. */
class NonParameterColumnsTest {
    @TempDir
    Path folder;

    private Path file(String text) {
        return Data.write(folder, "draws.csv", text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "deviance",
                "log_likelihood,log_prior",
                "LogLik",
                "lnprob",
                "log.post",
                "lp",
                "Lposterior,Llikelihood,Lprior",
                "llik,l_prob",
                "Objective_function",
                "log_lik[1],log_lik[2]",
                "log_lik.1,log_lik.2,y_rep.1,y_rep.2",
                "yrep[1]",
                "y_pred_1,y_pred_2",
                "mean_PPD",
                "treeLikelihood.1"
            })
    void densitiesAndPredictionsAreWarnedOfWithTheFlagsThatRemoveThem(String names) {
        Path file = file(Tables.under("a,b,c," + names, 1));
        Read advised = Read.of(Tables.advisedBy(String.join(" ", Read.of(file).warnings())), file);

        assertThat(advised.names()).containsExactly("a", "b", "c");
        assertThat(advised.warnings()).isEmpty();
    }

    @Test
    void beastsOwnDensitiesAreWarnedOf() {
        Path file = file(
                Tables.under("Sample,posterior,a,ESS(posterior),treeLikelihood.coding,YuleModel,logP(mrca(x))", 1));

        assertThat(Read.of(Tables.advisedBy(String.join(" ", Read.of(file).warnings())), file)
                        .names())
                .containsExactly("a");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "step,prior,p_1,g_1",
                "mean,sd,q1",
                "walker,iter,warmup,index,state",
                "theta_tilde,sigma_rep,log_p,like,post",
                "t.1,t.2,u.1,u.2"
            })
    void ordinaryParametersStayInSilence(String names) {
        Read read = Read.of(file(Tables.under(names, 1)));

        assertThat(read.names()).containsExactly(names.split(",", -1));
        assertThat(read.warnings()).isEmpty();
    }

    @Test
    void discreteAndPositiveParametersStayInSilence() {
        Random random = new Random(1);
        int[] walk = random.ints(Tables.ROWS, -1, 2).toArray();
        Arrays.parallelPrefix(walk, Integer::sum);
        Read read = Read.of(file(Tables.with(
                "step,state,weight", row -> walk[row] + "," + random.nextInt(2) + "," + (70 + random.nextGaussian()))));

        assertThat(read.names()).containsExactly("a", "b", "c", "step", "state", "weight");
        assertThat(read.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,b,logProb_y[1],logProb_a                               | a,b
            lp__,a,b,p_a,p_b,g_a,g_b                                 | a,b
            lp__,a,b,p_a,g_a,g_b                                     | a,b,p_a,g_a,g_b
            "('posterior', 'a')","('prior', 'a')","('mine', 'b')"    | ('posterior', 'a')
            s--a,s--b,S--EXTRA,prior,post                            | s--a,s--b,S--EXTRA
            """)
    void whatAKnownLayoutAddsIsDropped(String header, String expected) {
        assertThat(String.join(",", Read.of(file(Tables.under(header, 1))).names()))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"iter", "ITER", "step", "Sample", "index", "X", "...1", "draw_id"})
    void countersAreDroppedInEveryFormat(String name) {
        Dataset<Row> table =
                TestSpark.session().range(30).selectExpr("sin(id) as a", "10 * id + 500 as `" + name + "`");
        table.coalesce(1).write().parquet(folder.resolve("table").toString());

        assertThat(Read.of(file(Tables.with(name, row -> row % 20 + 1))).names())
                .containsExactly("a", "b", "c");
        assertThat(Read.of(table, BlockOptions.builder()).names()).containsExactly("a");
        assertThat(Read.of(folder.resolve("table")).names()).containsExactly("a");
    }

    @Test
    void aWalkerIsAChain() {
        BlockOptions.Builder burnIn = BlockOptions.builder().burnIn(BurnIn.draws(5));

        assertThat(Read.of(burnIn, file(Tables.with("step,walker", row -> row / 4 + ",w" + row % 4)))
                        .draws())
                .isDeepEqualTo(Arrays.copyOfRange(Tables.DRAWS, 20, 60));
        assertThat(Read.of(
                                burnIn,
                                file(Tables.with("chain,step,walker", row -> row % 2 + "," + row / 6 + "," + row % 3)))
                        .draws())
                .isDeepEqualTo(Arrays.copyOfRange(Tables.DRAWS, 30, 60));
    }

    @ParameterizedTest
    @CsvSource({"warmup, 1, 0", "warmup, True, False", "is_warmup, TRUE, FALSE", "tune, 1.0, 0.0"})
    void markedWarmUpIsDroppedBeforeBurnInIsCounted(String name, String yes, String no) {
        Read read = Read.of(
                BlockOptions.builder().burnIn(BurnIn.percent(50)), file(Tables.with(name, row -> row < 20 ? yes : no)));

        assertThat(read.draws()).isDeepEqualTo(Arrays.copyOfRange(Tables.DRAWS, 40, 60));
        assertThat(read.notes()).anyMatch(note -> note.contains("marks as warm-up"));
    }

    @Test
    void nonmemGivesOnlyTheDrawsOfItsBayesianTable() {
        String search =
                "TABLE NO. 1: Stochastic Approximation\n ITERATION THETA1 OMEGA(1,1) SAEMOBJ\n 1 7.5 7.5 9\n 2 7.5 7.5 9\n";
        String bayes =
                "TABLE NO. 2: MCMC Bayesian Analysis\n ITERATION THETA1 OMEGA(1,1) MCMCOBJ\n -1 8.5 8.5 9\n 0 8.5 8.5 9\n 1 1.5 2.5 9\n 2 3.5 4.5 9\n -1000000000 2.5 3.5 9\n";

        for (String text : List.of(bayes, search + bayes, search + bayes + search)) {
            Read read = Read.of(file(text));
            assertThat(read.names()).containsExactly("THETA1", "OMEGA(1,1)");
            assertThat(read.draws()).isDeepEqualTo(new double[][] {{1.5, 2.5}, {3.5, 4.5}});
        }
        Read.assertRefused(() -> Read.of(file(search)), "NONMEM", "METHOD=BAYES");
    }

    @ParameterizedTest
    @CsvSource({"weight, 0, 0.003", "Weights, 0, 2", "log_weight, -Inf, -3.5", "multiplicity, 0, 4"})
    void unknownWeightsAreWarnedOfWithTheFlagThatAppliesThem(String name, String none, String some) {
        Path file = file(Tables.with(name, row -> row < 10 ? none : some));
        Read advised = Read.of(Tables.advisedBy(String.join(" ", Read.of(file).warnings())), file);

        assertThat(advised.draws()).isDeepEqualTo(Arrays.copyOfRange(Tables.DRAWS, 10, 60));
        assertThat(advised.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"weight, 0, 0.5", "log_weight, -inf, -700"})
    void cosmosisWeightsAreApplied(String name, String none, String some) {
        Read read = Read.of(file("#s--a\ts--b\t" + name + "\tprior\tpost\n#sampler=x\n1.5\t2\t" + none
                + "\t-1\t-2\n3.5\t4\t" + some + "\t-1\t-2\n"));

        assertThat(read.draws()).isDeepEqualTo(new double[][] {{3.5, 4}});
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "X"})
    void statasColumnsAreBookkeepingAndItsFrequenciesAreWeights(String prefix) {
        String own = "_chain,_index,_loglikelihood,_logposterior,_frequency".replace("_", prefix + "_");
        Path file = Data.write(
                folder,
                "stata.csv",
                Tables.with(own, row -> "1," + (2 * row + row % 2) + ",-1.5,-2.5," + (3 - 2 * (row % 2))));

        Read read = Read.of(file);

        assertThat(read.names()).containsExactly("a", "b", "c");
        assertThat(read.notes()).contains("Weighted the draws by column '" + prefix + "_frequency'.");
        assertThat(read.warnings()).isEmpty();
    }

    @Test
    void bayesTraitsColumnsAreBookkeeping() {
        String options = "Options:\nModel:\t\t\tDiscrete\nSeed:\t\t\t12345\nPriors\n\tq01 - uniform 0.00 100.00\n"
                + "Restrictions:\n\tq01\t\tNone\n".repeat(20) + "Tree Information\n\tTrees:\t\t500\n\tStates:\t\t2\n";
        String table = Tables.of(
                "Iteration,Lh,Harmonic Mean,Tree No,No Off Parmeters,No Off Zero,Model string,q01,q10,Root P(0),",
                row -> 1000 * row + ",-10.5,-11.5," + row % 7 + ",2,0,'0 1 Z ," + Tables.row(Tables.DRAWS[row]) + ",");

        Read read = Read.of(Data.write(folder, "data.txt.Log.txt", options + table.replace(',', '\t')));

        assertThat(read.names()).containsExactly("q01", "q10", "Root P(0)");
        assertThat(read.draws()).isDeepEqualTo(Tables.DRAWS);
    }

    @Test
    void pymcsUnconstrainedColumnsCanBeAskedFor() {
        Path file =
                Data.write(folder, "trace.csv", Tables.under("mu,sigma_log__,p_logodds__[0],sigma,n_leapfrog__", 1));

        assertThat(Read.of(BlockOptions.builder().include("mu", "sigma*"), file).names())
                .containsExactly("mu", "sigma");
        assertThat(Read.of(BlockOptions.builder().include("mu", "sigma_log__"), file)
                        .names())
                .containsExactly("mu", "sigma_log__");
        assertThat(Read.of(BlockOptions.builder().include("*__"), file).names())
                .containsExactly("sigma_log__", "p_logodds__[0]");
    }
}
