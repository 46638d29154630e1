package io.posteriorblocks.internal.spark;

/** The stages of a run, as progress, Spark's UI and the timings in {@code blocks.json} name them. */
public enum Stage {
    OPEN("open", "Opening the input"),
    FIND_POSTERIORS("find", "Finding the posteriors"),
    SHUFFLE_POSTERIORS("shuffle", "Bringing each posterior's rows together"),
    SOLVE_POSTERIORS("solve", "Solving the posteriors"),
    COUNT_CHAINS("chains", "Counting the chains"),
    COUNT_DRAWS("chains", "Counting the draws"),
    READ_DRAWS("read", "Reading the draws"),
    READ_MATRIX("read", "Reading the correlation"),
    DIAGNOSTICS("diagnostics", "Measuring the parameters"),
    CORRELATION("correlation", "Correlating the parameters"),
    COLLECT_CORRELATION("collect", "Collecting the correlation"),
    CLASSIFY("classify", "Looking for derived columns"),
    INVERSE("inverse", "Inverting the correlation"),
    CANDIDATES("candidates", "Finding the strongest correlations"),
    NEIGHBOURS("neighbours", "Finding each parameter's neighbours"),
    DISTANCE("distance", "Measuring the distances"),
    COLLECT_DISTANCES("collect", "Collecting the distances"),
    TREE("tree", "Building the tree"),
    SCORE_CANDIDATES("silhouette", "Scoring the candidates by silhouette"),
    SCORE_BLOCKS("silhouette", "Scoring the blocks by silhouette"),
    SEARCH("search", "Searching for the blocks that mix best"),
    SAMPLING("sampling", "Working out proposals and forecast"),
    JOINT_MOVE("joint_move", "Fitting the joint move"),
    FIT_SCALES("coordinates", "Fitting the coordinates' scales"),
    FIT_LEADERS("coordinates", "Fitting the coordinates' shifts and stretches"),
    FIT_SERIES("coordinates", "Fitting the coordinates' series"),
    FIT_BLOCKS("coordinates", "Fitting the coordinates' blocks"),
    FIT_DIRECTIONS("coordinates", "Fitting the coordinates' directions"),
    HEAT_MAP("report", "Drawing the heat map"),
    WRITE_REPORT("report", "Writing the report"),
    WRITE_BLOCKS("write", "Writing the blocks"),
    SAVE_CORRELATION("write", "Saving the correlation");

    /** Stages with the same key share one entry of the timings. */
    final String key;

    final String title;

    Stage(String key, String title) {
        this.key = key;
        this.title = title;
    }
}
