/** The joint move: which parameters lead it, and how far it shifts and stretches the others. */
@NullMarked
package io.posteriorblocks.internal.joint;

import org.jspecify.annotations.NullMarked;
