/** The HTML report. */
@NullMarked
package io.posteriorblocks.internal.report;

import org.jspecify.annotations.NullMarked;
