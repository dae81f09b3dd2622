package dev.casaba.engine.loop;

import dev.casaba.engine.batch.Batch;
import dev.casaba.engine.batch.KnownQueues;
import dev.casaba.engine.batch.Needs;
import dev.casaba.engine.batch.Policy;
import dev.casaba.engine.batch.Rerun;
import dev.casaba.model.Ids;
import dev.casaba.model.Refusal;
import dev.casaba.model.Text;
import dev.casaba.store.Store;
import dev.casaba.store.StoreException;
import dev.casaba.store.Transaction;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a list of calls into commits, such that no call fails because of another. */
final class Committer {
  private static final Logger log = LoggerFactory.getLogger(Committer.class);
  private static final int CONFLICTS_TOLERATED = 50;

  private final Store store;
  private final Ids ids;
  private final Policy policy;
  private final List<Stage> stages;
  private final KnownQueues knownQueues;
  private boolean inOutage;

  /** A call was refused half-way, so its transaction must be rolled back. */
  private static final class Spoiled extends RuntimeException {
    final int index;

    Spoiled(int index) {
      super(null, null, false, false);
      this.index = index;
    }
  }

  Committer(Store store, Ids ids, Policy policy, List<Stage> stages) {
    this.store = store;
    this.ids = ids;
    this.policy = policy;
    this.stages = stages;
    this.knownQueues = new KnownQueues(!store.isShared());
  }

  void commit(List<Call<?>> calls) {
    var parts = new ArrayDeque<List<Call<?>>>();
    parts.add(calls);
    while (!parts.isEmpty()) {
      List<Call<?>> part = parts.pop();
      Batch batch;
      try {
        batch = transact(part);
      } catch (Spoiled spoiled) {
        splitAround(part, spoiled.index, parts);
        continue;
      } catch (RuntimeException | Error failure) {
        if (failure instanceof StoreException fromStore
            && fromStore.kind() != StoreException.Kind.FAULT) {
          failAll(calls, fromStore);
          return;
        }
        tellStages(Stage::onFault);
        isolate(part, failure, parts);
        continue;
      }
      announce(batch, part);
    }
  }

  private Batch transact(List<Call<?>> calls) {
    var needs = new Needs(knownQueues);
    calls.forEach(call -> call.command.declare(needs));
    stages.forEach(stage -> stage.declare(needs));
    for (int conflicts = 0; ; ) {
      try (Transaction transaction = store.begin(needs.locks())) {
        stages.forEach(stage -> stage.ask(transaction.tables(), needs));
        var batch = new Batch(transaction, needs, ids, policy);
        for (int i = 0; i < calls.size(); i++) {
          if (!calls.get(i).applyIn(batch)) {
            throw new Spoiled(i);
          }
        }
        batch.settle();
        stages.forEach(stage -> stage.beforeCommit(batch));
        batch.commit();
        return batch;
      } catch (Rerun rerun) {
        log.debug("Starting a transaction again: {}", rerun.getMessage());
      } catch (StoreException e) {
        if (e.kind() == StoreException.Kind.STALE) {
          if (!needs.trustsCopies()) {
            throw new IllegalStateException("a row changed while it was locked", e);
          }
          needs.distrustCopies();
        } else if (e.kind() != StoreException.Kind.CONFLICT || ++conflicts > CONFLICTS_TOLERATED) {
          throw e;
        }
        log.debug("Starting a transaction again: {}", e.getMessage());
      }
    }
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
  private static void splitAround(List<Call<?>> calls, int spoiled, Deque<List<Call<?>>> parts) {
    if (spoiled == 0) {
      calls.get(0).answer();
      parts.push(calls.subList(1, calls.size()));
    } else {
      parts.push(calls.subList(spoiled, calls.size()));
      parts.push(calls.subList(0, spoiled));
    }
  }

  /** Halves the calls until the one at fault stands alone. */
  private static void isolate(List<Call<?>> calls, Throwable failure, Deque<List<Call<?>>> parts) {
    if (calls.size() > 1) {
      parts.push(calls.subList(calls.size() / 2, calls.size()));
      parts.push(calls.subList(0, calls.size() / 2));
    } else {
      Refusal refusal = Failures.toRefusal(failure);
      calls.forEach(call -> call.answer.completeExceptionally(refusal));
    }
  }

  private void failAll(List<Call<?>> calls, StoreException failure) {
    Refusal refusal = Failures.toRefusal(failure);
    if (!inOutage) {
      log.error(
          "Refusing calls until the store is back: {}",
          Text.escape(String.valueOf(failure.getMessage())));
    }
    beginOutage(refusal);
    calls.forEach(call -> call.answer.completeExceptionally(refusal));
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
