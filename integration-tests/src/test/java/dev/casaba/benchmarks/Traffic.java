package dev.casaba.benchmarks;

import static dev.casaba.benchmarks.Bench.NOOP;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/** Jobs that come at a fixed rate, whether or not the server keeps up. */
final class Traffic {

  private static final int OPEN_LOOP_RATE = 5_000;

  private Traffic() {}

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
