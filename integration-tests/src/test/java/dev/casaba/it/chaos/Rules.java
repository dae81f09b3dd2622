package dev.casaba.it.chaos;

import java.time.Duration;
import java.util.List;

/** The settings that the run gives its servers and queues, and that the checker holds them to. */
final class Rules {
  static final Duration LEASE = Duration.ofSeconds(3);
  static final int MAX_ATTEMPTS = 2;

  static final String PLAIN = "plain";

  /** Has the jobs that outlast a lease, and those that the operator moves. */
  static final String SIDE = "side";

  static final String ORDERED = "ordered";
  static final String LIMITED = "limited";
  static final List<String> QUEUES = List.of(PLAIN, SIDE, ORDERED, LIMITED);

  /** On {@link #LIMITED}, as is the next. */
  static final int MAX_RUNNING = 5;

  static final int MAX_RUNNING_PER_KEY = 2;

  static final int SLOW_BYTES_PER_SECOND = 256 * 1024;

  /** Takes longer than a lease on a slow link. */
  static final int LARGE_BYTES = 1024 * 1024;

  private Rules() {}
}
