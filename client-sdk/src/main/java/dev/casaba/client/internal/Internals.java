package dev.casaba.client.internal;

import static java.util.Objects.requireNonNull;

import dev.casaba.client.JobQueue;
import dev.casaba.client.NewJob;
import dev.casaba.v1.JobSpec;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets Casaba's other modules reach behind a public handle without widening its API. */
public final class Internals {
  private static volatile @Nullable Function<JobQueue, Link> links;
  private static volatile @Nullable BiFunction<JobQueue, NewJob<?>, JobSpec> specs;
  private static volatile @Nullable Function<JobQueue, StepSupport> steps;

  private Internals() {}

  /** Called by {@link JobQueue} as it loads, and so before any handle exists. */
  public static void register(
      Function<JobQueue, Link> linkOf,
      BiFunction<JobQueue, NewJob<?>, JobSpec> specOf,
      Function<JobQueue, StepSupport> stepsOf) {
    steps = stepsOf;
    links = linkOf;
    specs = specOf;
  }

  /** The servers and the codec context of the client that made a handle. */
  public static Link link(JobQueue queue) {
    return requireNonNull(links).apply(queue);
  }

  /** The job as the client that made a handle would send it to that queue. */
  public static JobSpec spec(JobQueue queue, NewJob<?> job) {
    return requireNonNull(specs).apply(queue, job);
  }

  public static StepSupport steps(JobQueue queue) {
    return requireNonNull(steps).apply(queue);
  }
}
