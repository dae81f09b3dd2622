package dev.casaba.benchmarks;

import static dev.casaba.benchmarks.Bench.NOOP;

import dev.casaba.client.Outcome;
import dev.casaba.client.Task;
import dev.casaba.worker.PoolOptions;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.time.Duration;
import java.util.stream.IntStream;

/**
 * A million jobs that sleep, and a parent of as many children as one can have, on a server with a
 * 256 MB heap.
 */
final class Sleepers {
  private static final int JOBS = 1_000_000;
  private static final int CHILDREN = 10_000;
  private static final Task<Void, Void> PARENT = Task.of("parent", Void.class, Void.class);

  private Sleepers() {}

  static void sleep(Bench bench) throws Exception {
    var worker =
        Worker.stateless()
            .handleJob(
                NOOP,
                job -> {
                  job.sleep("nap", Duration.ofDays(1));
                  return null;
                });
    try (var pool =
        WorkerPool.start(
            bench.consumer.queue("q"),
            worker,
            PoolOptions.defaults().slots(200).stopOnExit(false))) {
      pool.awaitReady(Bench.PATIENCE);
      long start = System.nanoTime();
      bench.enqueue("q", JOBS);
      while (bench.counts("q").getScheduled() < JOBS) {
        Thread.sleep(200);
      }
      bench.report("parked_per_s", Bench.perSecond(JOBS, start));
      // The first period has the rest of the compiling.
      Crowd.idleCpu(bench);
      bench.report("idle_cpu_percent_with_sleepers", Crowd.idleCpu(bench));
      bench.producer.admin().selectAll().delete();
      Crowd.idleCpu(bench);
      bench.report("idle_cpu_percent_without", Crowd.idleCpu(bench));
    }
  }

  static void children(Bench bench) throws InterruptedException {
    var worker =
        Worker.stateless()
            .handle(NOOP, args -> null)
            .handleJob(
                PARENT,
                job -> {
                  job.awaitAll(
                          IntStream.range(0, CHILDREN)
                              .mapToObj(
                                  number -> job.spawn("child " + number, NOOP.job(Bench.ARGS)))
                              .toList())
                      .forEach(Outcome::orElseThrow);
                  return null;
                });
    try (var pool =
        WorkerPool.start(
            bench.consumer.queue("q"), worker, PoolOptions.defaults().slots(1).stopOnExit(false))) {
      pool.awaitReady(Bench.PATIENCE);
      long start = System.nanoTime();
      bench.producer.queue("q").async(PARENT, null).yield(Bench.PATIENCE).orElseThrow();
      bench.report("parent_of_10000_on_one_slot_s", Bench.since(start).toMillis() / 1e3);
    }
  }
}
