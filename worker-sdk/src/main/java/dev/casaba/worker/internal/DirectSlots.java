package dev.casaba.worker.internal;

import static java.util.Objects.requireNonNull;

import dev.casaba.client.JobQueue;
import dev.casaba.worker.Worker;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Reaches a worker's recipe without widening its API. */
public final class DirectSlots {
  private static volatile @Nullable BiFunction<JobQueue, Worker<?>, DirectSlot> factory;

  private DirectSlots() {}

  /** Called by {@link Worker} as it loads, and so before any worker exists. */
  public static void register(BiFunction<JobQueue, Worker<?>, DirectSlot> maker) {
    factory = maker;
  }

  public static DirectSlot open(JobQueue queue, Worker<?> worker) {
    requireNonNull(worker, "worker");
    return requireNonNull(factory).apply(queue, worker);
  }
}
