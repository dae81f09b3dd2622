package dev.casaba.engine.loop;

import static java.util.Objects.requireNonNull;

import dev.casaba.engine.batch.Batch;
import dev.casaba.engine.batch.KnownQueues;
import dev.casaba.engine.batch.Needs;
import dev.casaba.engine.batch.Policy;
import dev.casaba.engine.batch.Rerun;
import dev.casaba.engine.batch.StoreClock;
import dev.casaba.model.Ids;
import dev.casaba.model.Refusal;
import dev.casaba.model.Text;
import dev.casaba.store.Store;
import dev.casaba.store.StoreException;
import dev.casaba.store.Transaction;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a list of calls into commits, such that no call fails because of another. */
final class Committer {
  private static final Logger log = LoggerFactory.getLogger(Committer.class);
  private static final int CONFLICTS_TOLERATED = 50;

  private final Store store;
  private final Ids ids;
  private final Policy policy;
  private final Scheduler scheduler;
  private final StoreClock clock;
  private final IntSupplier share;
  private final Consumer<List<Call<?>>> putBack;
  private final List<Stage> stages;
  private final KnownQueues knownQueues;
  private final Deque<Part> parts = new ArrayDeque<>();
  private boolean inOutage;

  /** A call was refused half-way, so its transaction must be rolled back. */
  private static final class Spoiled extends RuntimeException {
    final int index;

    Spoiled(int index) {
      super(null, null, false, false);
      this.index = index;
    }
  }

  /** Calls that are to share a transaction, and what its earlier attempts have learned. */
  private static final class Part {
    final List<Call<?>> calls;
    @Nullable Needs needs;
    int conflicts;

    /** How many of the calls the last attempt had room for. */
    int applied;

    Part(List<Call<?>> calls) {
      this.calls = calls;
    }
  }

  Committer(
      Store store,
      Ids ids,
      Policy policy,
      Scheduler scheduler,
      StoreClock clock,
      List<Stage> stages,
      IntSupplier share,
      Consumer<List<Call<?>>> putBack) {
    this.share = share;
    this.clock = clock;
    this.putBack = putBack;
    this.scheduler = scheduler;
    this.store = store;
    this.ids = ids;
    this.policy = policy;
    this.stages = stages;
    this.knownQueues = new KnownQueues(!store.isShared());
  }

  void accept(List<Call<?>> calls) {
    parts.add(new Part(calls));
  }

  /** Whether some of the calls that it accepted are not answered yet. */
  boolean hasWork() {
    return !parts.isEmpty();
  }

  /** Tries one transaction. */
  void attempt() {
    Part part = parts.pop();
    Batch batch;
    try {
      batch = transact(part);
    } catch (Spoiled spoiled) {
      splitAround(part.calls, spoiled.index);
      return;
    } catch (RuntimeException | Error failure) {
      recover(part, failure);
      return;
    }
    if (part.applied < part.calls.size()) {
      var rest = new ArrayList<>(part.calls.subList(part.applied, part.calls.size()));
      parts.forEach(later -> rest.addAll(later.calls));
      parts.clear();
      putBack.accept(rest);
    }
    announce(batch, part.calls.subList(0, part.applied));
  }

  private Batch transact(Part part) {
    Needs needs = part.needs != null ? part.needs : needsOf(part.calls);
    part.needs = needs;
    var timing =
        new Batch.Timing(
            scheduler.nanoTime(), scheduler::nanoTime, scheduler::random, share.getAsInt());
    try (Transaction transaction = store.begin(needs.locks())) {
      stages.forEach(stage -> stage.ask(transaction.tables(), needs));
      var batch = new Batch(transaction, needs, ids, policy, clock, timing);
      for (part.applied = 0;
          part.applied < part.calls.size()
              && !batch.budget().isCommitFull(part.calls.get(part.applied).weight);
          part.applied++) {
        if (!part.calls.get(part.applied).applyIn(batch)) {
          throw new Spoiled(part.applied);
        }
      }
      batch.settleKeys();
      stages.forEach(stage -> stage.beforeCommit(batch));
      batch.commit();
      return batch;
    }
  }

  private Needs needsOf(List<Call<?>> calls) {
    var needs = new Needs(knownQueues);
    calls.forEach(call -> call.command.declare(needs));
    stages.forEach(stage -> stage.declare(needs));
    return needs;
  }

  private void recover(Part part, Throwable failure) {
    StoreException.Kind kind =
        failure instanceof StoreException fromStore ? fromStore.kind() : StoreException.Kind.FAULT;
    if (failure instanceof Rerun
        || (kind == StoreException.Kind.CONFLICT && ++part.conflicts <= CONFLICTS_TOLERATED)) {
      tryAgain(part, failure);
    } else if (kind == StoreException.Kind.STALE && requireNonNull(part.needs).trustsCopies()) {
      part.needs.distrustCopies();
      tryAgain(part, failure);
    } else if (kind == StoreException.Kind.CONFLICT || kind == StoreException.Kind.UNAVAILABLE) {
      failAll(part, (StoreException) failure);
    } else {
      tellStages(Stage::onFault);
      isolate(
          part.calls,
          kind == StoreException.Kind.STALE
              ? new IllegalStateException("a row changed while it was locked", failure)
              : failure);
    }
  }

  private void tryAgain(Part part, Throwable why) {
    log.debug("Starting a transaction again: {}", why.getMessage());
    parts.push(part);
  }

  private void announce(Batch batch, List<Call<?>> calls) {
    // A commit that wrote nothing says nothing about a full disk.
    if (inOutage && batch.changes() > 0) {
      inOutage = false;
      log.info("The store is back");
      tellStages(Stage::onRecovery);
    }
    if (!tellStages(stage -> stage.afterCommit(batch))) {
      // Claims or news may have gone astray, as in an outage, and the same steps put that right.
      beginOutage(new Refusal(Refusal.Reason.INTERNAL, "the server failed; its log has the cause"));
    }
    calls.forEach(Call::answer);
  }

  /** A refusal stands only once the calls before it are committed, as it may be due to them. */
  private void splitAround(List<Call<?>> calls, int spoiled) {
    if (spoiled == 0) {
      calls.get(0).answer();
      parts.push(new Part(calls.subList(1, calls.size())));
    } else {
      parts.push(new Part(calls.subList(spoiled, calls.size())));
      parts.push(new Part(calls.subList(0, spoiled)));
    }
  }

  /** Halves the calls until the one at fault stands alone. */
  private void isolate(List<Call<?>> calls, Throwable failure) {
    if (calls.size() > 1) {
      parts.push(new Part(calls.subList(calls.size() / 2, calls.size())));
      parts.push(new Part(calls.subList(0, calls.size() / 2)));
    } else {
      Refusal refusal = Failures.toRefusal(failure);
      calls.forEach(call -> call.answer.completeExceptionally(refusal));
    }
  }

  private void failAll(Part failed, StoreException failure) {
    Refusal refusal = Failures.toRefusal(failure);
    if (!inOutage) {
      log.error(
          "Refusing calls until the store is back: {}",
          Text.escape(String.valueOf(failure.getMessage())));
    }
    beginOutage(refusal);
    parts.push(failed);
    while (!parts.isEmpty()) {
      parts.pop().calls.forEach(call -> call.answer.completeExceptionally(refusal));
    }
    store.recoverFrom(failure);
  }

  private void beginOutage(Refusal cause) {
    inOutage = true;
    tellStages(stage -> stage.onOutage(cause));
  }

  /**
   * What is committed stays so, whatever a stage makes of the news. Returns false if one failed.
   */
  private boolean tellStages(Consumer<Stage> news) {
    boolean allHeard = true;
    for (Stage stage : stages) {
      try {
        news.accept(stage);
      } catch (RuntimeException | Error e) {
        log.error("A stage of the commit loop failed", e);
        allHeard = false;
      }
    }
    return allHeard;
  }
}
