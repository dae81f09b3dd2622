package dev.casaba.web;

import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Bounds the memory of the large bodies that are being read or answered. They take turns. For the
 * network's thread.
 */
final class BodyBudget {
  private final long limit;
  private final Queue<Share> waiting = new ArrayDeque<>();
  private long used;

  /** Room for one body. */
  final class Share {
    private final long bytes;
    private final Runnable granted;
    private boolean isGranted;

    private Share(long bytes, Runnable granted) {
      this.bytes = bytes;
      this.granted = granted;
    }

    boolean isGranted() {
      return isGranted;
    }

    /** Safe to repeat. */
    void release() {
      if (isGranted) {
        isGranted = false;
        used -= bytes;
      } else {
        waiting.remove(this);
      }
      grant();
    }
  }

  BodyBudget(long limit) {
    this.limit = limit;
  }

  /** The callback may run before this returns. */
  Share request(long bytes, Runnable granted) {
    var share = new Share(bytes, granted);
    waiting.add(share);
    grant();
    return share;
  }

  private void grant() {
    while (!waiting.isEmpty() && (used == 0 || used + waiting.element().bytes <= limit)) {
      Share next = waiting.remove();
      used += next.bytes;
      next.isGranted = true;
      next.granted.run();
    }
  }
}
