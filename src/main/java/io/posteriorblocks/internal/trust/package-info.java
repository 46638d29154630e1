/** Split R-hat, the effective sample size, and the verdict on a trial run. */
@NullMarked
package io.posteriorblocks.internal.trust;

import org.jspecify.annotations.NullMarked;
