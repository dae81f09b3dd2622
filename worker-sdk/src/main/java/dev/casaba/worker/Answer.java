package dev.casaba.worker;

/** What a worker told the server about a job. A later release may add constants. */
public enum Answer {
  /** The job succeeded. */
  ACK,
  /** The handler threw, the arguments did not decode, or {@link JobContext#fail} was called. */
  FAIL,
  /** See {@link JobContext#retryNow} and {@link JobContext#retryAfter}. */
  RETRY,
  /** See {@link JobContext#giveUp}. */
  GIVE_UP,
  /** See {@link JobContext#move}. */
  MOVE,
  /** See {@link JobContext#snooze}. */
  SNOOZE,
  /** See {@link JobContext#cancel}. */
  CANCEL,
  /** See {@link JobContext#release}. Also for a run that was cancelled before its handler ended. */
  RELEASE,
  /** The result was over 3 MiB or did not encode. The job fails, and is not retried. */
  BAD_RESULT
}
