package dev.casaba.it.chaos;

import static dev.casaba.v1.JobState.JOB_STATE_SUCCEEDED;
import static java.util.Comparator.comparingLong;

import dev.casaba.it.chaos.Event.Effect;
import dev.casaba.it.chaos.Event.Ordered;
import dev.casaba.it.chaos.Event.Stepped;
import dev.casaba.it.chaos.Event.Verb;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Checks that jobs waited for their time, their dependencies and their queue. */
final class Waiting {
  /** Delays go by the store's wall clock, which may be slewed against the journals' clock. */
  private static final Duration CLOCK_DRIFT = Duration.ofMillis(5);

  /** How long a call that got no answer may wait in a server, and still take effect. */
  private static final Duration LONGEST_LIMBO = Duration.ofSeconds(30);

  /** A time in which the queue was surely suspended. */
  record Suspension(String queue, long from, long to) {
    boolean heldBack(Story job) {
      return job.sent() > from && job.confirmed() < to && job.plan().queue().equals(queue);
    }
  }

  private Waiting() {}

  static void nothingRunsEarly(History history, Consumer<String> report) {
    List<Stepped> steps = history.all(Stepped.class).toList();
    for (Story job : history.jobs()) {
      long due =
          job.sent() + Duration.ofMillis(job.plan().delayMillis()).minus(CLOCK_DRIFT).toNanos();
      if (job.runs().stream().anyMatch(run -> run.start() + gained(steps, job, run) < due)
          && job.generations() == 1
          && !job.mayHaveHad(Verb.RETRY)) {
        report.accept("a job ran before it was due: " + job);
      }
    }
  }

  /** A delay may end early by as much as the clock was put forward during it, and no more. */
  private static long gained(List<Stepped> steps, Story job, Run run) {
    return steps.stream()
        .filter(step -> step.seconds() > 0 && step.to() > job.sent() && step.from() < run.start())
        .mapToLong(step -> Duration.ofSeconds(step.seconds()).toNanos())
        .sum();
  }

  static void nothingWaitsForTheClock(History history, Consumer<String> report) {
    history
        .all(Event.Held.class)
        .forEach(
            held ->
                report.accept(
                    "%d jobs from %s a step back waited for the clock, such as %s"
                        .formatted(
                            held.jobs().size(), held.when(), held.jobs().iterator().next())));
  }

  static void dependantsWait(History history, Consumer<String> report) {
    for (Story job : history.jobs()) {
      Story parent = history.job(job.plan().parent());
      if (parent != null) {
        long succeeded =
            parent
                .decidingRun()
                .filter(run -> parent.endedAs(JOB_STATE_SUCCEEDED))
                .map(Run::end)
                .orElse(Long.MAX_VALUE);
        if (job.runs().stream().anyMatch(run -> run.start() < succeeded)) {
          report.accept("a job ran before its dependency succeeded: " + job + " after " + parent);
        }
      }
    }
  }

  /** A job that came during a suspension cannot have been claimed before it. */
  static void suspendedQueuesDeliverNothing(History history, Consumer<String> report) {
    for (Suspension suspension : suspensions(history)) {
      history.jobs().stream()
          .filter(job -> job.sent() > suspension.from() && job.sent() < suspension.to())
          .flatMap(job -> job.runs().stream())
          .filter(run -> run.began().queue().equals(suspension.queue()))
          .filter(run -> run.start() < suspension.to())
          .forEach(run -> report.accept(run + " began during " + suspension));
    }
  }

  static List<Suspension> suspensions(History history) {
    var found = new ArrayList<Suspension>();
    for (String queue : Rules.QUEUES) {
      long inDoubtUntil = Long.MIN_VALUE;
      Ordered last = null;
      for (Ordered order : ordersOn(history, queue)) {
        if (last != null
            && last.verb() == Verb.SUSPEND
            && last.effect() == Effect.DONE
            && last.sent() > inDoubtUntil) {
          found.add(new Suspension(queue, last.answered(), order.sent()));
        }
        if (order.verb() == Verb.RESUME && order.effect() == Effect.UNKNOWN) {
          inDoubtUntil = order.answered() + LONGEST_LIMBO.toNanos();
        }
        last = order;
      }
    }
    return found;
  }

  private static List<Ordered> ordersOn(History history, String queue) {
    return history
        .all(Ordered.class)
        .filter(order -> order.target().equals(queue))
        .sorted(comparingLong(Ordered::sent))
        .toList();
  }
}
