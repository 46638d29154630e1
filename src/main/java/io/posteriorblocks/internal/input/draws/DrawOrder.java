package io.posteriorblocks.internal.input.draws;

import static java.util.Objects.requireNonNull;

import io.posteriorblocks.BurnIn;
import io.posteriorblocks.InvalidInputException;
import io.posteriorblocks.internal.input.table.Batch;
import io.posteriorblocks.internal.input.table.TableHeader;
import io.posteriorblocks.internal.values.ChainBins;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.wording.Messages;
import io.posteriorblocks.internal.wording.Topic;
import io.posteriorblocks.internal.wording.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * Tells a task which rows are burn-in, and in which of the {@link ChainBins} the others lie. A batch has the iteration as its
 * last number, and the chain as its only label.
 *
 * @param numbered for each file, whether it has an iteration column
 * @param labelled for each file, whether it has a chain column
 */
record DrawOrder(
        ChainBins bins,
        boolean[] numbered,
        boolean[] labelled,
        Map<Chains.FileChain, Schedule> schedules,
        Map<Chains.Part, Long> rowsBefore)
        implements Serializable {
    /** What {@link #place} gives for a row of burn-in. */
    static final int BURN_IN = -2;

    private static final int NO_BIN = -1;

    /** Each chain takes some bins, so this bounds the diagnostics' memory. Ensemble samplers seldom have more walkers. */
    static final int MAX_CHAINS = 4096;

    /** A resumed run repeats a few iterations. More than this share means that several chains are mixed up. */
    private static final double MAX_REPEATED = 0.25;

    /**
     * Which bins belong to one chain, and the times at which they start. A row's time is its iteration, or else its
     * position among the rows.
     *
     * @param binSpan the time from one bin to the next, or 0 if that varies
     * @param binStarts the time at which each bin starts. It is empty unless {@code binSpan} is 0
     */
    record Timetable(double firstKept, int firstBin, int count, long binSpan, double[] binStarts)
            implements Serializable {
        int binAt(double time) {
            if (time < firstKept) {
                return BURN_IN;
            }
            int found = Arrays.binarySearch(binStarts, time);
            long bin = binSpan > 0 ? (long) (time - firstKept) / binSpan : found >= 0 ? found : -found - 2;
            return bin >= 0 && bin < count ? firstBin + (int) bin : NO_BIN;
        }

        double startOf(int bin) {
            return binSpan > 0 ? firstKept + (double) (bin - firstBin) * binSpan : binStarts[bin - firstBin];
        }
    }

    /**
     * How the rows of one {@link Chains.FileChain} are divided into chains, and the timetable of each of those chains.
     */
    record Schedule(ChainDivision division, List<Timetable> timetables) implements Serializable {}

    /** Each row's bin, or −1, or {@link #BURN_IN}; and whether it is the first draw of its bin. */
    record Places(int[] bins, boolean[] opensBin) {}

    /** For draws that have no order and no burn-in. */
    static DrawOrder none(String why) {
        return new DrawOrder(ChainBins.unordered(why), new boolean[0], new boolean[0], Map.of(), Map.of());
    }

    /** Why a table's header alone shows that its rows have no order. */
    static Optional<String> whyUnordered(List<TableHeader> headers) {
        if (headers.stream().anyMatch(TableHeader::isApproximation)) {
            return Optional.of(
                    "The draws are from an approximation of the posterior, and no chain, so no test of a chain can say how good they are.");
        }
        return headers.stream().anyMatch(header -> header.fragment() && header.iterationColumn() < 0)
                ? Optional.of("The rows of a table have no order of their own. Add chain and iteration columns.")
                : Optional.empty();
    }

    static DrawOrder of(
            Chains found, List<TableHeader> headers, int parameters, Optional<BurnIn> burnIn, Messages messages) {
        List<Chains.Chain> chains = found.chains();
        chains.stream()
                .filter(chain -> chain.part() == 1)
                .limit(1)
                .forEach(chain -> messages.note(
                        Topic.CHAINS_DIVIDED,
                        "Read the rows as " + Words.count(chains.size(), "chain")
                                + (chain.division().starts().length == 0
                                        ? " that take turns."
                                        : " below each other.")));
        long[] dropped = burnIn.map(amount -> dropped(chains, amount, messages)).orElse(new long[chains.size()]);
        long[] kept = new long[dropped.length];
        Arrays.setAll(kept, c -> chains.get(c).times().count() - dropped[c]);
        List<String> labels = chains.stream().map(Chains.Chain::label).toList();
        boolean labelsDiffer = Set.copyOf(labels).size() == chains.size();
        List<String> names = chains.stream()
                .map(chain -> labelsDiffer && !chain.label().isEmpty()
                        ? "chain " + chain.label()
                        : chain.division().count() == chains.size() && chains.size() > 1
                                ? "chain " + (chain.part() + 1)
                                : chain.name())
                .toList();
        double burnedIn = (double) LongStream.of(dropped).sum() / Math.max(1, found.draws());
        ChainBins bins = whyUnordered(headers)
                .or(() -> whyUnusable(chains))
                .map(ChainBins::unordered)
                .orElseGet(() -> ChainBins.of(names, kept, parameters, burnedIn));

        Map<Chains.FileChain, Schedule> schedules = new HashMap<>();
        for (int c = 0; c < chains.size(); c++) {
            ChainTimes times = chains.get(c).times();
            long skipped = dropped[c];
            int count = bins.count() == 0 ? 0 : bins.starts()[c + 1] - bins.starts()[c];
            long binSpan = times.evenStep() * bins.drawsPerBin();
            Timetable timetable = new Timetable(
                    kept[c] == 0 ? Double.POSITIVE_INFINITY : times.at(skipped),
                    count == 0 ? 0 : bins.starts()[c],
                    count,
                    binSpan,
                    Indexes.numeric(binSpan > 0 ? 0 : count, bin -> times.at(skipped + bin * bins.drawsPerBin())));
            ChainDivision division = chains.get(c).division();
            // The chains of one division are listed in order, so a timetable's index is its chain's part.
            chains.get(c)
                    .pieces()
                    .forEach(piece -> schedules
                            .computeIfAbsent(piece, key -> new Schedule(division, new ArrayList<>()))
                            .timetables()
                            .add(timetable));
        }
        boolean[] numbered = new boolean[headers.size()];
        boolean[] labelled = new boolean[headers.size()];
        for (int f = 0; f < numbered.length; f++) {
            numbered[f] = headers.get(f).iterationColumn() >= 0;
            labelled[f] = headers.get(f).chainColumn() >= 0;
        }
        return burnIn.isEmpty() && bins.whyUnordered() != null
                ? none(bins.whyUnordered())
                : new DrawOrder(bins, numbered, labelled, schedules, found.rowsBefore());
    }

    /** Whether batches need the chain and iteration columns. */
    boolean readsColumns() {
        return numbered.length > 0;
    }

    /** {@code rowsSeen} counts the partition's rows so far, and is updated. */
    Places place(Batch batch, int partition, int iterationSlot, Map<Chains.FileChain, Long> rowsSeen) {
        int[] places = Indexes.rep(NO_BIN, batch.rows());
        boolean[] opens = new boolean[places.length];
        for (int row = 0; readsColumns() && row < places.length; ) {
            boolean hasLabel = labelled[batch.file()];
            Chains.FileChain chain = new Chains.FileChain(batch.file(), hasLabel ? batch.label(0, row) : "");
            Schedule schedule = requireNonNull(schedules.get(chain), "The table changed between two passes");
            boolean byRow = !numbered[batch.file()] || schedule.division().byRow();
            long rank = rowsSeen.getOrDefault(chain, rowsBefore.getOrDefault(new Chains.Part(partition, chain), 0L));
            for (; row < places.length && (!hasLabel || batch.label(0, row).equals(chain.label())); row++, rank++) {
                double time = byRow ? (double) rank : batch.number(iterationSlot, row);
                Timetable timetable =
                        schedule.timetables().get(schedule.division().partAt(time));
                places[row] = timetable.binAt(time);
                opens[row] = places[row] >= 0 && timetable.startOf(places[row]) == time;
            }
            rowsSeen.put(chain, rank);
        }
        return new Places(places, opens);
    }

    static boolean repeatsOften(ChainTimes times) {
        return times.areFinite() && times.repeats().count() > MAX_REPEATED * times.count();
    }

    private static Optional<String> whyUnusable(List<Chains.Chain> chains) {
        if (chains.size() > MAX_CHAINS) {
            return Optional.of("There are more than " + Words.count(MAX_CHAINS, "chain") + ".");
        }
        for (Chains.Chain chain : chains) {
            if (!chain.times().areFinite()) {
                return Optional.of(
                        chain.name() + " lacks the iteration of some draws. Fill the column in, or remove it.");
            }
            if (repeatsOften(chain.times())) {
                return Optional.of(chain.name()
                        + " repeats its iterations. Add a chain column, give a file a chain, or use --chains.");
            }
        }
        return Optional.empty();
    }

    /** How many draws the burn-in takes from each chain. */
    private static long[] dropped(List<Chains.Chain> chains, BurnIn burnIn, Messages messages) {
        long[] dropped = new long[chains.size()];
        for (int c = 0; c < dropped.length; c++) {
            String name = chains.get(c).name();
            ChainTimes times = chains.get(c).times();
            if (!times.areFinite()) {
                throw new InvalidInputException(
                        name
                                + " lacks the iteration of some draws, so --burn-in cannot place them. Fill the column in, or remove it.");
            }
            if (repeatsOften(times)) {
                throw new InvalidInputException(
                        name + " has iteration "
                                + Words.exact(times.repeats().findFirst().orElseThrow())
                                + " twice, and repeats many more, so --burn-in cannot tell where a chain starts. Add a chain column, give a file a chain, or use --chains.");
            }
            dropped[c] = burnIn.droppedFrom(times.count());
            // Rows are told apart by their iteration, so those that share one are kept together.
            while (dropped[c] > 0 && dropped[c] < times.count() && times.at(dropped[c] - 1) == times.at(dropped[c])) {
                dropped[c]--;
            }
            if (dropped[c] == times.count()) {
                messages.warn(
                        Topic.CHAIN_DROPPED,
                        "--burn-in " + burnIn + " drops all " + Words.count(dropped[c], "draw") + " of " + name + ".");
            }
        }
        messages.note(
                Topic.BURN_IN,
                "Dropped " + Words.count(LongStream.of(dropped).sum(), "draw") + " of burn-in (" + burnIn + " of "
                        + (chains.size() == 1 ? "the one chain" : "each of " + chains.size() + " chains") + ").");
        return dropped;
    }
}
