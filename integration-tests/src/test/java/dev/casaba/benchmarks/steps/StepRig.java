package dev.casaba.benchmarks.steps;

import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/** One system's way to run jobs that consist of steps. */
interface StepRig extends AutoCloseable {
  int JOBS_AT_ONCE = 64;

  /** What a step returns. No two are alike. */
  record Value(long number, String text) {
    static Value next() {
      long number = ThreadLocalRandom.current().nextLong();
      return new Value(number, Long.toHexString(number).repeat(5));
    }
  }

  /**
   * Runs a job to its end. Returns the nanoseconds that each step took if {@code timed}, and
   * otherwise none.
   */
  long[] run(int steps, boolean timed) throws Exception;

  /** The handler, given how the system runs a step of some name. */
  static long[] takeSteps(int steps, boolean timed, Consumer<String> step) {
    var nanos = new long[timed ? steps : 0];
    for (int i = 0; i < steps; i++) {
      long start = System.nanoTime();
      step.accept("step " + i);
      if (timed) {
        nanos[i] = System.nanoTime() - start;
      }
    }
    return nanos;
  }
}
