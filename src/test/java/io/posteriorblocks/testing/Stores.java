package io.posteriorblocks.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A posterior for each store. Store s has 4 + s % 3 parameters in two planted blocks, and two chains of 200 + 10 s draws. */
public final class Stores {
    public static final int WIDEST = 6;

    private Stores() {}

    /** The columns are store, chain, draw and b1 to b6, of which the last may be null. The chains of a stuck store never meet. */
    public static Dataset<Row> wide(int count, long seed, int... stuck) {
        List<Object[]> rows = new ArrayList<>();
        for (int store = 0; store < count; store++) {
            Random random = new Random(seed * 1000 + store);
            for (int chain = 1; chain <= 2; chain++) {
                for (int draw = 0; draw < 200 + 10 * store; draw++) {
                    double[] shared = {random.nextGaussian(), random.nextGaussian()};
                    Object[] row = Arrays.copyOf(new Object[] {store, chain, draw}, 3 + WIDEST);
                    for (int j = 0; j < width(store); j++) {
                        row[3 + j] = shared[store % 2 == 0 ? j % 2 : j / 2 % 2]
                                + 0.4 * random.nextGaussian()
                                + (ArrayUtils.contains(stuck, store) ? 9 * chain : 0);
                    }
                    rows.add(row);
                }
            }
        }
        return TestSpark.dataset(
                "store int, chain int, draw int, b1 double, b2 double, b3 double, b4 double, b5 double, b6 double",
                rows.toArray(Object[][]::new));
    }

    /** One store's draws as it would have saved them. */
    public static Dataset<Row> alone(Dataset<Row> wide, int store) {
        return wide.where("store = " + store)
                .selectExpr(Stream.concat(
                                Stream.of("chain", "draw"),
                                IntStream.rangeClosed(1, width(store)).mapToObj(j -> "b" + j))
                        .toArray(String[]::new));
    }

    /** The lines of a result's blocks.jsonl, by the text of their keys. No key may come twice. */
    public static Map<String, JsonNode> lines(Path result) throws IOException {
        Map<String, JsonNode> lines = new TreeMap<>();
        for (String text : Files.readAllLines(result.resolve("blocks.jsonl"))) {
            JsonNode line = new ObjectMapper().readTree(text);
            List<String> key = new ArrayList<>();
            line.get("by").forEach(value -> key.add(value.asText()));
            assertThat(lines.put(String.join("/", key), line)).isNull();
        }
        return lines;
    }

    private static int width(int store) {
        return 4 + store % 3;
    }
}
