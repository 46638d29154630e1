package io.posteriorblocks.internal.output;

import io.posteriorblocks.BlockOptions;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.internal.blocks.Blocking;
import io.posteriorblocks.internal.report.Report;
import io.posteriorblocks.internal.result.BlockChoice;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.sampling.SamplerAdvice;
import io.posteriorblocks.internal.values.Parameters;
import io.posteriorblocks.internal.wording.Names;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;

/** Writes a tiny result to nowhere. That loads the thousand classes of Parquet and Jackson that a real one needs. */
public final class Rehearsal {
    private Rehearsal() {}

    public static void run() throws IOException {
        Parameters parameters = Parameters.named(Names.nameless(2), "");
        BlockChoice choice = BlockChoice.of(BlockResult.Method.SEQUENTIAL, Blocking.even(2, 2), "rehearsed", null);
        Result result = Result.of(
                "",
                parameters,
                BlockResult.Trust.unknown(""),
                OptionalLong.empty(),
                choice,
                SamplerAdvice.of(List.of(), null),
                Optional.empty(),
                List.of(),
                0);
        ParquetTables.blocks(result)
                .write(new FSDataOutputStream(OutputStream.nullOutputStream(), null), new Configuration(false));
        Provenance provenance = new Provenance(BlockOptions.defaults(), List.of(), "", List.of(), Map::of);
        Report.write(Writer.nullWriter(), result, null, provenance);
        BlocksJson.of(result, provenance).write(Writer.nullWriter());
    }
}
