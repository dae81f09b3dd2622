package dev.casaba.worker;

/**
 * The work of a step that has no value.
 *
 * @param <E> what it may throw
 */
@FunctionalInterface
public interface StepAction<E extends Exception> {
  /** Does the work. It may be called again if the worker dies before the step is recorded. */
  void run() throws E;
}
