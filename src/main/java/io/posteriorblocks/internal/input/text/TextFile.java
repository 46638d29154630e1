package io.posteriorblocks.internal.input.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.SamplerConvention;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.input.text.TextLayout.Ending;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Recognises a file of delimited text, and the sampler that wrote it. */
public final class TextFile {
    /**
     * Whether a column counts the rows is judged from this many rows. The sample has that many for all but the widest
     * files.
     */
    private static final int ROWS_OF_A_COUNTER = 10;

    /** Only this many fields of a line are tested for words. A line of a console log has about as many. */
    private static final int FIELDS_CONSULTED = 20;

    /** The cause of a refusal for a sampler's own file that is intact, but holds no draws. */
    public static final class NoDraws extends Exception {
        private static final long serialVersionUID = 1L;
    }

    private final TextSource source;
    private final Messages messages;
    private final TextSample sample;
    private final TextPreamble preamble;
    private final List<TextSample.Row> rows;
    private final Dialect dialect;

    private TextFile(TextSource source, BlockOptions options, Messages messages) throws IOException {
        this.source = source;
        this.messages = messages;
        this.sample = TextSample.of(source);
        char separator = Dialect.separatorOf(sample);
        this.preamble = TextPreamble.of(sample, separator, messages);
        this.rows = sample.rows().subList(preamble.firstRow(), sample.rows().size());
        this.dialect =
                new Dialect(separator, options.decimal().orElseGet(() -> Dialect.markOf(source, separator, rows)));
    }

    public static DrawFile ofDraws(TextSource source, BlockOptions options, Messages messages) {
        return source.decode(() -> new TextFile(source.asText(messages), options, messages).draws(options.format()));
    }

    /** A matrix, whose row names are in a column with the empty name. */
    public static DrawFile ofMatrix(TextSource source, BlockOptions options, Messages messages) {
        return source.decode(() -> new TextFile(source.asText(messages), options, messages).matrix());
    }

    private DrawFile draws(Optional<InputFormat> format) throws IOException {
        if (preamble.hasSecondHeader()) {
            throw new InvalidInputException(
                    source.file()
                            + " has two header rows, as pandas writes for MultiIndex columns. Join them before saving: df.columns = [f\"{a}[{b}]\" for a, b in df.columns]. If one of them numbers the chains, stack it instead.");
        }
        List<String> comments = sample.commentsBefore(preamble.firstRow());
        if (format.map(named -> named == InputFormat.STAN).orElseGet(() -> StanCsv.isDeclaredBy(comments))) {
            StanCsv stan = new StanCsv(source, comments, preamble.columns());
            StanCsv.Skipped skipped = stan.skipToDraws(start());
            DrawFile file =
                    file(SamplerConvention.STAN, stan.names(), skipped.offset(), Long.MAX_VALUE, skipped.rows());
            return file.withHeader(stan.describe(file.header(), skipped.offset()));
        }
        SamplerConvention convention = SamplerConvention.of(format, preamble.columns());
        // NONMEM's first table may be so short that the sample's rows say nothing of where its header is.
        boolean nonmem = sample.rows().stream()
                .limit(2)
                .filter(row ->
                        new String(row.bytes(), 0, Math.min(row.bytes().length, 40), UTF_8).contains("ITERATION"))
                .anyMatch(row -> SamplerConvention.of(
                                format,
                                Fields.of(dialect.separator(), row.bytes()).texts())
                        == SamplerConvention.NONMEM);
        if (nonmem || convention == SamplerConvention.NONMEM) {
            NonmemTable table = NonmemTable.of(source, dialect.separator(), messages);
            return file(SamplerConvention.NONMEM, table.columns(), table.start(), table.end(), 0);
        }
        // numpy.savetxt may have put a # line of names above a GetDist chain.
        boolean unnamed = !preamble.named() || (preamble.firstRow() == 0 && convention == SamplerConvention.PLAIN);
        if (unnamed && (format.isEmpty() || convention.has(SamplerConvention.Habit.WEIGHT_FIRST))) {
            int width = preamble.columns().size();
            Optional<List<String>> names = ParamNames.beside(source.file(), width, messages);
            if (names.isPresent() || convention.has(SamplerConvention.Habit.WEIGHT_FIRST)) {
                List<String> columns = names.orElseGet(() -> ParamNames.nameless(width));
                return file(SamplerConvention.GETDIST, columns, start(), Long.MAX_VALUE, 0);
            }
            warnOfWeights();
        }
        return file(convention, preamble.columns(), start(), Long.MAX_VALUE, 0);
    }

    private DrawFile matrix() {
        List<String> columns = new ArrayList<>(preamble.columns());
        if (!rows.isEmpty() && !Numbers.isValue(column(0).get(0))) {
            columns.set(0, "");
        }
        String advice = "A correlation matrix is square.";
        return new TextLayout(source, dialect, columns, start(), Long.MAX_VALUE, Ending.WHOLE, true, advice)
                .file(TableHeader.of(source.file().toString(), dialect.toString(), SamplerConvention.PLAIN, columns));
    }

    private DrawFile file(SamplerConvention convention, List<String> columns, long start, long end, long warmUp) {
        // A spreadsheet that saved the file again may have left out the last line end.
        boolean writtenByStan = convention == SamplerConvention.STAN && dialect.separator() == ',';
        Ending ending = writtenByStan ? Ending.TERMINATED : Ending.MAY_BE_CUT;
        String format = dialect
                + (source.gzip() ? ", gzipped" : "")
                + (preamble.named() || convention.has(SamplerConvention.Habit.WEIGHT_FIRST) ? "" : ", no header");
        TableHeader header = TableHeader.of(source.file().toString(), format, convention, columns)
                .withWarmUp(warmUp)
                .with(TableHeader.Trait.TEXT)
                .with(TableHeader.Role.SUSPECTED_COUNTER, counters(columns));
        boolean numericEnd = column(columns.size() - 1).stream().limit(1).allMatch(Numbers::isValue);
        return new TextLayout(source, dialect, columns, start, end, ending, numericEnd, convention.raggedAdvice())
                .file(isWordy() ? header.with(TableHeader.Trait.WORDY) : header);
    }

    /** Whether the last lines of the sample hold more words than values, as a console log does. */
    private boolean isWordy() {
        List<String> texts = sample.rows().stream()
                .skip(Math.max(0, sample.rows().size() - ROWS_OF_A_COUNTER / 2))
                .flatMap(row -> {
                    Fields fields = Fields.of(dialect.separator(), row.bytes());
                    return IntStream.range(0, Math.min(FIELDS_CONSULTED, fields.count()))
                            .mapToObj(fields::text);
                })
                .toList();
        return 2 * texts.stream().filter(Numbers::isValue).count() < texts.size();
    }

    private long start() {
        return preamble.firstRow() == 0
                ? rows.get(0).offset()
                : sample.rows().get(preamble.firstRow() - 1).nextOffset();
    }

    private void warnOfWeights() {
        boolean counts = column(0).stream().allMatch(text -> text.matches("[1-9]\\d{0,3}([.,]0*(?i:e\\+0\\d)?)?"));
        if (dialect.separator() != ',' && counts && preamble.columns().size() > 3) {
            messages.warn(
                    Topic.SUSPECTED_WEIGHTS,
                    "Column 1 holds small whole numbers and was read as a parameter. If it is the weight of a GetDist "
                            + "or MontePython chain, put the .paramnames file beside it or add --format getdist.");
        }
    }

    /** A column that rises in equal steps numbers the rows, whatever it is called. */
    private Set<String> counters(List<String> columns) {
        int last = columns.size() - 1;
        return IntStream.of(0, Math.min(1, last), last)
                .filter(this::risesEvenly)
                .mapToObj(columns::get)
                .collect(Collectors.toSet());
    }

    private boolean risesEvenly(int index) {
        long[] values = column(index).stream()
                .filter(text -> text.matches("\\d{1,15}"))
                .mapToLong(Long::parseLong)
                .toArray();
        return values.length == ROWS_OF_A_COUNTER
                && values[1] > values[0]
                && IntStream.range(0, values.length)
                        .allMatch(i -> values[i] == values[0] + i * (values[1] - values[0]));
    }

    private List<String> column(int index) {
        return rows.stream()
                .limit(ROWS_OF_A_COUNTER)
                .map(row -> Fields.of(dialect.separator(), row.bytes()))
                .map(fields -> index < fields.count() ? fields.text(index) : "")
                .toList();
    }
}
