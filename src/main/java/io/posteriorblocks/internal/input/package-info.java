/** What the user gave, and what an opened input offers. Its subpackages read it. */
@NullMarked
package io.posteriorblocks.internal.input;

import org.jspecify.annotations.NullMarked;
