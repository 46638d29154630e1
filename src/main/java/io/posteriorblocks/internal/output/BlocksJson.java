package io.posteriorblocks.internal.output;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.posteriorblocks.BlockResult;
import io.posteriorblocks.JointMove;
import io.posteriorblocks.internal.coordinates.Coordinates;
import io.posteriorblocks.internal.coordinates.Leaders;
import io.posteriorblocks.internal.options.OptionMentions;
import io.posteriorblocks.internal.result.Json;
import io.posteriorblocks.internal.result.Provenance;
import io.posteriorblocks.internal.result.Result;
import io.posteriorblocks.internal.storage.StoredFile;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The content of {@code blocks.json}. Keys may be added, but none is ever removed or changed. */
record BlocksJson(
        int formatVersion,
        String method,
        int parameterCount,
        @Nullable Long drawCount,
        @Nullable Integer chainCount,
        List<BlockEntry> blocks,
        List<BlockResult.Unclustered> unclustered,
        List<CandidateEntry> silhouette,
        @Nullable TreeEntry tree,
        @JsonInclude(JsonInclude.Include.NON_NULL) BlockResult.@Nullable Forecast forecast,
        @JsonInclude(JsonInclude.Include.NON_NULL) BlockResult.@Nullable InverseEstimate inverse,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable MoveEntry jointMove,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable CoordinatesEntry coordinates,
        TrustEntry trust,
        @JsonInclude(JsonInclude.Include.NON_NULL) BlockResult.@Nullable Comparison comparison,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, List<Integer>> transformed,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<Integer> nearEdge,
        List<String> warnings,
        List<String> notes,
        List<RemarkEntry> remarks,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable RunEntry run) {
    static final int VERSION = 1;
    static final String VERSION_KEY = "format_version";

    record BlockEntry(int block, List<Integer> positions, List<String> names) {}

    record CandidateEntry(int n, double meanWidth) {}

    record TrustEntry(
            @JsonUnwrapped BlockResult.Trust basic,
            OptionalDouble maxRankRhat,
            OptionalDouble minBulkEss,
            OptionalDouble minTailEss,
            List<Object> reasonParts) {}

    /** The parts are the text, cut where it names options. The options are those parts that suggest a value. */
    record RemarkEntry(Remark.Kind kind, Topic code, String text, List<Object> options, List<Object> parts) {
        static RemarkEntry of(Remark remark) {
            List<Object> parts = OptionMentions.split(remark.text(), remark.patterns());
            return new RemarkEntry(
                    remark.kind(),
                    remark.topic(),
                    remark.text(),
                    parts.stream().filter(OptionMentions::suggestsValues).toList(),
                    parts);
        }
    }

    record MoveEntry(List<JointMove.Leader> leaders) {}

    record CoordinatesEntry(
            List<String> parts,
            double heldOutGain,
            int[] leaders,
            double[] rates,
            List<Leaders.Term> terms,
            double[] directionScales) {
        static CoordinatesEntry of(Coordinates own) {
            return new CoordinatesEntry(
                    own.parts().stream().map(Words::flag).toList(),
                    own.heldOutGain(),
                    own.leaders(),
                    own.rates(),
                    own.terms(),
                    own.directionScales());
        }
    }

    record TreeEntry(List<List<Integer>> merge, List<Double> height) {}

    record RunEntry(
            Map<String, Object> options,
            String source,
            List<String> inputs,
            Map<String, String> versions,
            List<String> blas,
            Map<String, Double> seconds) {
        static RunEntry of(String source, Provenance provenance) {
            Map<String, String> versions =
                    new TreeMap<>(Map.of("posterior-blocks", Provenance.release(), "spark", provenance.sparkVersion()));
            versions.put("java", Runtime.version().toString());
            List<String> inputs =
                    provenance.inputs().stream().map(StoredFile::toString).toList();
            return new RunEntry(
                    provenance.flags(),
                    source,
                    inputs,
                    versions,
                    provenance.blas(),
                    provenance.seconds().get());
        }
    }

    static BlocksJson of(Result result, Provenance provenance) {
        return withRun(result, RunEntry.of(result.source(), provenance));
    }

    static BlocksJson withRun(Result result, @Nullable RunEntry run) {
        List<BlockResult.Merge> merges = result.tree();
        TreeEntry tree = new TreeEntry(
                merges.stream()
                        .map(merge -> List.of(merge.left(), merge.right()))
                        .toList(),
                merges.stream().map(BlockResult.Merge::height).toList());
        return new BlocksJson(
                VERSION,
                Words.flag(result.method()),
                result.names().size(),
                result.drawCount().isPresent() ? result.drawCount().getAsLong() : null,
                result.chainCount().orElse(null),
                result.blocks().stream()
                        .map(block -> new BlockEntry(block.number(), block.positions(), block.names()))
                        .toList(),
                result.unclustered(),
                result.silhouette().stream()
                        .map(candidate -> new CandidateEntry(candidate.n(), candidate.meanWidth()))
                        .toList(),
                merges.isEmpty() ? null : tree,
                result.forecast().orElse(null),
                result.inverse().orElse(null),
                result.jointMove().map(move -> new MoveEntry(move.leaders())).orElse(null),
                result.coordinates().map(CoordinatesEntry::of).orElse(null),
                new TrustEntry(
                        result.trust(),
                        result.maxRankRhat(),
                        result.minBulkEss(),
                        result.minTailEss(),
                        OptionMentions.split(result.trust().reason(), List.of())),
                result.comparison().orElse(null),
                result.transformed(),
                result.proposals().isEmpty() ? null : result.nearEdge(),
                result.warnings(),
                result.notes(),
                result.remarks().stream().distinct().map(RemarkEntry::of).toList(),
                run);
    }

    void write(Writer out) throws IOException {
        Json.MAPPER.writerWithDefaultPrettyPrinter().writeValue(out, this);
        out.write('\n');
    }
}
