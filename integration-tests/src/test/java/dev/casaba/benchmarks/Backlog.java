package dev.casaba.benchmarks;

import com.google.protobuf.util.Durations;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.Retention;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import org.HdrHistogram.Histogram;

/** Millions of stored jobs, on a server with a 256 MB heap. */
final class Backlog {
  private static final String QUEUE = "q";
  private static final int SMALL = 500_000;
  private static final int LARGE = 5_000_000;
  private static final int TIMED = 300_000;

  private Backlog() {}

  static void run(Bench bench) throws Exception {
    bench.enqueue(QUEUE, SMALL);
    warmUp(bench);
    bench.report("waiting_500k_jobs_per_s", steadyRate(bench));

    bench.enqueue(QUEUE, (int) (LARGE - bench.counts(QUEUE).getReady()));
    bench.report("waiting_5m_status", status(bench));
    bench.report("waiting_5m_restart_ms", (double) bench.restart().toMillis());
    warmUp(bench);
    bench.report("waiting_5m_jobs_per_s", steadyRate(bench));

    try (var pool = bench.work(QUEUE, args -> {})) {
      while (bench.counts(QUEUE).getReady() > SMALL) {
        Thread.sleep(100);
      }
    }
    bench.report("finished_jobs", (double) bench.counts(QUEUE).getSucceeded());
    bench.report("finished_5m_jobs_per_s", steadyRate(bench));

    long kept = bench.counts(QUEUE).getSucceeded();
    keepForASecond(bench);
    Bench.until(() -> bench.counts(QUEUE).getSucceeded() < kept);
    long before = bench.counts(QUEUE).getSucceeded();
    long start = System.nanoTime();
    bench.report("while_pruning_jobs_per_s", steadyRate(bench));
    bench.report(
        "while_pruning_pruned_per_s",
        Bench.perSecond(before + TIMED - bench.counts(QUEUE).getSucceeded(), start));
  }

  /**
   * Jobs a second while as many are enqueued as are worked off, so that the backlog keeps its size.
   */
  private static double steadyRate(Bench bench) throws InterruptedException {
    var handled = new CountDownLatch(TIMED);
    long start = System.nanoTime();
    try (var pool = bench.work(QUEUE, args -> handled.countDown())) {
      for (int sent = 0; sent < TIMED; sent += Bench.BATCH) {
        bench.enqueue(QUEUE, Bench.BATCH);
      }
      Bench.await(handled);
      return Bench.perSecond(TIMED, start);
    }
  }

  /** Whether pruning keeps up: a minute at the top rate, with each job kept for only a second. */
  static void pruning(Bench bench) throws InterruptedException {
    bench.producer.admin().startQueue(QUEUE);
    keepForASecond(bench);
    var handled = new AtomicLong();
    try (var pool = bench.work(QUEUE, args -> handled.incrementAndGet())) {
      for (String half : List.of("first", "second")) {
        long before = handled.get();
        long mostKept = 0;
        long start = System.nanoTime();
        while (Bench.since(start).toSeconds() < 30) {
          bench.enqueue(QUEUE, 20 * Bench.BATCH);
          mostKept = Math.max(mostKept, bench.counts(QUEUE).getSucceeded());
        }
        bench.report(half + "_half_jobs_per_s", Bench.perSecond(handled.get() - before, start));
        bench.report(half + "_half_most_kept", (double) mostKept);
      }
      bench.report("pruned", (double) (handled.get() - bench.counts(QUEUE).getSucceeded()));
    }
  }

  private static void keepForASecond(Bench bench) {
    var retention = Retention.newBuilder().setMaxAge(Durations.fromSeconds(1));
    bench
        .producer
        .admin()
        .updateQueue(QUEUE, QueueSettings.newBuilder().setSucceededRetention(retention).build());
  }

  private static void warmUp(Bench bench) throws InterruptedException {
    for (int round = 0; round < 3; round++) {
      steadyRate(bench);
    }
  }

  private static Histogram status(Bench bench) {
    var micros = new Histogram(3);
    for (int i = 0; i < 100; i++) {
      long start = System.nanoTime();
      bench.counts(QUEUE);
      micros.recordValue(Bench.since(start).toNanos() / 1_000);
    }
    return micros;
  }
}
