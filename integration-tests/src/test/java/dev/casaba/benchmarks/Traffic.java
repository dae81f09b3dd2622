package dev.casaba.benchmarks;

import static dev.casaba.benchmarks.Bench.ARGS;
import static dev.casaba.benchmarks.Bench.NOOP;

import dev.casaba.client.JobQueue;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/** Other shapes of load than batches of small jobs. */
final class Traffic {
  private static final int THREADS = 64;
  private static final int OPEN_LOOP_RATE = 5_000;

  private Traffic() {}

  static void singleAsync(Bench bench) throws Exception {
    singles(bench, 12_000);
    double[] rounds = {singles(bench, 2_000), singles(bench, 2_000), singles(bench, 2_000)};
    Arrays.sort(rounds);
    bench.report("single_async_jobs_per_s", rounds[1]);
  }

  private static double singles(Bench bench, int each) throws Exception {
    JobQueue queue = bench.producer.queue("q");
    Callable<Long> producer =
        () ->
            IntStream.range(0, each)
                .mapToObj(i -> queue.async(NOOP, ARGS))
                .filter(job -> !job.existing())
                .count();
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      long start = System.nanoTime();
      long confirmed = 0;
      for (Future<Long> thread : threads.invokeAll(Collections.nCopies(THREADS, producer))) {
        confirmed += thread.get();
      }
      return Bench.perSecond(confirmed, start);
    } finally {
      threads.shutdown();
    }
  }

  /** Each size is sent in awaited requests of about 1 MB. */
  static void payloads(Bench bench) throws InterruptedException {
    for (int kilobytes : List.of(1, 100, 1_000)) {
      String queue = "q" + kilobytes;
      List<String> batch =
          Collections.nCopies(1_000 / kilobytes, "x".repeat(1_000 * kilobytes - 2));
      int requests = 200;
      Runnable producing =
          () ->
              IntStream.range(0, requests)
                  .forEach(
                      i -> {
                        var unused = bench.producer.queue(queue).asyncAll(NOOP, batch);
                      });
      bench.rate(queue, requests * batch.size(), producing);
      bench.report(
          "args_" + kilobytes + "_kb_jobs_per_s",
          bench.rate(queue, requests * batch.size(), producing));
    }
  }

  static void openLoop(Bench bench) throws InterruptedException {
    openLoop(bench, "warm-up", 25);
    bench.report("open_loop_5000_per_s", openLoop(bench, "q", 15));
  }

  /** From when each job was due to be sent until its handler starts, so a stall counts in full. */
  private static Histogram openLoop(Bench bench, String queue, int seconds)
      throws InterruptedException {
    var micros = new ConcurrentHistogram(3);
    int jobs = seconds * OPEN_LOOP_RATE;
    var handled = new CountDownLatch(jobs);
    Consumer<String> handler =
        args -> {
          micros.recordValue(Bench.since(Long.parseLong(args.strip())).toNanos() / 1_000);
          handled.countDown();
        };
    try (var pool = bench.work(queue, handler)) {
      pool.awaitReady(Bench.PATIENCE);
      long start = System.nanoTime();
      for (int i = 0; i < jobs; i++) {
        long due = start + i * 1_000_000_000L / OPEN_LOOP_RATE;
        while (System.nanoTime() < due) {
          LockSupport.parkNanos(due - System.nanoTime());
        }
        var unused = bench.producer.queue(queue).asyncFuture(NOOP, due + " ".repeat(85));
      }
      Bench.await(handled);
    }
    return micros;
  }
}
