/** Not API. What Casaba's test kit needs of the worker SDK. */
@NullMarked
package dev.casaba.worker.internal;

import org.jspecify.annotations.NullMarked;
