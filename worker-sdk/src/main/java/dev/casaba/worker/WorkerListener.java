package dev.casaba.worker;

import java.time.Duration;
import java.util.Map;

/**
 * Hears of a pool's life. The two job events come on the job's thread, so keep them quick. The rest
 * come in order on one other thread. What a listener throws is logged and changes nothing.
 */
public interface WorkerListener {
  /** A server welcomed the pool, at first or after a break. Operators see it under this id. */
  default void connected(String workerId) {}

  /** The stream broke. Running jobs go on while the pool reconnects. */
  default void disconnected(Throwable cause) {}

  /** The queue's values, when they are first known and whenever they change. */
  default void valuesChanged(Map<String, String> values) {}

  /** The number of slots was set: at the start, by the program or by an operator. */
  default void resized(int slots) {}

  /** A slot's init succeeded. */
  default void slotReady() {}

  /** A slot's init failed, for the {@code failures}th time in a row. */
  default void initFailed(Throwable error, int failures) {}

  /** A job is about to be handled. */
  default void jobStarted(JobContext<?> job) {}

  /** A job's handler and hooks have ended. The server does not have the answer yet. */
  default void jobEnded(JobContext<?> job, Answer answer, Duration took) {}

  /** The pool has stopped. */
  default void stopped() {}
}
