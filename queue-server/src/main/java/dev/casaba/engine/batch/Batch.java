package dev.casaba.engine.batch;

import dev.casaba.model.Ids;
import dev.casaba.model.Job;
import dev.casaba.model.JobState;
import dev.casaba.model.News;
import dev.casaba.model.Transition;
import dev.casaba.store.LockMode;
import dev.casaba.store.Tables;
import dev.casaba.store.Transaction;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One transaction, which serves many commands. Changes gather in ledgers and reach the store in
 * bulk, so a job that is enqueued and claimed in one batch is written once.
 */
public final class Batch {
  private final Transaction transaction;
  private final Needs needs;
  private final Ids ids;
  private final Policy policy;
  private final DoubleSupplier random;
  private final Map<String, LockMode> held;

  private final JobLedger jobs;
  private final QueueLedger queues = new QueueLedger(this);
  private final CountLedger counts = new CountLedger(this);
  private final RequestLedger requests = new RequestLedger(this);
  private final Keys keys = new Keys(this);
  private final Names names = new Names(this);
  private final Dependencies dependencies = new Dependencies(this);
  private final Groups groups = new Groups(this);

  private final List<Transition> transitions = new ArrayList<>();
  private final Set<String> stirredQueues = new LinkedHashSet<>();
  private final News news = News.blank();
  private int followed;
  private boolean following;
  private int changes;
  private @Nullable Instant wake;

  public Batch(
      Transaction transaction, Needs needs, Ids ids, Policy policy, DoubleSupplier random) {
    this.random = random;
    this.transaction = transaction;
    this.needs = needs;
    this.ids = ids;
    this.policy = policy;
    this.held = new HashMap<>(needs.locks);
    this.jobs = new JobLedger(transaction.tables().jobs(), needs);
    requests.ask(needs.requests);
    queues.load(needs.queues);
  }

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
    // A list, not recursion: one failure can cancel a chain of any length.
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
    groups.follow(change);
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
    }
  }

  /** Hands out the permits that the changes so far have freed or asked for. */
  public void settle() {
    keys.settle();
  }

  public void commit() {
    jobs.flush();
    names.flush();
    dependencies.flush();
    groups.flush();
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
    return transaction.now();
  }

  public long newId() {
    return ids.next(now());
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

  Dependencies dependencies() {
    return dependencies;
  }

  Groups groups() {
    return groups;
  }
}
