package dev.casaba.it.chaos;

import dev.casaba.v1.JobState;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A line of a journal. Times come from {@link System#nanoTime}, which on Linux is one clock for all
 * processes.
 */
sealed interface Event {
  // Clients

  /** Written once, before the request is first sent. */
  record Sent(String request, long at, List<Plan> plans) implements Event {}

  /** An answer to a request, with a receipt for each plan. A repeat adds another. */
  record Confirmed(String request, long at, List<Receipt> receipts) implements Event {}

  /** With {@code existing}, the job is not the plan's own but the holder of its name. */
  record Receipt(String job, boolean existing) {}

  /** The client does not know whether the request took effect, and will repeat it. */
  record Unanswered(String request) implements Event {}

  /** A yield's answer, other than that the job is pending. */
  record Yielded(String job, Fate fate) implements Event {}

  /**
   * How a generation of a job ended.
   *
   * @param state unspecified for a job that was not found
   * @param word the result, or the message of the failure; otherwise empty
   */
  record Fate(JobState state, int generation, String word) {}

  // The operator

  /**
   * One attempt at a verb.
   *
   * @param target a job, or a queue
   * @param generation the job's, as a move or a retry answered; otherwise 0
   */
  record Ordered(Verb verb, String target, long sent, long answered, Effect effect, int generation)
      implements Event {}

  /**
   * A verb for all the jobs that a filter matches.
   *
   * @param tally null if some page went unanswered
   */
  record BulkOrdered(Verb verb, List<String> jobs, long sent, long answered, Tally tally)
      implements Event {
    /** What it means for each job: the tally does not say which were changed. */
    Stream<Ordered> forEachJob() {
      Effect effect = tally != null && tally.changed() == 0 ? Effect.REFUSED : Effect.UNKNOWN;
      return jobs.stream().map(job -> new Ordered(verb, job, sent, answered, effect, 0));
    }
  }

  record Tally(long changed, long skipped) {}

  enum Verb {
    CANCEL,
    FORCE_CANCEL,
    MOVE,
    RETRY,
    DELETE,
    SUSPEND,
    RESUME
  }

  enum Effect {
    DONE,
    REFUSED,
    UNKNOWN
  }

  // Workers

  /** Written before the handler does anything. */
  record Began(String worker, String queue, String job, long serial, int run, int attempt, long at)
      implements Event {}

  /** Written before the server is told. */
  record Ended(String worker, String job, int run, Ending ending, long at) implements Event {}

  enum Ending {
    ACKED,
    FAILED,
    /** By the handler's own choice: a release or a snooze. */
    HANDED_BACK,
    /** The pool cancelled the run. */
    INTERRUPTED
  }

  record Connected(String worker, String queue, String session, long at) implements Event {}

  record Disconnected(String worker, String queue, long at) implements Event {}

  /** A server ended the pool's stream, and said that it had heard nothing for a lease. */
  record TakenForDead(String worker, String queue, long at) implements Event {}

  /** The worker's JVM stood still, whether it was stopped or starved. */
  record Paused(String worker, long from, long to) implements Event {}

  // Jobs with steps

  /** Written as a step's body begins. */
  record StepBegan(String job, String step, int run) implements Event {}

  /** What the servers said of such a job after the run. */
  record FlowEnded(String job, String result, Map<String, Integer> recordedByRun, long children)
      implements Event {}

  // The nemesis

  record Struck(Fault fault, String target, long from, long to) implements Event {}

  /** The store's clock jumped by so many seconds, at some moment between the two times. */
  record Stepped(long seconds, long from, long to) implements Event {}

  /** Jobs from "before" or "after" a step back of hours that did not end within minutes. */
  record Held(String when, Set<String> jobs) implements Event {}

  // The store, read without a server

  /** The counters and the numbers of rows, by queue and state, in one snapshot. */
  record Counted(Map<String, Long> counters, Map<String, Long> rows) implements Event {}

  /** A job's row after the run. */
  record Stored(String job, long serial, String queue, Fate fate) implements Event {}

  /** What {@code casaba check} said after the run. */
  record Checked(int status, String output) implements Event {}
}
