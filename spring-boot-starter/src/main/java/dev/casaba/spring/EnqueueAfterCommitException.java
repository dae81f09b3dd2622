package dev.casaba.spring;

/**
 * The transaction has committed, but jobs that were to be sent after it were not enqueued. Its
 * cause is the first failure.
 */
public final class EnqueueAfterCommitException extends RuntimeException {
  /** Counts a batch as one enqueue. */
  public EnqueueAfterCommitException(int enqueues, RuntimeException cause) {
    super(
        "the transaction has committed, but "
            + enqueues
            + " of its enqueues failed: "
            + cause.getMessage(),
        cause);
  }
}
