package dev.casaba.worker;

import dev.casaba.v1.Result;

/**
 * An answer other than success, made by one of the verbs of {@link JobContext}. The verb has
 * already answered the job; throwing this only leaves the handler, and keeps the slot's state.
 */
public final class Nack extends RuntimeException {
  private final Result forTheRest;
  private final Answer answer;

  Nack(Result verdict) {
    this(verdict, verdict);
  }

  Nack(Result verdict, Result forTheRest) {
    super(verdict.getVerdictCase().name(), null, false, false);
    this.forTheRest = forTheRest;
    this.answer = Answer.valueOf(verdict.getVerdictCase().name());
  }

  /** The answer for the jobs that have none yet, such as the others of a chunk. */
  Result verdict() {
    return forTheRest;
  }

  /** Which answer it stands for. */
  public Answer answer() {
    return answer;
  }
}
