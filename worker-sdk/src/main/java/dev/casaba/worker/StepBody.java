package dev.casaba.worker;

import org.jspecify.annotations.Nullable;

/**
 * The work of a step that has a value.
 *
 * @param <E> what it may throw
 */
@FunctionalInterface
public interface StepBody<T extends @Nullable Object, E extends Exception> {
  /** Does the work. It may be called again if the worker dies before the value is recorded. */
  T run() throws E;
}
