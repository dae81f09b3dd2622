package dev.casaba.it.chaos;

import dev.casaba.it.chaos.Event.Effect;
import dev.casaba.it.chaos.Event.Ending;
import dev.casaba.it.chaos.Event.Fate;
import dev.casaba.it.chaos.Event.Receipt;
import dev.casaba.it.chaos.Event.Verb;
import dev.casaba.v1.JobState;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A history that a test makes up. Times are in seconds, and job n has the id "job-n". */
final class Forgery {
  static final String A = "worker-a";
  static final String B = "worker-b";

  private final List<Event> events = new ArrayList<>();

  static Plan plan(long serial, String queue) {
    return Plan.of(new Plan.Args(serial, Plan.Script.SUCCEED, 0, 0), queue, 5);
  }

  static String id(Plan plan) {
    return "job-" + plan.serial();
  }

  static Fate succeeded(Plan plan, int generation, int run) {
    return new Fate(JobState.JOB_STATE_SUCCEEDED, generation, plan.args().word(run));
  }

  static long at(double seconds) {
    return (long) (seconds * 1e9);
  }

  void add(Event event) {
    events.add(event);
  }

  void enqueue(Plan plan, double time) {
    add(new Event.Sent(id(plan), at(time), List.of(plan)));
    confirm(plan, new Receipt(id(plan), false), time);
  }

  void confirm(Plan plan, Receipt receipt, double time) {
    add(new Event.Confirmed(id(plan), at(time), List.of(receipt)));
  }

  void begin(String worker, Plan plan, int run, int attempt, double time) {
    add(new Event.Began(worker, plan.queue(), id(plan), plan.serial(), run, attempt, at(time)));
  }

  /** A run of the first attempt. */
  void run(String worker, Plan plan, int run, double from, double to, Ending ending) {
    begin(worker, plan, run, 1, from);
    add(new Event.Ended(worker, id(plan), run, ending, at(to)));
  }

  void store(Plan plan, Fate fate) {
    add(new Event.Stored(id(plan), plan.serial(), plan.queue(), fate));
  }

  /** A whole life with nothing wrong in it. */
  void succeed(Plan plan, double enqueued, double from, double to) {
    enqueue(plan, enqueued);
    run(A, plan, 1, from, to, Ending.ACKED);
    store(plan, succeeded(plan, 1, 1));
  }

  void order(Verb verb, String target, Effect effect, double time) {
    add(new Event.Ordered(verb, target, at(time), at(time), effect, 0));
  }

  /** Worker A loses its stream for a while, and with it its session. */
  void loseSession(String queue, double from, double to) {
    add(new Event.Connected(A, queue, "first", at(0)));
    add(new Event.Disconnected(A, queue, at(from)));
    add(new Event.Connected(A, queue, "second", at(to)));
  }

  Set<Checker.Property> broken() {
    return Checker.violations(new History(events)).keySet();
  }
}
