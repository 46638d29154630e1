package io.posteriorblocks.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BurnIn;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Read;
import io.posteriorblocks.testing.TestSpark;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that are not one draw a row. */
class TableShapeTest {
    @TempDir
    Path folder;

    private Path file(String text) {
        return Data.write(folder, "draws.csv", text.replace('/', '\n'));
    }

    private Path npy(double[][] rows) {
        return Data.write(
                folder,
                "draws.npy",
                Data.npy(
                        "<f8",
                        "False",
                        rows.length + ", " + rows[0].length,
                        Stream.of(rows).flatMapToDouble(DoubleStream::of).toArray()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ,mean,sd,hdi_3%,hdi_97%,r_hat/mu,1.5,2,3,4,1/tau,2.5,2,3,4,1/          | summary
            variable,mean,median,sd/mu,1.5,2,3/tau,2.5,2,3/                        | summary
            Mean,MCSE,StdDev,5%,N_Eff/1.5,2,3,4,5/2.5,2,3,4,5/                     | summary
            ,2.5%,50%,97.5%/b[1],1.5,2,3/b[2],2.5,2,3/                             | summary
            ,a,b/count,9,9/mean,1.5,2.5/std,0.5,0.5/                               | summary
            1,0.5,0.2/0.5,1,-0.1/0.2,-0.1,1/                                       | --correlation
            a;b;c/4;0,5;0,2/0,5;9;-0,1/0,2;-0,1;1/                                 | --correlation
            ,a,b/a,1,0/b,0,1/                                                      | --correlation
            ,V1,V2,V3/mu,1.5,2,3/tau,2.5,2,3/                                      | transpose
            mu,1.5,2,3,4/tau,2.5,2,3,4/                                            | transpose
            X1.a,X1.b,X2.a,X2.b/1.5,2,3,4/                                         | side by side
            a,b,a.1,b.1,a.2,b.2/1.5,2,3,4,5,6/                                     | side by side
            a_chain1,a_chain2,b_chain1,b_chain2/1.5,2,3,4/                         | side by side
            a...1,b...2,a...3,b...4/1.5,2,3,4/                                     | side by side
            chain:1.a,chain:2.a,chain:1.b,chain:2.b/1.5,2,3,4/                     | side by side
            chain,draw,k,z/0,0,0,1.5/0,0,1,2.5/0,1,0,3.5/0,1,1,4.5/                | to_dataframe
            ,mu,tau/,0,0/0,1.5,2.5/1,3.5,4.5/2,1.5,2.5/                            | two header rows
            name,b,b/dim,x,y/draw,,/0,1.5,2.5/1,3.5,4.5/2,1.5,2.5/                 | two header rows
            b,b/0,1/1.5,2.5/3.5,4.5/1.5,2.5/                                       | two header rows
            variable,value/a,1.5/a,2.5/                                            | long table
            Iteration,Posterior,Likelihood,v[1]/0,-1.5,-1,2/1,-1.5,-1,2,3/2,-1.5,-1,2,3/3,-1.5,-1,2,3/ | varying length
            """)
    void isRefusedByItsKind(String text, String words) {
        Read.assertRefused(() -> Read.of(file(text)), words);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"X1.a,X1.b,X2.a,X2.b/1.5,2,3,4/", "mean,sd,rhat/1.5,2,3/", "1,0.5,0.2/0.5,1,-0.1/0.2,-0.1,1/"})
    void theUserCanVouchForATable(String text) {
        assertThatThrownBy(() -> Read.of(file(text)))
                .satisfies(refusal -> assertThat(Read.of(Tables.advisedBy(refusal.getMessage()), file(text))
                                .draws())
                        .isNotEmpty());
    }

    @Test
    void aMatrixIsNoticedInAnArray() {
        Read.assertRefused(
                () -> Read.of(npy(new double[][] {{1, 0.5, 0.2}, {0.5, 1, 0}, {0.2, 0, 1}})), "--correlation");
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 50})
    void aTransposedArrayIsRefusedAndATransposedTableWarnedOf(int parameters) {
        Random random = new Random(parameters);
        double[][] rows = new double[parameters][];
        Arrays.setAll(rows, row -> {
            double centre = 5 * random.nextGaussian();
            double spread = Math.exp(random.nextGaussian());
            return DoubleStream.generate(() -> centre + spread * random.nextGaussian())
                    .limit(1000)
                    .toArray();
        });

        Read.assertRefused(() -> Read.of(npy(rows)), "--axes 'parameter,draw'");
        assertThat(Read.of(Data.write(folder, "draws.csv", Data.csv(rows))).warnings())
                .singleElement()
                .asString()
                .contains("transposed");
    }

    @ParameterizedTest
    @CsvSource({"100, 5000, 0", "30, 20000, 0", "100, 300, 0.99", "40, 40, 0.5"})
    void fewDrawsOfManyParametersAreOrdinary(int draws, int parameters, double correlation) {
        Random random = new Random(draws);
        double[][] rows = new double[draws][];
        Arrays.setAll(rows, row -> {
            double common = Math.sqrt(correlation) * random.nextGaussian();
            return DoubleStream.generate(() -> common + Math.sqrt(1 - correlation) * random.nextGaussian())
                    .limit(parameters)
                    .toArray();
        });
        Read read = Read.of(
                new WorkSizes(2, 7, 8, 1 << 20, 1 << 20, false),
                TestSpark.files(npy(rows)),
                BlockOptions.builder().include("V*"));

        assertThat(read.warnings()).isEmpty();
        assertThat(read.draws()).isDeepEqualTo(rows);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "iteration,chain,variable,value",
                "iterations,chains,parameters,value",
                "draw,chain,name,value",
                "Var1,L1,Var2,value",
                "step,walker,param,Value"
            })
    void longTablesHaveManySpellings(String header) {
        Read read = Read.of(file(header + "/1,1,a,0.5/1,2,a,1.5/1,1,b,2.5/1,2,b,3.5/"));

        assertThat(read.names()).containsExactly("a", "b");
        assertThat(read.draws()).isDeepEqualTo(new double[][] {{0.5, 2.5}, {1.5, 3.5}});
    }

    @Test
    void aResumedLogIsOneChain() {
        Path log = file(Tables.of(
                "Sample,posterior,a,b,c",
                row -> 100 * (row < 40 ? row : row - 1) + ",-1.5," + Tables.row(Tables.DRAWS[row])));

        assertThat(Read.of(BlockOptions.builder().burnIn(BurnIn.percent(10)), log)
                        .draws())
                .isDeepEqualTo(Arrays.copyOfRange(Tables.DRAWS, 6, 60));
    }
}
