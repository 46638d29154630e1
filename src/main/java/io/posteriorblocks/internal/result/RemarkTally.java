package io.posteriorblocks.internal.result;

import io.posteriorblocks.Posterior;
import io.posteriorblocks.internal.wording.Remark;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The remarks of many posteriors, as one example of each kind with the number of posteriors that have that kind. */
@SuppressWarnings("serial")
public record RemarkTally(Map<String, Count> byKind) implements Serializable {
    /** The example is from the posterior with the lowest number, so that it does not depend on how the work was partitioned. */
    record Count(int posteriors, int number, String name, Remark example) implements Serializable {
        Count plus(Count other) {
            Count first = number < other.number ? this : other;
            return new Count(posteriors + other.posteriors, first.number, first.name, first.example);
        }
    }

    public RemarkTally() {
        this(new TreeMap<>());
    }

    public void add(int number, Posterior posterior, List<Remark> remarks) {
        Map<String, Count> own = new HashMap<>();
        remarks.forEach(remark ->
                own.putIfAbsent(remark.topic() + " " + remark.kind(), new Count(1, number, posterior.name(), remark)));
        absorb(new RemarkTally(own));
    }

    public void absorb(RemarkTally other) {
        other.byKind.forEach((kind, count) -> byKind.merge(kind, count, Count::plus));
    }

    public List<Remark> remarks() {
        return byKind.values().stream()
                .map(count -> new Remark(
                        count.example.kind(),
                        count.example.topic(),
                        (count.posteriors == 1
                                        ? "In "
                                        : "In " + Words.count(count.posteriors, "posterior") + ", as in ")
                                + count.name + ": " + count.example.text(),
                        count.example.patterns()))
                .toList();
    }
}
