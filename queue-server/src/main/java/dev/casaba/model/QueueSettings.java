package dev.casaba.model;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything about a queue that an operator can set. */
public record QueueSettings(
    FailureMode failureMode,
    DispatchOrder dispatcher,
    @Nullable Duration timeout,
    Retention succeededRetention,
    Retention failedRetention,
    Retention cancelledRetention,
    QueueLimits limits,
    Map<String, String> values) {

  public static final QueueSettings DEFAULT =
      new QueueSettings(
          FailureMode.DEFAULT,
          DispatchOrder.ROUND_ROBIN,
          null,
          Retention.SHORT,
          Retention.LONG,
          Retention.LONG,
          QueueLimits.NONE,
          Map.of());

  public Retention retention(JobState state) {
    return switch (state) {
      case SUCCEEDED -> succeededRetention;
      case FAILED -> failedRetention;
      case CANCELLED -> cancelledRetention;
      default -> throw new IllegalArgumentException(state + " jobs are never pruned");
    };
  }

  /** Refuses settings that contradict each other. */
  public QueueSettings requireConsistent() {
    if (limits.ordered() && limits.maxRunningPerKey() > 1) {
      throw Refusal.Reason.INVALID.refusal(
          "an ordered queue runs one job of a key at a time, so max_running_per_key cannot be %d",
          limits.maxRunningPerKey());
    }
    if (limits.blockKeyOnFailure() && !limits.ordered()) {
      throw Refusal.Reason.INVALID.refusal("block_key_on_failure needs an ordered queue");
    }
    if (limits.blockKeyOnFailure() && failureMode.exhaustedQueue() != null) {
      throw Refusal.Reason.INVALID.refusal(
          "block_key_on_failure keeps a failed job in place, so it cannot go with dead_letter_queue or move_to_queue");
    }
    return this;
  }
}
