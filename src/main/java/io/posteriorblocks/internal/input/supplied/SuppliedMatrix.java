package io.posteriorblocks.internal.input.supplied;

import io.posteriorblocks.ArrayAxes;
import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.Input;
import io.posteriorblocks.internal.input.Source;
import io.posteriorblocks.internal.input.array.HandedOver;
import io.posteriorblocks.internal.input.array.NpyFile;
import io.posteriorblocks.internal.input.formats.FormatDetector;
import io.posteriorblocks.internal.input.parquet.SavedCorrelation;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.Batches;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.table.ParameterSelection;
import io.posteriorblocks.internal.input.table.Projection;
import io.posteriorblocks.internal.input.table.SamplerConvention;
import io.posteriorblocks.internal.input.table.Split;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.input.text.TextFile;
import io.posteriorblocks.internal.input.text.TextSource;
import io.posteriorblocks.internal.matrix.SymmetricMatrix;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.values.ColumnKinds;
import io.posteriorblocks.internal.values.Digits;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Names;
import io.posteriorblocks.internal.wording.Words;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.collections4.ListUtils;
import org.jspecify.annotations.Nullable;

/** A correlation matrix that the user supplied. The driver reads it, a few rows at a time, into one triangle. */
public record SuppliedMatrix(List<String> names, String description, List<StoredFile> files, Supplier<Loaded> loader)
        implements Source {
    /** A batch of 16 MB is small beside the matrix, and large enough to read at full speed. */
    private static final int BATCH_VALUES = 1 << 21;

    /** The matrix, indexed by position, and what else is known. */
    public record Loaded(Parameters parameters, ColumnKinds kinds, SymmetricMatrix matrix) {}

    public static SuppliedMatrix of(Input.MatrixRows input, BlockOptions options, Messages messages) {
        String source = "the supplied matrix";
        if (input.names().size() != input.count()) {
            throw new InvalidInputException(source + " has " + Words.count(input.count(), "row") + ", but "
                    + Words.count(input.names().size(), "name") + ".");
        }
        ParameterSelection selection = ParameterSelection.of(
                TableHeader.of(source, "", SamplerConvention.PLAIN, input.names()), options, messages);
        return new SuppliedMatrix(selection.names(), source, List.of(), () -> {
            MatrixCheck check = new MatrixCheck(source, selection.names());
            for (int row = 0; row < selection.columns().length; row++) {
                double[] values = input.rows().apply(selection.columns()[row]);
                if (values.length != input.count()) {
                    throw notSquare(source, input.count(), values.length);
                }
                check.add(
                        row,
                        IntStream.of(selection.columns())
                                .mapToDouble(column -> values[column])
                                .toArray());
            }
            return finish(check, selection);
        });
    }

    public static SuppliedMatrix of(StoredFile stored, BlockOptions options, Messages messages) {
        BlockOptions byRows = BlockOptions.builder()
                .axes(ArrayAxes.of(ArrayAxes.Axis.DRAW))
                .format(InputFormat.CSV)
                .build();
        if (HandedOver.is(stored)) {
            return of(HandedOver.open(stored, byRows, messages).get(0), List.of(), options, messages);
        }
        InputFormat format = FormatDetector.recognise(stored);
        if (format == InputFormat.PARQUET) {
            return of(SavedCorrelation.of(stored), options, messages);
        }
        DrawFile file = switch (format) {
            case NPY -> NpyFile.of(stored, byRows);
            case CSV -> TextFile.ofMatrix(TextSource.of(stored), options, messages);
            default ->
                throw new InvalidInputException(stored + " has the format " + Words.flag(format)
                        + ", and a correlation is read from text, .npy or a saved " + SavedCorrelation.FILE
                        + ". If it holds draws, use --draws.");
        };
        return of(file, List.of(stored), options, messages);
    }

    private static SuppliedMatrix of(DrawFile given, List<StoredFile> stored, BlockOptions options, Messages messages) {
        DrawFile file = namedByRows(given);
        ParameterSelection selection = ParameterSelection.of(file.header(), options, messages);
        return new SuppliedMatrix(
                selection.names(),
                file.header().source() + " (correlation matrix, "
                        + file.header().format() + ")",
                stored,
                () -> read(file, selection));
    }

    /** A matrix whose columns are only numbered takes its names from its rows, if those have words. */
    private static DrawFile namedByRows(DrawFile file) {
        List<String> columns = file.header().columns();
        if (!columns.get(0).isEmpty()
                || !columns.stream().skip(1).allMatch(name -> Names.isNameless(name) || name.matches("\\d*"))) {
            return file;
        }
        List<String> names = new ArrayList<>(List.of(""));
        forEachRow(file, new Projection(new int[0], new int[1]), (batch, row) -> names.add(batch.label(0, row)));
        boolean areWords = names.stream().skip(1).noneMatch(name -> name.matches("\\d*"));
        return areWords
                        && names.size()
                                == columns.stream()
                                                .filter(name -> !name.isEmpty())
                                                .count()
                                        + 1
                ? file.withHeader(file.header()
                        .withColumns(ListUtils.union(names, columns.subList(names.size(), columns.size()))))
                : file;
    }

    private static void forEachRow(DrawFile file, Projection projection, ObjIntConsumer<Batch> action) {
        int width = file.header().columns().size();
        Batches batches = new Batches(projection, Math.max(1, Math.min(width, BATCH_VALUES / width)));
        for (Split split : file.cutter().cut(Long.MAX_VALUE / 2, BATCH_VALUES)) {
            try (Split.Reader reader = split.open(batches)) {
                for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
                    for (int row = 0; row < batch.rows(); row++) {
                        action.accept(batch, row);
                    }
                }
            }
        }
    }

    private static Loaded read(DrawFile file, ParameterSelection selection) {
        TableHeader header = file.header();
        // Row r belongs to the r-th column that has a name.
        int[] named = Indexes.which(
                header.columns().size(), c -> !header.columns().get(c).isEmpty());
        Projection projection = Projection.of(IntStream.of(selection.columns()), IntStream.of(named[0] - 1));
        int[] slots = projection.numberSlots(header.columns().size());
        Set<String> names = projection.labels().length > 0 ? new HashSet<>(header.columns()) : Set.of();
        MatrixCheck check = new MatrixCheck(header.source(), selection.names());
        List<InvalidInputException> faults = new ArrayList<>();
        AtomicLong rows = new AtomicLong();
        forEachRow(file, projection, (batch, row) -> {
            long index = rows.getAndIncrement();
            if (faults.isEmpty() && index < named.length && slots[named[(int) index]] >= 0) {
                Optional.ofNullable(add(check, batch, row, slots[named[(int) index]], selection.names(), names))
                        .ifPresent(faults::add);
            }
        });
        // The shape is the likelier cause of any other fault, as when draws are given for a matrix.
        if (rows.get() != named.length) {
            throw notSquare(header.source(), rows.get(), named.length);
        }
        if (!faults.isEmpty()) {
            throw faults.get(0);
        }
        return finish(check, selection);
    }

    /** Adds a row, or returns what is wrong with it. A row's name is checked only if some column has that name too. */
    private static @Nullable InvalidInputException add(
            MatrixCheck check, Batch batch, int row, int position, List<String> names, Set<String> columnNames) {
        String label = columnNames.isEmpty() ? "" : batch.label(0, row);
        if (!label.isEmpty()
                && columnNames.contains(label)
                && !label.equals(names.get(position))
                && !label.matches("\\d+")) {
            return new InvalidInputException(
                    batch.place(row) + " is the row of " + Words.quote(label) + ", where that of "
                            + Words.quote(names.get(position)) + " is due. Put rows and columns in the same order.");
        }
        try {
            check.add(position, Indexes.numeric(names.size(), slot -> batch.number(slot, row)));
            return null;
        } catch (InvalidInputException e) {
            return e;
        }
    }

    private static SuppliedMatrix of(SavedCorrelation saved, BlockOptions options, Messages messages) {
        List<String> names = saved.parameters().names();
        ParameterSelection selection = ParameterSelection.of(
                TableHeader.of(saved.file().toString(), "", SamplerConvention.PLAIN, names), options, messages);
        return new SuppliedMatrix(
                selection.names(), saved.file() + " (saved correlation)", List.of(saved.file()), () -> {
                    int[] chosen = selection.columns();
                    int[] slots = new Projection(chosen, new int[0]).numberSlots(names.size());
                    int[] stored = saved.parameters().clustered();

                    SymmetricMatrix matrix = SymmetricMatrix.zeros(chosen.length);
                    double[] line = new double[chosen.length];
                    saved.readRows((values, row) -> {
                        if (slots[row] >= 0) {
                            IntStream.range(0, values.length)
                                    .filter(k -> slots[stored[k]] >= 0)
                                    .forEach(k -> line[slots[stored[k]]] = values[k]);
                            line[slots[row]] = 1;
                            matrix.writeRow(slots[row], slots[row] + 1, line);
                        }
                    });
                    ColumnKinds kinds = saved.kinds().select(chosen);
                    // The selection may have dropped a term of a linear combination. So those marks are cleared, and
                    // the classifier finds again the combinations that are still complete.
                    BitSet unsure = kinds.which(
                            reason -> reason == ColumnKinds.Reason.LINEAR_COMBINATION && chosen.length < names.size());
                    return new Loaded(
                            saved.parameters().select(chosen), kinds.with(ColumnKinds.Reason.NONE, unsure), matrix);
                });
    }

    private static Loaded finish(MatrixCheck check, ParameterSelection selection) {
        Parameters parameters = Parameters.named(selection.names(), "A supplied matrix has no draws.");
        return new Loaded(
                parameters,
                ColumnKinds.unknown(selection.names().size(), Digits.ROUNDED),
                check.finish(parameters.reasons()));
    }

    private static InvalidInputException notSquare(String source, long rows, int columns) {
        return new InvalidInputException(source + " is not square: it has " + Words.count(rows, "row") + " and "
                + Words.count(columns, "column") + ". Give a correlation matrix, or use --draws for draws.");
    }
}
