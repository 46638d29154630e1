package io.posteriorblocks.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkSettingsTest {
    private static SparkSettings settings(String master, String pairs) {
        SparkConf conf = new SparkConf(false);
        for (String pair : pairs.split(";", -1)) {
            conf.set("spark." + pair.split("=", 2)[0], pair.split("=", 2)[1]);
        }
        return new SparkSettings(conf, master);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            local[2]    | task.cpus=0.5                                                       |  4 |   4
            local[2, 3] | task.cpus=2                                                         |  1 |   1
            yarn        | executor.cores=3;task.cpus=0.1;executor.instances=2                 | 30 |  60
            yarn        | executor.cores= 4;executor.instances=8                              |  4 |  32
            yarn        | executor.cores=4;dynamicAllocation.maxExecutors=50                  |  4 |   8
            local-cluster[2, 4, 2048] | task.cpus=1                                           |  4 |   8
            spark://x   | executor.instances=9                                                |  4 |   2
            yarn        | executor.cores=4;dynamicAllocation.maxExecutors=50;dynamicAllocation.enabled=true | 4 | 200
            k8s://x     | dynamicAllocation.enabled=true                                      |  1 | 256
            spark://x   | dynamicAllocation.enabled=true;cores.max=24;task.cpus=2             |  2 |  12
            """)
    void countsTheTasksThatCanRunAtOnce(String master, String pairs, int inOneHeap, int inAll) {
        SparkSettings settings = settings(master, pairs);

        assertThat(settings.executorSlots(2, 0)).isEqualTo(inOneHeap);
        assertThat(settings.slots(2, master.startsWith("local["))).isEqualTo(inAll);
    }

    @Test
    void aStandaloneClusterIsCountedByItsExecutorsUnlessASettingTells() {
        SparkSettings open = settings("spark://x", "executor.instances=9");
        assertThat(open.leavesCoresOpen()).isTrue();
        assertThat(List.of(open.slots(48, false), open.executorSlots(48, 3))).containsExactly(48, 16);
        assertThat(List.of("cores.max=4", "default.parallelism=4", "dynamicAllocation.enabled=true"))
                .noneMatch(pairs -> settings("spark://x", pairs).leavesCoresOpen());
        assertThat(settings("yarn", "task.cpus=1").leavesCoresOpen()).isFalse();
    }

    @Test
    void aSizeWithoutAUnitIsInTheUnitOfItsSetting() {
        assertThat(settings("yarn", "driver.maxResultSize=2000000").maxResultBytes())
                .isEqualTo(2_000_000);
        assertThat(settings("yarn", "driver.maxResultSize=512k").maxResultBytes())
                .isEqualTo(512 << 10);
        assertThat(settings("yarn", "executor.memory=2048").executorBytes()).isEqualTo(2L << 30);
        assertThat(settings("spark://x", "executor.memory=2147483648").executorBytes())
                .isEqualTo(2L << 30);
        assertThat(settings("spark://x", "executor.memory=2GB").executorBytes()).isEqualTo(2L << 30);
    }
}
