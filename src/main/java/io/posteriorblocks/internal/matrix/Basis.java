package io.posteriorblocks.internal.matrix;

import java.util.ArrayList;
import java.util.List;

/** Orthonormal vectors, added one at a time by the method of Gram and Schmidt. */
public final class Basis {
    /** A vector of which less than this share of the squared length is new adds only rounding. */
    private static final double NEW_ENOUGH = 1e-14;

    private final List<double[]> vectors = new ArrayList<>();

    public List<double[]> vectors() {
        return vectors;
    }

    public void add(double[] vector) {
        double[] rest = residual(residual(vector));
        double squares = dot(rest, rest);
        if (squares > NEW_ENOUGH * dot(vector, vector)) {
            vectors.add(times(1 / Math.sqrt(squares), rest));
        }
    }

    /** What a regression on the basis leaves of a vector. */
    public double[] residual(double[] vector) {
        double[] rest = vector.clone();
        vectors.forEach(unit -> addTo(rest, -dot(unit, rest), unit));
        return rest;
    }

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    public static void addTo(double[] sum, double factor, double[] vector) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * vector[i];
        }
    }

    public static double[] times(double factor, double[] vector) {
        double[] product = new double[vector.length];
        addTo(product, factor, vector);
        return product;
    }
}
