package io.posteriorblocks.internal.input.formats;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.InputFormat;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.netcdf.ArvizFile;
import io.posteriorblocks.internal.input.npy.NpyFile;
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
    /** How files that we cannot read begin, and what to do instead. */
    private static final List<Map.Entry<String, String>> OTHERS = List.of(
            Map.entry(
                    "[XAB]\n\0\0\0[\2\3]|A\n[23]\n",
                    "an R .rds file. In R, export it with write.csv(as.matrix(readRDS(file)), \"draws.csv\")"),
            Map.entry(
                    "RD[XAB][23]\n",
                    "an .RData file. In R, load() it and export the draws with write.csv(as.matrix(draws), \"draws.csv\")"),
            Map.entry(
                    "PK\3\4",
                    "a zip archive, such as .xlsx or .npz. Export a workbook with Save As, CSV UTF-8, or unzip the archive"),
            Map.entry("\u00d0\u00cf\u0011\u00e0", "an Excel .xls workbook. Export it with Save As, CSV UTF-8"),
            Map.entry(
                    "BZh[1-9]1AY|\u00fd7zXZ|\\(\u00b5/\u00fd",
                    "compressed with bzip2, xz or zstd. Decompress it, or export an .rds or .RData file from R with write.csv"),
            Map.entry("CDF[\1\2\5]", "classic NetCDF. Save the InferenceData with to_netcdf, which writes NetCDF-4"),
            Map.entry("ARROW1|FEA1", "an Arrow or Feather file. Export it as Parquet"),
            Map.entry("\u0080[\2-\5]", "a Python pickle. Export the draws with to_netcdf, numpy.save or to_csv"),
            Map.entry(
                    "\\s*(\\{\\s*\"|\\[\\s*[\\[{]|<[?!hH])|%PDF|#NEXUS",
                    "JSON, XML, PDF or NEXUS, not a table of draws. Point at the sampler's log, or export CSV"),
            Map.entry(
                    "(?s).*[\0-\10\16-\31]",
                    "a binary file of an unknown kind. Export it as CSV, Parquet, .npy or ArviZ NetCDF"));

    /** The ways that a table can be stored. */
    public enum Container {
        PARQUET,
        ORC,
        NPY,
        HDF5,
        TEXT
    }

    private FormatDetector() {}

    public static List<DrawFile> open(List<StoredFile> files, BlockOptions options, Messages messages)
            throws IOException {
        Optional<List<DrawFile>> coda = Coda.of(files, options.format(), messages);
        if (coda.isPresent()) {
            return coda.get();
        }
        List<OpenedFile> opened =
                files.parallelStream().map(file -> attempt(file, options)).toList();
        List<OpenedFile> chains = SideFiles.remove(opened, messages);
        chains.forEach(file -> messages.addAll(file.messages().remarks()));
        return TableParts.reconcile(chains.stream().map(OpenedFile::orThrow).toList(), options, messages);
    }

    /** Defers a failure, so that the first bad chain is the one reported, whichever thread met it first. */
    private static OpenedFile attempt(StoredFile file, BlockOptions options) {
        Messages own = new Messages();
        try {
            return new OpenedFile(file, PartitionColumns.add(file, open(file, options, own)), null, own);
        } catch (RuntimeException e) {
            return new OpenedFile(file, null, e, own);
        }
    }

    private static DrawFile open(StoredFile file, BlockOptions options, Messages messages) {
        return switch (containerOf(file, options.format())) {
            case PARQUET -> ParquetFile.of(file, options.format());
            case ORC -> OrcTable.of(file, options.format());
            case NPY -> NpyFile.of(file, options.format(), messages);
            case HDF5 -> ArvizFile.of(file, messages);
            case TEXT -> TextFile.ofDraws(TextSource.of(file), options, messages);
        };
    }

    public static Container containerOf(StoredFile file, Optional<InputFormat> format) {
        return switch (format.orElse(InputFormat.CSV)) {
            case PARQUET -> Container.PARQUET;
            case ORC -> Container.ORC;
            case NPY -> Container.NPY;
            case ARVIZ -> Container.HDF5;
            default -> recognise(file);
        };
    }

    private static Container recognise(StoredFile file) {
        TextSource source = TextSource.of(file);
        String head = source.head();
        // A table of text may well begin with a column called PAR1 or ORC.
        boolean binary = head.chars().anyMatch(c -> c < '\t' || (c > '\r' && c < 26));
        Container container = head.startsWith("PAR1") && binary
                ? Container.PARQUET
                : head.startsWith("ORC") && binary
                        ? Container.ORC
                        : head.startsWith(NpyFile.MAGIC)
                                ? Container.NPY
                                : head.startsWith("\u0089HDF") ? Container.HDF5 : Container.TEXT;
        if (container != Container.TEXT && source.gzip()) {
            throw new InvalidInputException(
                    file + " is a gzipped binary file, which cannot be read in pieces. Unzip it.");
        }
        for (Map.Entry<String, String> other :
                container == Container.TEXT ? OTHERS : List.<Map.Entry<String, String>>of()) {
            if (Pattern.compile(other.getKey()).matcher(head).lookingAt()) {
                throw new InvalidInputException(file + " is " + other.getValue() + ".");
            }
        }
        return container;
    }
}
