/** Storage of symmetric matrices, and the BLAS and LAPACK kernels. */
@NullMarked
package io.posteriorblocks.internal.matrix;

import org.jspecify.annotations.NullMarked;
