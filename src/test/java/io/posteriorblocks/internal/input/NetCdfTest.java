package io.posteriorblocks.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BurnIn;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.spark.WorkSizes;
import io.posteriorblocks.testing.Command;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Programs;
import io.posteriorblocks.testing.Read;
import io.posteriorblocks.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** NetCDF files against what xarray reads from them. */
class NetCdfTest {
    @TempDir
    Path folder;

    @Test
    void agreesWithXarrayOnStoredFiles() throws IOException {
        assertThat(check(Data.RESOURCES.resolve("arviz/variety"))).isGreaterThan(5);
    }

    @Test
    void agreesWithXarrayOnSeededFiles() throws IOException, InterruptedException {
        Programs.requirePythonModules("xarray", "netCDF4", "h5netcdf");
        int count = Integer.getInteger("netcdf.files", 24);
        Command.run("python3", Data.RESOURCES.resolve("arviz/variety.py"), folder, 1000, count)
                .succeeded();

        assertThat(check(folder)).isEqualTo(count);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            scaleoffset.nc | the variable 'x' is stored with the HDF5 filter 'scaleoffset'
            huge-chains.nc | 1,000,000,000 chains
            huge-width.nc  | 9,000,000 parameters
            huge-chunk.nc  | bytes for a chunk of 'x'
            """)
    void whatCannotBeReadIsRefusedByName(String name, String words) {
        assertThatThrownBy(() -> Read.of(Data.RESOURCES.resolve("arviz").resolve(name)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(words)
                .hasMessageNotContaining("corrupt");
    }

    @Test
    void onlyTheFilledStepsOfEmceesBackendAreDraws() {
        assertThat(Read.of(BlockOptions.builder().burnIn(BurnIn.draws(1)), Data.RESOURCES.resolve("arviz/emcee.h5"))
                        .draws())
                .isDeepEqualTo(new double[][] {{4, 5}, {8, 9}, {6, 7}, {10, 11}});
    }

    private static int check(Path files) throws IOException {
        List<String> names =
                Data.list(files).stream().filter(name -> name.endsWith(".nc")).toList();
        assertThat(names).allSatisfy(name -> {
            List<String> lines = Files.readAllLines(files.resolve(name.replace(".nc", ".tsv")));
            int splitValues = name.hashCode() % 2 == 0 ? 1 << 20 : 6000;
            Read read = Read.of(
                    new WorkSizes(2, 7, 8, splitValues, 1 << 20, false),
                    TestSpark.files(files.resolve(name)),
                    BlockOptions.builder());

            assertThat(read.names()).containsExactly(lines.get(0).split("\t", -1));
            assertThat(read.draws()).hasNumberOfRows(lines.size() - 1);
            for (int row = 1; row < lines.size(); row++) {
                // xarray unpacks short integers in single precision.
                assertThat(read.draws()[row - 1])
                        .as("row %d", row)
                        .containsExactly(
                                Stream.of(lines.get(row).replace("nan", "NaN").split("\t", -1))
                                        .mapToDouble(Double::parseDouble)
                                        .toArray(),
                                within(1e-6));
            }
        });
        return names.size();
    }
}
