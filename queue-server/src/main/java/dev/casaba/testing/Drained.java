package dev.casaba.testing;

import java.util.Collections;
import java.util.List;
import java.util.Map;

/** The runs of one {@link TestServer#drain}. A job that ran twice is counted twice. Immutable. */
public final class Drained {
  private final Map<RunOutcome, Integer> counts;
  private final List<Throwable> errors;

  Drained(Map<RunOutcome, Integer> counts, List<Throwable> errors) {
    this.counts = Collections.unmodifiableMap(counts);
    this.errors = List.copyOf(errors);
  }

  /** How many runs had each outcome. One that none had is left out. */
  public Map<RunOutcome, Integer> counts() {
    return counts;
  }

  /** How many runs had this outcome. */
  public int count(RunOutcome outcome) {
    return counts.getOrDefault(outcome, 0);
  }

  /** What handlers threw, apart from nacks, and why arguments did not decode, in order. */
  public List<Throwable> errors() {
    return errors;
  }

  @Override
  public String toString() {
    return errors.isEmpty() ? counts.toString() : counts + ", with errors " + errors;
  }
}
