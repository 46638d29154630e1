package io.posteriorblocks.internal.joint;

import io.posteriorblocks.JointMove;
import io.posteriorblocks.internal.values.Indexes;
import io.posteriorblocks.internal.values.MoveFit;
import io.posteriorblocks.internal.values.OptimalScaling;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The pooled coefficients of the chosen leaders.
 *
 * @param leaders the leaders' columns
 * @param coefficients for a step of one standard deviation in each leader, with the other leaders held fixed
 */
record FittedMove(Columns columns, LeaderRegression regression, int[] leaders, List<Coefficients> coefficients) {
    /** A variable is listed with a leader if its part of the leader's gain exceeds this share of the largest part. */
    private static final double WORTH_NAMING = 0.02;

    /** More variables than these would not fit on a leader's line of the summary. */
    private static final int NAMED = 10;

    static FittedMove of(Columns columns, LeaderRegression regression, Pools byVariable) {
        int[] leaders = regression.leaders();
        List<Coefficients> raw = regression.coefficients();
        Pools pools = byVariable.byLikeness(raw);
        double[] unexplained = regression.unexplained();
        List<Coefficients> coefficients = regression.onLeaders(Indexes.list(
                leaders.length, l -> pools.shrink(raw.get(l), regression.noise(leaders[l], unexplained))));
        for (int l = 0; l < leaders.length; l++) {
            for (int leader : leaders) {
                coefficients.get(l).shifts()[leader] = leader == leaders[l] ? 1 : 0;
                coefficients.get(l).stretches()[leader] = 0;
            }
        }
        return new FittedMove(columns, regression, leaders, coefficients);
    }

    /** The move in the parameters' own units, over all positions. */
    JointMove export(int parameters) {
        int k = leaders.length;
        double[] deviations = columns.parameters().deviations();
        JointMove move = new JointMove(
                Indexes.list(k, this::describe),
                new double[parameters],
                new double[k][parameters],
                new double[k][parameters],
                new double[k][k]);
        for (int j = 0; j < columns.count(); j++) {
            int position = columns.positions()[j];
            move.centre()[position] = columns.parameters().means()[j];
            for (int l = 0; l < k; l++) {
                move.shift()[l][position] = coefficients.get(l).shifts()[j] * deviations[j] / deviations[leaders[l]];
                move.stretch()[l][position] = coefficients.get(l).stretches()[j] / deviations[leaders[l]];
            }
        }
        for (int a = 0; a < k; a++) {
            for (int b = 0; b <= a; b++) {
                move.covariance()[a][b] = OptimalScaling.of(k)
                        * correlation(leaders[a], leaders[b])
                        * deviations[leaders[a]]
                        * deviations[leaders[b]];
                move.covariance()[b][a] = move.covariance()[a][b];
            }
        }
        return move;
    }

    /** This fit's stretches, with the standardised slopes of a series in the parameters' own units. */
    MoveFit.Series series(int parameters, double[] onPrevious) {
        double[] deviations = columns.parameters().deviations();
        double[] slopes = new double[parameters];
        for (int j = 1; j < columns.count(); j++) {
            slopes[columns.positions()[j]] = onPrevious[j] * deviations[j] / deviations[j - 1];
        }
        return new MoveFit.Series(slopes, export(parameters).stretch());
    }

    private double correlation(int leader, int other) {
        return regression.coefficients().stream()
                .mapToDouble(part -> part.shifts()[leader] * part.shifts()[other])
                .sum();
    }

    private JointMove.Leader describe(int leader) {
        double[] shifted = gainsByVariable(leader, Pool.Kind.SHIFT);
        double[] stretched = gainsByVariable(leader, Pool.Kind.STRETCH);
        double least = WORTH_NAMING
                * DoubleStream.concat(DoubleStream.of(shifted), DoubleStream.of(stretched))
                        .max()
                        .orElse(0);
        return new JointMove.Leader(
                columns.positions()[leaders[leader]] + 1,
                columns.name(leaders[leader]),
                strongest(shifted, least),
                strongest(stretched, least));
    }

    private double[] gainsByVariable(int leader, Pool.Kind kind) {
        double[] own = coefficients.get(leader).of(kind);
        double[] unexplained = regression.unexplained();
        double[] gains = new double[columns.variables().labels().size()];
        for (int j = 0; j < own.length; j++) {
            gains[columns.variables().indexOf()[j]] +=
                    j == leaders[leader] ? 0 : LeaderSearch.gain(kind, own[j], unexplained[j]);
        }
        return gains;
    }

    private List<String> strongest(double[] gains, double least) {
        return IntStream.of(Indexes.order(gains.length, variable -> -gains[variable]))
                .filter(variable -> gains[variable] > least)
                .limit(NAMED)
                .mapToObj(columns.variables().labels()::get)
                .toList();
    }
}
