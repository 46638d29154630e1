package io.posteriorblocks.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.DecimalMark;
import io.posteriorblocks.testing.Data;
import io.posteriorblocks.testing.Read;
import io.posteriorblocks.testing.TestSpark;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DelimitedTextTest {
    private static final String PLAIN = "a,b,c\n1.5,-2,3e-2\n0.25,4,1000.5\n-7,0.125,2\n";
    private static final double[][] VALUES = {{1.5, -2, 0.03}, {0.25, 4, 1000.5}, {-7, 0.125, 2}};

    @TempDir
    Path folder;

    private Read read(String text) {
        return Read.of(Data.write(folder, "draws.csv", text));
    }

    static List<String> spellings() {
        return List.of(
                PLAIN.strip(),
                PLAIN.replace("\n", "\r\n"),
                PLAIN.replace("\n", "\r"),
                PLAIN.replace("\n", "\r\r\n"),
                PLAIN.replace("\n", ",\n"),
                PLAIN.replace("\n", "\n\n,,\n"),
                PLAIN.replace("\n", "\n# a, b, and more\n"),
                PLAIN.replace(",", " , "),
                PLAIN.replace(",", ",\t"),
                PLAIN.replace(",", ",\u00a0"),
                PLAIN.replace(",", "\t"),
                PLAIN.replace(",", "   ").indent(2),
                PLAIN.replace(",", "|"),
                PLAIN.replace(",", ";"),
                PLAIN.replace(",", ";").replace(".", ","),
                PLAIN.replace(",", "\t").replace(".", ","),
                PLAIN.replace(",", " ").replace(".", ","),
                PLAIN.replace("-", "\u2212").replace("e", "D"),
                PLAIN.replaceAll("[^,\n]+", "\"$0\""),
                PLAIN.replaceAll("[^,\n]+", "\"$0\"").replace(".", ","),
                PLAIN.replaceAll("(?m)^", ",,"),
                "\ufeff" + PLAIN,
                "# " + PLAIN,
                "sep=;\n" + PLAIN.replace(",", ";"),
                "Pilot run,,\n2026\n\n" + PLAIN,
                "Pilot run, March\n" + PLAIN,
                "My pilot run\n" + PLAIN.replace(",", " "),
                "\"\"," + PLAIN.replaceAll("\n(?=.)", "\n\"r 1\","),
                "Unnamed: 0," + PLAIN.replaceAll("\n(?=.)", "\n0,"),
                PLAIN.replace(",", " ").replaceAll("\n(?=.)", "\n\"7\" "));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void everySpellingGivesTheSameDraws(String text) {
        Read read = read(text);

        assertThat(read.names()).containsExactly("a", "b", "c");
        assertThat(read.draws()).isDeepEqualTo(VALUES);
        assertThat(read.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "X-UTF-32LE-BOM", "windows-1252"})
    void everyEncodingKeepsTheNamesZippedOrNot(String charset) throws IOException {
        byte[] bytes = PLAIN.replace("b", "größe€").getBytes(Charset.forName(charset));
        for (byte[] content : List.of(bytes, Data.gzip(bytes))) {
            Read read = Read.of(Data.write(folder, "draws", content));

            assertThat(read.names()).containsExactly("a", "größe€", "c");
            assertThat(read.draws()).isDeepEqualTo(VALUES);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"de-DE", "tr-TR", "ar-SA"})
    void theLocaleChangesNothing(String tag) {
        Path draws = Data.generated("theoph-long.csv");
        BlockOptions.Builder options = BlockOptions.builder().blocks(2, 20).forecast();
        String expected = TestSpark.run(options, draws).summary();
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag(tag));
        try {
            assertThat(TestSpark.run(options, draws).summary()).isEqualTo(expected);
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void namesMayHoldAnything() {
        assertThat(read("\"x[1,2]\",\"say \"\"hi\"\"; ok\",y[1, 2]\n1.5,2,3\n").names())
                .containsExactly("x[1,2]", "say \"hi\"; ok", "y[1, 2]");
        assertThat(read("\"a b\" \"q\\\"r\"\n\"1\" 0.5 2\n").names()).containsExactly("a b", "q\"r");
        assertThat(read(",0,1\n0,0.5,2\n1,3,1.5\n").names()).containsExactly("0", "1");
        assertThat(read("0,1,2\n0.1,0.5,2\n1,3,1.5\n").names()).containsExactly("0", "1", "2");
        assertThat(read("2001,2005,2003\n0.1,0.5,2.5\n1.5,3.5,1.5\n").names()).containsExactly("2001", "2005", "2003");
        assertThat(read("ORC,PAR1\n0.5,2\n").names()).containsExactly("ORC", "PAR1");
    }

    @Test
    void withoutAHeaderTheFirstRowIsADraw() {
        assertThat(read(PLAIN.substring(6)).draws()).isDeepEqualTo(VALUES);
        assertThat(read("NA,1,Inf\n0.5,2,3\n").names()).containsExactly("V1", "V2", "V3");
        assertThat(read("\"1\" 0.5 2\n\"2\" 3 4\n").column(0)).containsExactly(0.5, 3);
    }

    @Test
    void readsMissingAndInfiniteValuesInEverySpelling() {
        Read read = read("a,b\n"
                + Stream.of("NA", "NaN", "-nan", "", "#N/A", "Inf", "+inf", "-Infinity")
                        .map(value -> value + ",1\n")
                        .collect(Collectors.joining()));

        assertThat(Arrays.toString(read.column(0)))
                .isEqualTo("[NaN, NaN, NaN, NaN, NaN, Infinity, Infinity, -Infinity]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.5", "1.5,2\n", "1.5,2,", "1.5,2,3e-", "1.5,2,-"})
    void dropsACutOffLastRowWithAWarning(String last) {
        Read read = read(PLAIN + last);

        assertThat(read.draws()).isDeepEqualTo(VALUES);
        assertThat(read.warnings()).singleElement().asString().contains("cut off");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            a,b/1.5,2/3/4,5/                | line 3 has 1 value where 2
            a,b/1.5,2/4,5/3,4,5/            | line 4 has 3 values where 2
            a,b/1.5,2,3/4.5,5,6/            | line 2 has 3 values where 2
            a,b/1.5,2/3,1d/                 | line 3, column 'b': '1d'
            a,b/1.5,2/3,oops                | line 3, column 'b': 'oops'
            a,b/1.5,2/#NUM!,2/1,2/          | line 3, column 'a': '#NUM!'
            a,b/1.5,2/a,b/3,4/              | line 3, column 'a': 'a'
            draw,a,b/1,1.5,2/2,3,4/Mean,2,3/ | line 4 is the row 'Mean'
            a;b/1,5;2/#WERT!;2/1;2/         | line 3, column 'a': '#WERT!'
            chain1.a,chain1.b,chain2.a,chain2.b/1.5,2,3,4/ | side by side
            a,b/cm,kg/1.5,2/3,4/            | line 2, column 'a': 'cm'
            1.5,oops,3/1,2,3.5/4,5,6/       | line 1, column 'V2': 'oops'
            1.5,2/1,2,3.5/4,5,6/7,8,9/      | line 1 has 2 values where 3
            a,model,b/1.5,m1,2/3,m1,4/      | column 'model': 'm1'
            a,b,a/1.5,2,3/                  | duplicate name 'a' in columns 1 and 3
            a;b/1.5;2/3,5;4/                | '3,5' is not a number. The decimal mark
            a,b/"1,234.5",2.5/3,4/          | Thousands separators
            a b/1,234 2/3 4,567/            | --decimal comma
            """)
    void refusesByPlaceAndValue(String text, String words) {
        Read.assertRefused(() -> read(text.replace('/', '\n')), "draws.csv", words);
    }

    @Test
    void theDecimalFlagSettlesTheAmbiguity() {
        Path path = Data.write(folder, "d.txt", "a\tb\n1,234\t2\n3\t4,567\n");

        assertThat(Read.of(BlockOptions.builder().decimal(DecimalMark.COMMA), path)
                        .column(0))
                .containsExactly(1.234, 3);
    }

    @Test
    void aRowLabelDoesNotDecideTheDecimalMark() {
        assertThat(read("\"\";a;b\n\"1.1\";0,5;2\n\"1.2\";1,5;3\n").column(0)).containsExactly(0.5, 1.5);
        assertThat(read("\"\",a,b\n\"1,1\",0.5,2\n\"1,2\",1.5,3\n").column(0)).containsExactly(0.5, 1.5);
        assertThat(read("\"\";a;b\n\"1.1\";1;2\n\"1.2\";1,5;3\n").column(0)).containsExactly(1, 1.5);
        assertThat(read("\"\",a,b\n\"1,1\",1,2\n\"1,2\",1.5,3\n").column(0)).containsExactly(1, 1.5);
    }

    @Test
    void theFirstColumnDecidesTheDecimalMarkIfTheOthersAreWhole() {
        assertThat(read("a;b\n0.5;2\n1.5;3\n").column(0)).containsExactly(0.5, 1.5);
        assertThat(read("a\tb\n0,5\t2\n1,5\t3\n").column(0)).containsExactly(0.5, 1.5);
    }

    @Test
    void warnsOfAColumnThatCountsTheRows() {
        assertThat(read("tick,a\n"
                                + IntStream.range(1, 20)
                                        .mapToObj(i -> i + ",0.5\n")
                                        .collect(Collectors.joining()))
                        .warnings())
                .singleElement()
                .asString()
                .contains("'tick'", "--exclude");
    }
}
