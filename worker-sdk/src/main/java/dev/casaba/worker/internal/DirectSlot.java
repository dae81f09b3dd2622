package dev.casaba.worker.internal;

import dev.casaba.v1.Delivery;
import dev.casaba.v1.LogReport;
import dev.casaba.v1.Progress;
import dev.casaba.v1.Result;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One slot of a worker, with no pool or stream: it runs deliveries on the thread that asks. */
public interface DirectSlot extends AutoCloseable {
  /**
   * What came of a delivery.
   *
   * @param verdict has the delivery's token
   * @param error what the handler, an interceptor or the codec of the arguments threw
   */
  record Ran(
      Delivery delivery,
      Result verdict,
      @Nullable Throwable error,
      List<Progress> progress,
      List<LogReport> logs) {}

  /** How many jobs its largest chunk takes. */
  int capacity();

  /**
   * Runs the deliveries, after init if there is no state. A chunk waits for no more jobs.
   *
   * @param values the queue's settings map
   * @throws IllegalStateException if init fails
   */
  List<Ran> run(List<Delivery> deliveries, Map<String, String> values);

  /** Closes the state. */
  @Override
  void close();
}
