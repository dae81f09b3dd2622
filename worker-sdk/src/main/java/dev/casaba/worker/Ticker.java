package dev.casaba.worker;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs brief tasks within a millisecond, on one thread for all pools. A pool's own timer would be
 * woken twice for each task, which costs more than a short job.
 */
final class Ticker {
  private static final Queue<Runnable> DUE = new ConcurrentLinkedQueue<>();
  private static final AtomicBoolean SET = new AtomicBoolean();
  private static final ScheduledThreadPoolExecutor THREAD =
      new ScheduledThreadPoolExecutor(1, Threads.daemons("casaba-ticker-"));

  static {
    THREAD.setKeepAliveTime(1, TimeUnit.SECONDS);
    THREAD.allowCoreThreadTimeOut(true);
  }

  private Ticker() {}

  static void atNextTick(Runnable task) {
    DUE.add(task);
    if (!SET.getAndSet(true)) {
      var unused = THREAD.schedule(Ticker::tick, 1, TimeUnit.MILLISECONDS);
    }
  }

  private static void tick() {
    SET.set(false);
    for (int left = DUE.size(); left > 0; left--) {
      Timer.runLogged(DUE.remove());
    }
  }
}
