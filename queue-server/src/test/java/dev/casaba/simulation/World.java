package dev.casaba.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.FormatMethod;
import dev.casaba.support.ManualClock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;

/** Time, chance and the choice of what happens next. Everything runs on the caller's thread. */
final class World implements InstantSource {
  /** Something that does one thing at a time. */
  abstract static class Actor {
    private boolean busy;

    /** When it next has something to do; {@link Long#MAX_VALUE} for never. */
    abstract long dueAt();

    abstract void act();

    /** One that waits for commits cannot run inside a transaction, which could not end first. */
    boolean waitsForCommits() {
      return false;
    }
  }

  /** Tasks in the order of their times. */
  class Mailbox extends Actor {
    private record Task(long at, long number, Runnable work) {}

    private final PriorityQueue<Task> tasks =
        new PriorityQueue<>(Comparator.comparingLong(Task::at).thenComparingLong(Task::number));
    private long pausedUntil;

    Mailbox() {
      actors.add(this);
    }

    /** Returns a way to take it back. */
    Runnable after(Duration delay, Runnable work) {
      var task = new Task(nanos + Math.max(0, delay.toNanos()), ++tasksMade, work);
      tasks.add(task);
      return () -> tasks.remove(task);
    }

    void pauseUntil(long time) {
      pausedUntil = Math.max(pausedUntil, time);
    }

    void close() {
      actors.remove(this);
    }

    @Override
    long dueAt() {
      return tasks.isEmpty() ? Long.MAX_VALUE : Math.max(pausedUntil, tasks.element().at());
    }

    @Override
    void act() {
      tasks.remove().work().run();
    }
  }

  private static final int MOST_ACTS = 300_000;

  final List<Actor> actors = new ArrayList<>();
  final Mailbox timers = new Mailbox();
  final List<String> trace = new ArrayList<>();

  /** How often each kind of event has happened. */
  final SortedMap<String, Integer> seen = new TreeMap<>();

  boolean faulty = true;
  long steppedForwardAt = -1;
  long steppedBackAt = -1;
  Duration lastStepBack = Duration.ZERO;

  private final SplittableRandom random;
  private long nanos;
  private long tasksMade;
  private long acts;
  private Duration clockError = Duration.ZERO;
  private int openTransactions;
  private Throwable failure;

  World(long seed) {
    random = new SplittableRandom(seed);
  }

  /** The time that has really passed. */
  long nanos() {
    return nanos;
  }

  Duration since(long time) {
    return Duration.ofNanos(nanos - time);
  }

  @Override
  public Instant instant() {
    return ManualClock.START.plusNanos(nanos).plus(clockError);
  }

  void stepClock(Duration step) {
    log("the clock steps by %s", step);
    clockError = clockError.plus(step);
    if (step.isNegative()) {
      steppedBackAt = nanos;
      lastStepBack = step;
    } else {
      steppedForwardAt = nanos;
    }
    saw(step.isNegative() ? "step back" : "step forward");
  }

  void runFor(Duration span) {
    long end = nanos + span.toNanos();
    while (nanos < end) {
      if (!runOne()) {
        nanos = Math.max(nanos, Math.min(end, nextDue()));
      }
      rethrow();
    }
  }

  void runUntil(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      if (!runOne()) {
        assertThat(nextDue()).as("the next event of a wait").isLessThan(Long.MAX_VALUE);
        nanos = nextDue();
      }
    }
  }

  /** Lets others act at a point inside a transaction. */
  void interleave() {
    if (openTransactions < 2 && oneIn(3)) {
      openTransactions++;
      nanos += random.nextLong(2_000_000);
      for (int turns = random.nextInt(8); turns > 0 && runOne(); ) {
        turns--;
      }
      openTransactions--;
    }
  }

  private boolean runOne() {
    var due = new ArrayList<Actor>();
    for (Actor actor : actors) {
      if (mayAct(actor) && actor.dueAt() <= nanos) {
        due.add(actor);
      }
    }
    if (due.isEmpty()) {
      return false;
    }
    assertThat(++acts).as("acts, of which a livelock makes too many").isLessThan(MOST_ACTS);
    Actor actor = pick(due);
    nanos += random.nextLong(1_000, 60_000);
    actor.busy = true;
    guard(actor::act);
    actor.busy = false;
    return true;
  }

  private boolean mayAct(Actor actor) {
    return !actor.busy && (openTransactions == 0 || !actor.waitsForCommits());
  }

  private long nextDue() {
    return actors.stream().filter(this::mayAct).mapToLong(Actor::dueAt).min().orElseThrow();
  }

  /** Keeps a failed check from the server, which would take it for a fault and carry on. */
  void guard(Runnable check) {
    try {
      check.run();
    } catch (AssertionError | RuntimeException e) {
      fail(e);
    }
  }

  void fail(Throwable cause) {
    if (failure == null) {
      log("FAILED HERE");
      failure = cause;
    }
  }

  void rethrow() {
    if (failure != null) {
      throw new AssertionError(failure.getMessage(), failure);
    }
  }

  @FormatMethod
  void log(String format, Object... values) {
    if (failure == null) {
      trace.add(nanos / 1_000_000 + " ms: " + String.format(Locale.ROOT, format, values));
    }
  }

  void saw(String event) {
    seen.merge(event, 1, Integer::sum);
  }

  boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  /** Never once the faults have stopped. */
  boolean faultOneIn(int chances) {
    return faulty && oneIn(chances);
  }

  /** Both ends are included. */
  int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  Duration millis(int least, int most) {
    return Duration.ofMillis(between(least, most));
  }

  double fraction() {
    return random.nextDouble();
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
