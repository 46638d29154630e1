package io.posteriorblocks.internal.input.formats;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.array.NpyFile;
import io.posteriorblocks.internal.input.netcdf.ArvizFile;
import io.posteriorblocks.internal.input.orc.OrcTable;
import io.posteriorblocks.internal.input.parquet.ParquetFile;
import io.posteriorblocks.internal.input.table.DrawFile;
import io.posteriorblocks.internal.input.text.Coda;
import io.posteriorblocks.internal.input.text.TextFile;
import io.posteriorblocks.internal.input.text.TextSource;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Messages;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Recognises files by their content. */
public final class FormatDetector {
    private static final String NO_TEXT = "(?s).*[\0-\10\16-\31]";

    /**
     * This line of R keeps the chains of a matrix, an array, coda's mcmc.list, NIMBLE's list of matrices and the fits
     * of Stan's packages.
     */
    private static final String FROM_R =
            "Export them with if (class(draws)[1] == \"list\") draws <- coda::mcmc.list(lapply(draws, coda::as.mcmc)); write.csv(posterior::as_draws_df(draws), \"draws.csv\", row.names = FALSE)";

    /** How files that we cannot read begin, and what to do instead. */
    private static final List<Map.Entry<String, String>> OTHERS = List.of(
            Map.entry(
                    "[XAB]\n\0\0\0[\2\3]|A\n[23]\n",
                    "an R .rds file. In R, read it with draws <- readRDS(file). " + FROM_R),
            Map.entry("RD[XAB][23]\n", "an .RData file. In R, load() it, and call its samples draws. " + FROM_R),
            Map.entry(
                    "PK\3\4",
                    "a zip archive, such as .xlsx or .npz. Export a workbook with Save As, CSV UTF-8, or unzip the archive"),
            Map.entry("\u00d0\u00cf\u0011\u00e0", "an Excel .xls workbook. Export it with Save As, CSV UTF-8"),
            Map.entry(
                    "BZh[1-9]1AY|\u00fd7zXZ|\\(\u00b5/\u00fd",
                    "compressed with bzip2, xz or zstd. Decompress it, unless it is an .rds or .RData file. Read that into R as draws. "
                            + FROM_R),
            Map.entry(
                    "CDF[\1\2\5]",
                    "classic NetCDF. Convert it in Python: xarray.load_dataset(path).to_netcdf(\"draws.nc\", format=\"NETCDF4\")"),
            Map.entry("ARROW1|FEA1", "an Arrow or Feather file. Export it as Parquet"),
            Map.entry("\u0080[\2-\5]", "a Python pickle. Export the draws with to_netcdf, numpy.save or to_csv"),
            Map.entry(
                    "\\s*(\\{\\s*\"|\\[\\s*[\\[{]|<[?!hH])|%PDF|#NEXUS",
                    "JSON, XML, PDF or NEXUS, not a table of draws. Point at the sampler's log, or export CSV"),
            Map.entry(NO_TEXT, "a binary file of an unknown kind. Export it as CSV, Parquet, .npy or ArviZ NetCDF"));

    private interface Reader {
        DrawFile open(StoredFile file, BlockOptions options, Messages messages);
    }

    /** A binary format, how its files begin, and its reader. Every other format is text. */
    private record Binary(InputFormat format, String signature, Reader reader) {}

    /** A table of text may well begin with a column called PAR1 or ORC, so those need a control character too. */
    private static final List<Binary> BINARY = List.of(
            new Binary(
                    InputFormat.PARQUET,
                    "PAR1" + NO_TEXT,
                    (file, options, messages) -> ParquetFile.of(file, options.format())),
            new Binary(
                    InputFormat.ORC, "ORC" + NO_TEXT, (file, options, messages) -> OrcTable.of(file, options.format())),
            new Binary(InputFormat.NPY, NpyFile.MAGIC, (file, options, messages) -> NpyFile.of(file, options)),
            new Binary(InputFormat.ARVIZ, "\u0089HDF", (file, options, messages) -> ArvizFile.of(file, messages)));

    private FormatDetector() {}

    /** The files of one posterior. Folders that are named for a key of {@code --by} add no columns. */
    public static List<DrawFile> open(List<StoredFile> files, BlockOptions options, Messages messages)
            throws IOException {
        return TableParts.reconcile(open(files, options.by(), options, messages), options, messages);
    }

    /** Files that hold the rows of several posteriors, and so may differ in their columns. */
    public static List<DrawFile> openMixed(List<StoredFile> files, BlockOptions options, Messages messages)
            throws IOException {
        return TableParts.filled(open(files, List.of(), options, messages));
    }

    private static List<DrawFile> open(
            List<StoredFile> files, List<String> hiddenKeys, BlockOptions options, Messages messages)
            throws IOException {
        Optional<List<DrawFile>> coda = Coda.of(files, options.format(), messages);
        if (coda.isPresent()) {
            return coda.get();
        }
        List<OpenedFile> opened = files.parallelStream()
                .map(file -> attempt(file, hiddenKeys, options))
                .toList();
        List<OpenedFile> chains = SideFiles.remove(opened, messages);
        chains.forEach(file -> messages.addAll(file.messages().remarks()));
        return chains.stream().map(OpenedFile::orThrow).toList();
    }

    /** Defers a failure, so that the first bad chain is the one reported, whichever thread met it first. */
    private static OpenedFile attempt(StoredFile file, List<String> hiddenKeys, BlockOptions options) {
        Messages own = new Messages();
        try {
            return new OpenedFile(file, PartitionColumns.add(file, open(file, options, own), hiddenKeys), null, own);
        } catch (RuntimeException e) {
            return new OpenedFile(file, null, e, own);
        }
    }

    private static DrawFile open(StoredFile file, BlockOptions options, Messages messages) {
        return readerFor(options.format())
                .or(() -> readerFor(Optional.of(recognise(file))))
                .map(reader -> reader.open(file, options, messages))
                .orElseGet(() -> TextFile.ofDraws(TextSource.of(file), options, messages));
    }

    private static Optional<Reader> readerFor(Optional<InputFormat> format) {
        return BINARY.stream()
                .filter(binary -> format.equals(Optional.of(binary.format())))
                .map(Binary::reader)
                .findFirst();
    }

    /** The binary format that a file's first bytes show, or CSV for any text. */
    public static InputFormat recognise(StoredFile file) {
        TextSource source = TextSource.of(file);
        String head = source.head();
        for (Binary binary : BINARY) {
            if (Pattern.compile(binary.signature()).matcher(head).lookingAt()) {
                if (source.gzip()) {
                    throw new InvalidInputException(
                            file + " is a gzipped binary file, which cannot be read in pieces. Unzip it.");
                }
                return binary.format();
            }
        }
        for (Map.Entry<String, String> other : OTHERS) {
            if (Pattern.compile(other.getKey()).matcher(head).lookingAt()) {
                throw new InvalidInputException(file + " is " + other.getValue() + ".");
            }
        }
        return InputFormat.CSV;
    }
}
