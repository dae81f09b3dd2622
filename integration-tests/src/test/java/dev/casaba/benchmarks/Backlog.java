package dev.casaba.benchmarks;

import com.google.protobuf.util.Durations;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.Retention;
import java.util.concurrent.CountDownLatch;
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
    var retention = Retention.newBuilder().setMaxAge(Durations.fromSeconds(1));
    bench
        .producer
        .admin()
        .updateQueue(QUEUE, QueueSettings.newBuilder().setSucceededRetention(retention).build());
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
