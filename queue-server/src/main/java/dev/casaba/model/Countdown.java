package dev.casaba.model;

import java.time.Duration;
import java.time.Instant;

/** A wait that was given as a length, rather than as a time on the clock. */
public record Countdown(Instant start, Duration length) {
  public Instant end() {
    return start.plus(length);
  }
}
