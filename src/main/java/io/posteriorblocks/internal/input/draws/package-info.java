/** Turns the rows of a table into draws: chains, burn-in, weights and missing values. */
@NullMarked
package io.posteriorblocks.internal.input.draws;

import org.jspecify.annotations.NullMarked;
