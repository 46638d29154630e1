package io.posteriorblocks.internal.wording;

import java.util.ArrayList;
import java.util.List;

/** Collects a run's remarks, in the order in which they are made. */
public final class Messages {
    private final List<Remark> remarks = new ArrayList<>();

    public void note(Topic topic, String text) {
        remarks.add(Remark.note(topic, text));
    }

    public void warn(Topic topic, String text) {
        remarks.add(Remark.warning(topic, text));
    }

    public void add(Remark remark) {
        remarks.add(remark);
    }

    public void addAll(List<Remark> more) {
        remarks.addAll(more);
    }

    /** Whether a tuning function made the trial run itself, so that the user never sees the draws. */
    public static boolean isOwnTrialRun(List<Remark> remarks) {
        return remarks.stream().anyMatch(remark -> remark.topic() == Topic.OWN_TRIAL_RUN);
    }

    /** The remarks that the user can act on. */
    public List<Remark> remarks() {
        boolean holdsDraws = !isOwnTrialRun(remarks);
        return remarks.stream()
                .filter(remark -> holdsDraws || !remark.topic().advisesOnTheDraws())
                .toList();
    }
}
