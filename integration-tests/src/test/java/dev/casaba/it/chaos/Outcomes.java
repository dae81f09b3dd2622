package dev.casaba.it.chaos;

import static dev.casaba.v1.JobState.JOB_STATE_CANCELLED;
import static dev.casaba.v1.JobState.JOB_STATE_FAILED;
import static dev.casaba.v1.JobState.JOB_STATE_SUCCEEDED;

import dev.casaba.it.chaos.Event.Effect;
import dev.casaba.it.chaos.Event.Ending;
import dev.casaba.it.chaos.Event.Fate;
import dev.casaba.it.chaos.Event.Ordered;
import dev.casaba.it.chaos.Event.Verb;
import dev.casaba.v1.JobState;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Checks how jobs ended. */
final class Outcomes {
  private static final Set<JobState> FINAL =
      Set.of(JOB_STATE_SUCCEEDED, JOB_STATE_FAILED, JOB_STATE_CANCELLED);

  private Outcomes() {}

  static void noJobIsLost(History history, Consumer<String> report) {
    for (Story job : history.jobs()) {
      if (job.row() == null && job.mayHaveHad(Verb.DELETE)) {
        // How many may be gone is for BulkVerbs to judge.
        continue;
      }
      if (job.row() == null || job.row().serial() != job.plan().serial()) {
        report.accept("a confirmed job is not in the store: " + job);
      } else if (!FINAL.contains(job.row().fate().state())) {
        report.accept("a confirmed job never ended: " + job);
      } else if (job.yields().stream().anyMatch(fate -> !FINAL.contains(fate.state()))) {
        report.accept("a yield did not find a confirmed job: " + job);
      }
    }
  }

  static void allSawOneOutcome(History history, Consumer<String> report) {
    for (Story job : history.jobs()) {
      List<Fate> fates = fates(job).distinct().toList();
      if (fates.stream().map(Fate::generation).distinct().count() < fates.size()) {
        report.accept("one generation has two outcomes: " + job);
      } else if (fates.stream().anyMatch(fate -> fate.generation() > job.generations())) {
        report.accept("a yield saw a generation that the store has not reached: " + job);
      } else if (job.generations() > 1 + job.orders(Verb.MOVE, Verb.RETRY).count()) {
        report.accept("a generation began that nobody asked for: " + job);
      }
    }
  }

  static void eachHasItsCause(History history, Consumer<String> report) {
    for (Story job : history.jobs()) {
      if (!fates(job).allMatch(fate -> hasCause(history, job, fate))) {
        report.accept("no worker or operator gave this outcome: " + job);
      } else if (job.decidingRun().filter(run -> isOvertaken(job, run)).isPresent()) {
        report.accept("the answer to a stale delivery was taken: " + job);
      }
    }
  }

  /** What an operator was told is done, stays done. */
  static void ordersHold(History history, Consumer<String> report) {
    for (Story job : history.jobs()) {
      for (Ordered order : job.orders()) {
        if (order.effect() == Effect.DONE && job.row() != null && !holds(order, job)) {
          report.accept("a confirmed " + order.verb() + " was undone: " + job);
        }
      }
    }
  }

  private static boolean holds(Ordered order, Story job) {
    if (order.verb() == Verb.CANCEL || order.verb() == Verb.FORCE_CANCEL) {
      return job.endedAs(JOB_STATE_CANCELLED) || job.generations() > 1;
    }
    return job.generations() >= order.generation()
        && (order.verb() != Verb.MOVE || job.row().queue().equals(Rules.SIDE));
  }

  private static boolean hasCause(History history, Story job, Fate fate) {
    if (fate.state() == JOB_STATE_CANCELLED) {
      Story parent = history.job(job.plan().parent());
      return job.mayHaveHad(Verb.CANCEL, Verb.FORCE_CANCEL)
          || (parent != null && !parent.endedAs(JOB_STATE_SUCCEEDED));
    }
    Ending needed = fate.state() == JOB_STATE_SUCCEEDED ? Ending.ACKED : Ending.FAILED;
    return job.runBehind(fate).filter(run -> run.endedAs(needed) && run.isFinal()).isPresent();
  }

  private static boolean isOvertaken(Story job, Run run) {
    return job.runs().stream().anyMatch(other -> other.number() > run.number());
  }

  /** Every final outcome that a yield or the store showed. */
  private static Stream<Fate> fates(Story job) {
    return Stream.concat(
            job.yields().stream(), Stream.ofNullable(job.row()).map(Event.Stored::fate))
        .filter(fate -> FINAL.contains(fate.state()));
  }
}
