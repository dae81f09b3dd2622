package dev.casaba.it.chaos;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.casaba.it.chaos.Event.Confirmed;
import dev.casaba.it.chaos.Event.Effect;
import dev.casaba.it.chaos.Event.Verb;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a run amounted to. */
final class Totals {
  static final String UNANSWERED = "requests repeated for want of an answer";
  static final String LOST_WORKER = "reruns after " + Reruns.Cause.WORKER_LOST;
  static final String LARGE_ON_SLOW_LINK = "large jobs on a slow link";
  static final String DELAYED_OVER_STEP_BACK = "delays across a step back";
  static final String DELAYED_OVER_STEP_FORWARD = "delays across a step forward";

  private Totals() {}

  static String jobs(History history) {
    return tally(history.jobs().stream().map(job -> kindOf(job.plan())));
  }

  static String faults(History history) {
    return tally(history.all(Event.Struck.class).map(blow -> blow.fault().name()));
  }

  /** How often each thing happened without which a check would have had nothing to judge. */
  static Map<String, Long> exercised(History history) {
    Map<String, Long> seen = new LinkedHashMap<>();
    seen.put("yields", history.all(Event.Yielded.class).count());
    seen.put(UNANSWERED, unansweredRequests(history));
    seen.put("requests answered twice", answeredTwice(history));
    seen.put("steps", history.all(Event.StepBegan.class).count());
    seen.put("name conflicts", nameConflicts(history));
    List<Reruns.Cause> causes =
        history.jobs().stream().flatMap(job -> Reruns.causes(history, job)).toList();
    for (Reruns.Cause cause : Reruns.Cause.values()) {
      String why = cause == Reruns.Cause.NONE ? "MOVE or RETRY" : cause.name();
      seen.put("reruns after " + why, causes.stream().filter(cause::equals).count());
    }
    for (Verb verb : Verb.values()) {
      if (verb != Verb.DELETE) {
        seen.put(verb.name(), done(history, verb));
      }
    }
    for (Verb verb : BulkOperator.VERBS) {
      seen.put("jobs changed by a bulk " + verb, changedInBulk(history, verb));
    }
    seen.put(LARGE_ON_SLOW_LINK, largeOnSlowLinks(history));
    seen.put(DELAYED_OVER_STEP_BACK, delayedOverSteps(history, -1));
    seen.put(DELAYED_OVER_STEP_FORWARD, delayedOverSteps(history, 1));
    seen.put("jobs held by a suspension", heldBack(history));
    seen.put("runs in key order", (long) Turns.validRuns(history, Rules.ORDERED).size());
    seen.put(
        "starts at the limit",
        startsAt(Rules.MAX_RUNNING, List.of(Turns.validRuns(history, Rules.LIMITED))));
    seen.put(
        "starts at a key's limit",
        startsAt(Rules.MAX_RUNNING_PER_KEY, Turns.byKey(history, Rules.LIMITED)));
    seen.put("censuses", history.all(Event.Counted.class).count());
    return seen;
  }

  static Set<String> missing(History history) {
    Map<String, Long> seen = exercised(history);
    seen.values().removeIf(count -> count > 0);
    return seen.keySet();
  }

  private static long changedInBulk(History history, Verb verb) {
    return history
        .all(Event.BulkOrdered.class)
        .filter(order -> order.verb() == verb && order.tally() != null)
        .mapToLong(order -> order.tally().changed())
        .sum();
  }

  private static long largeOnSlowLinks(History history) {
    List<Event.Struck> slowings =
        history.all(Event.Struck.class).filter(blow -> blow.fault() == Fault.SLOW_WORKER).toList();
    return history.jobs().stream()
        .filter(job -> job.plan().args().bytes() >= Rules.LARGE_BYTES)
        .flatMap(job -> job.runs().stream())
        .filter(run -> slowings.stream().anyMatch(blow -> beganDuring(run, blow)))
        .count();
  }

  private static boolean beganDuring(Run run, Event.Struck blow) {
    return blow.target().equals(run.began().worker())
        && blow.from() < run.start()
        && run.start() < blow.to();
  }

  private static long delayedOverSteps(History history, int direction) {
    return history
        .all(Event.Stepped.class)
        .filter(step -> Long.signum(step.seconds()) == direction)
        .flatMap(step -> history.jobs().stream().filter(job -> wasDelayedOver(job, step)))
        .count();
  }

  private static boolean wasDelayedOver(Story job, Event.Stepped step) {
    return job.confirmed() < step.from()
        && step.to() < job.sent() + Duration.ofMillis(job.plan().delayMillis()).toNanos();
  }

  private static long unansweredRequests(History history) {
    return history.all(Event.Unanswered.class).distinct().count();
  }

  private static long answeredTwice(History history) {
    return history.by(Confirmed.class, Confirmed::request).values().stream()
        .filter(answers -> answers.size() > 1)
        .count();
  }

  private static long nameConflicts(History history) {
    return history
        .all(Confirmed.class)
        .flatMap(answer -> answer.receipts().stream())
        .filter(Event.Receipt::existing)
        .count();
  }

  private static long done(History history, Verb verb) {
    return history
        .all(Event.Ordered.class)
        .filter(order -> order.verb() == verb && order.effect() == Effect.DONE)
        .count();
  }

  private static long heldBack(History history) {
    return Waiting.suspensions(history).stream()
        .flatMap(suspension -> history.jobs().stream().filter(suspension::heldBack))
        .count();
  }

  private static long startsAt(int limit, Iterable<List<Run>> groups) {
    var starts = new ArrayList<String>();
    groups.forEach(runs -> Turns.mostAtOnce(runs, limit - 1, starts::add));
    return starts.size();
  }

  private static String kindOf(Plan plan) {
    if (!plan.tag().isEmpty()) {
      return "bulk";
    } else if (plan.args().bytes() > 0) {
      return "large";
    } else if (plan.delayMillis() > 0) {
      return "delayed";
    } else if (!plan.key().isEmpty()) {
      return plan.queue();
    } else if (!plan.name().isEmpty()) {
      return "named";
    } else if (plan.parent() != Plan.NO_PARENT) {
      return "dependent";
    }
    return plan.args().millis() > 0 ? "long" : "plain";
  }

  private static String tally(Stream<String> kinds) {
    Map<String, Long> counts = kinds.collect(groupingBy(kind -> kind, TreeMap::new, counting()));
    return counts.values().stream().mapToLong(Long::longValue).sum() + " " + counts;
  }
}
