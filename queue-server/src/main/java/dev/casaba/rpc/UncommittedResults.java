package dev.casaba.rpc;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One worker's results between their arrival and their commit. While all workers together have too
 * many, one that has any is not read from.
 */
final class UncommittedResults {
  private static final long LIMIT = Runtime.getRuntime().maxMemory() / 16;

  /** A message, which is committed once so many of the stream's results are. */
  private record Entry(long results, long weight, Runnable release) {}

  private final AtomicLong ofAllWorkers;
  private final Runnable readNext;
  private final Queue<Entry> entries = new ArrayDeque<>();
  private long received;
  private boolean isReadPutOff;
  private boolean closed;

  UncommittedResults(AtomicLong ofAllWorkers, Runnable readNext) {
    this.ofAllWorkers = ofAllWorkers;
    this.readNext = readNext;
  }

  /** Notes a message with results, and runs {@code release} when it has left the heap. */
  synchronized void add(int results, long weight, Runnable release) {
    if (closed) {
      release.run();
      return;
    }
    received += results;
    entries.add(new Entry(received, weight, release));
    ofAllWorkers.addAndGet(weight);
  }

  /** Lets the next message in, now or once this worker's results are committed. */
  void readNext() {
    synchronized (this) {
      isReadPutOff = !entries.isEmpty() && ofAllWorkers.get() >= LIMIT;
      if (isReadPutOff) {
        return;
      }
    }
    readNext.run();
  }

  /** Whether the worker's silence may be the server's doing. */
  synchronized boolean isWaitingForCommit() {
    return !entries.isEmpty();
  }

  void confirm(long results) {
    synchronized (this) {
      while (!entries.isEmpty() && entries.element().results() <= results) {
        Entry committed = entries.remove();
        ofAllWorkers.addAndGet(-committed.weight());
        committed.release().run();
      }
      if (!isReadPutOff || !entries.isEmpty()) {
        return;
      }
      isReadPutOff = false;
    }
    readNext.run();
  }

  void close() {
    synchronized (this) {
      closed = true;
      isReadPutOff = false;
    }
    confirm(Long.MAX_VALUE);
  }
}
