package dev.casaba.engine.batch;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.casaba.model.Ids;
import dev.casaba.model.Job;
import dev.casaba.model.JobState;
import dev.casaba.model.Moment;
import dev.casaba.model.News;
import dev.casaba.model.Transition;
import dev.casaba.store.LockMode;
import dev.casaba.store.Tables;
import dev.casaba.store.Transaction;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One transaction, which serves many commands. Changes gather in ledgers and reach the store in
 * bulk, so a job that is enqueued and claimed in one batch is written once.
 */
public final class Batch {
  private static final Duration LONGEST_MISSED_STEP = Duration.ofDays(1);

  private final Transaction transaction;
  private final Needs needs;
  private final Ids ids;
  private final Policy policy;
  private final DoubleSupplier random;
  private final StoreClock clock;
  private final Budget budget;
  private final Map<String, LockMode> held;

  private final JobLedger jobs;
  private final QueueLedger queues = new QueueLedger(this);
  private final CountLedger counts = new CountLedger(this);
  private final RequestLedger requests = new RequestLedger(this);
  private final Keys keys = new Keys(this);
  private final Names names = new Names(this);
  private final Dependencies dependencies = new Dependencies(this);
  private final Cascades cascades = new Cascades(this);
  private final Groups groups = new Groups(this);
  private final ErrorLedger errors = new ErrorLedger(this);
  private final LogLedger logs = new LogLedger(this);
  private final StepLedger steps = new StepLedger(this);
  private final Links links = new Links(this);

  private final List<Transition> transitions = new ArrayList<>();
  private final Set<String> stirredQueues = new LinkedHashSet<>();
  private final News news = News.blank();
  private int followed;
  private boolean following;
  private int changes;
  private boolean allServersAreNew;
  private boolean isClosedToOlder;
  private Moment moment;
  private @Nullable Instant wake;

  public Batch(
      Transaction transaction,
      Needs needs,
      Ids ids,
      Policy policy,
      StoreClock clock,
      Timing timing) {
    this.transaction = transaction;
    this.needs = needs;
    this.ids = ids;
    this.policy = policy;
    this.clock = clock;
    this.random = timing.random();
    this.held = new HashMap<>(needs.locks);
    requests.ask(needs.requests);
    Runnable takeQueues = queues.ask(needs.queues);
    clock.read(transaction.now(), timing.beganNanos(), timing.nanoTime().getAsLong());
    this.moment = clock.moment();
    this.budget = new Budget(timing.share(), timing.nanoTime());
    this.jobs = new JobLedger(transaction.tables().jobs(), needs, budget);
    takeQueues.run();
  }

  /**
   * The scheduler's elapsed time and chance.
   *
   * @param beganNanos the elapsed time before the transaction began
   * @param share how many small jobs a command may change, and so how long the commit may take
   */
  public record Timing(long beganNanos, LongSupplier nanoTime, DoubleSupplier random, int share) {}

  /** Stores a job's next revision, and all that follows from the change. */
  public Job put(Job job) {
    apply(new Transition(jobs.put(job), job));
    return job;
  }

  public void remove(Job job) {
    apply(new Transition(jobs.remove(job.id()), null));
  }

  private void apply(Transition change) {
    changes++;
    transitions.add(change);
    if (following) {
      return;
    }
    following = true;
    while (followed < transitions.size()) {
      follow(transitions.get(followed++));
    }
    following = false;
  }

  /** The one place that says what a change to a job, and above all its end, means for the rest. */
  private void follow(Transition change) {
    Job job = change.job();
    Job before = change.before();
    queues.find(job.queue());
    if (before != null && change.moves()) {
      queues.find(before.queue());
    }
    counts.follow(change);
    keys.follow(change);
    names.follow(change);
    dependencies.follow(change);
    cascades.follow(change);
    groups.follow(change);
    errors.follow(change);
    logs.follow(change);
    steps.follow(change);
    links.follow(change);
    if (change.enters(JobState.READY)) {
      stirredQueues.add(job.queue());
    }
    if (before != null
        && change.leaves(JobState.RUNNING)
        && queues.settings(before.queue()).limits().limitsStarts()) {
      stirredQueues.add(before.queue());
    }
    Job after = change.after();
    if (after != null) {
      wakeBy(after.times().wake());
      if (after.state().isWaiting()
          && after.heldUntil() == null
          && after.notes().waitingOn() == 0) {
        passed(after.times().due());
      }
    }
  }

  /**
   * Has dependants, awaiters and children follow the changes so far, as far as the command's share
   * of the commit goes.
   *
   * @return the root of the cascades that it left for later commits, or 0
   */
  @CanIgnoreReturnValue
  public long settleDependants() {
    // Each of the two can end jobs that the other must follow.
    do {
      cascades.catchUp();
    } while (links.catchUp());
    long left = cascades.settle();
    links.defer();
    return left;
  }

  /** Hands out the permits that the changes so far have freed or asked for. */
  public void settleKeys() {
    budget.beginShare();
    keys.settle();
  }

  public void commit() {
    jobs.flush();
    names.flush();
    dependencies.flush();
    cascades.flush();
    groups.flush();
    errors.flush();
    logs.flush();
    steps.flush();
    links.flush();
    requests.flush();
    counts.flush(ids.maker());
    queues.flush();
    transaction.commit();
  }

  /** Takes a lock now, or else starts again and takes it first. */
  public void lock(String name, LockMode mode) {
    LockMode have = held.get(name);
    if (have == null || !have.covers(mode)) {
      needs.lock(name, mode);
      if (!transaction.tryLock(name, mode)) {
        throw new Rerun("a lock is taken");
      }
      held.put(name, mode);
    }
  }

  /** Refuses a feature that a running server of an older format would not understand. */
  public void requireNoOlderServer(String feature) {
    if (!allServersAreNew) {
      tables().servers().requireNoneOlder(feature, now());
      allServersAreNew = true;
    }
  }

  /**
   * Comes before a job's first step. An older server would undo steps, so the first of a store
   * shuts such servers out.
   */
  void admitSteps(Job job) {
    if (!job.hasSteps() && !isClosedToOlder && !tables().servers().isClosedToOlder()) {
      requireNoOlderServer("a job with steps");
      writing().servers().closeToOlder();
    }
    isClosedToOlder = true;
  }

  /** The tables, without what the ledgers have gathered. */
  public Tables tables() {
    return transaction.tables();
  }

  /** The tables, for a write that no ledger gathers. */
  public Tables writing() {
    changes++;
    return transaction.tables();
  }

  /** Grows with every change, so a refusal can be told to have left nothing behind. */
  public int changes() {
    return changes;
  }

  void countChange() {
    changes++;
  }

  public Instant now() {
    return moment.now();
  }

  /**
   * Request ids that expire by this time may be forgotten. A new server cannot tell a step forward
   * from time that has passed, so it first keeps them all for one window. The bound is for a server
   * that never lives that long.
   */
  public Instant requestsExpireBy() {
    Duration window = policy.requestWindow();
    return moment
        .surelyOver(window)
        .minus(clock.isNewerThan(window) ? LONGEST_MISSED_STEP : Duration.ZERO);
  }

  /** It allows for the queues that have been read, so read a job's queue first. */
  public Moment moment() {
    return moment;
  }

  /** Places that are given out from now on come after this one. */
  public void passed(Instant place) {
    if (place.isAfter(moment.order())) {
      clock.passed(place);
      moment = clock.moment();
    }
  }

  public Budget budget() {
    return budget;
  }

  public long newId() {
    return ids.next(moment.order());
  }

  /** From 0 to 1. */
  double random() {
    return random.getAsDouble();
  }

  public Policy policy() {
    return policy;
  }

  /** Asks for the timed work to be looked at no later than this. */
  public void wakeBy(@Nullable Instant time) {
    if (time != null && (wake == null || time.isBefore(wake))) {
      wake = time;
    }
  }

  public @Nullable Instant wake() {
    return wake;
  }

  public List<Transition> transitions() {
    return transitions;
  }

  /** The queues that may have more to deliver than they had. */
  public Set<String> stirredQueues() {
    return stirredQueues;
  }

  /** What there is to tell beside the transitions. */
  public News news() {
    return news;
  }

  public JobLedger jobs() {
    return jobs;
  }

  public QueueLedger queues() {
    return queues;
  }

  public CountLedger counts() {
    return counts;
  }

  public Keys keys() {
    return keys;
  }

  public Names names() {
    return names;
  }

  public Admission admission() {
    return new Admission(this);
  }

  public Runs runs() {
    return new Runs(this);
  }

  public Verbs verbs() {
    return new Verbs(this);
  }

  public Needs needs() {
    return needs;
  }

  RequestLedger requests() {
    return requests;
  }

  public Cascades cascades() {
    return cascades;
  }

  public Dependencies dependencies() {
    return dependencies;
  }

  public Groups groups() {
    return groups;
  }

  public ErrorLedger errors() {
    return errors;
  }

  public LogLedger logs() {
    return logs;
  }

  public StepLedger steps() {
    return steps;
  }

  public Links links() {
    return links;
  }
}
