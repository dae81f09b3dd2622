package dev.casaba.worker;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Moves the outbox onto whichever stream is open. */
final class Writer {

  private final AtomicBoolean flushQueued = new AtomicBoolean();
  private final AtomicBoolean gathering = new AtomicBoolean();
  private final Timer thread;

  private volatile @Nullable WorkStream stream;

  Writer(Timer thread) {
    this.thread = thread;
  }

  void writeTo(WorkStream stream) {
    this.stream = stream;
  }

  /** Flushes on this thread, which is quickest when nothing more is about to come. */
  void flush() {
    WorkStream open = stream;
    if (open != null) {
      open.flush();
    }
  }

  /** Flushes on the pool's thread. Whatever comes before that wakes shares the message. */
  void flushSoon() {
    flushOn(thread, flushQueued);
  }

  /** Leaves the flush to an answer that is about to come, and makes it if that is late. */
  void flushWithTheRest() {
    flushOn(Ticker::atNextTick, gathering);
  }

  private void flushOn(Executor executor, AtomicBoolean queued) {
    if (!queued.getAndSet(true)) {
      executor.execute(
          () -> {
            queued.set(false);
            flush();
          });
    }
  }
}
