/** Finds what is wrong in a store, and mends it. */
@NullMarked
package dev.casaba.engine.check;

import org.jspecify.annotations.NullMarked;
