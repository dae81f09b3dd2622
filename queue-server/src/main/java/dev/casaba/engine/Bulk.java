package dev.casaba.engine;

import static java.util.Objects.requireNonNull;

import dev.casaba.engine.batch.Batch;
import dev.casaba.engine.batch.Command;
import dev.casaba.engine.batch.JobLedger;
import dev.casaba.engine.batch.Repeatable;
import dev.casaba.engine.loop.CommitLoop;
import dev.casaba.engine.loop.Readers;
import dev.casaba.engine.sweep.DeferredWork;
import dev.casaba.model.Caller;
import dev.casaba.model.Cascade;
import dev.casaba.model.Job;
import dev.casaba.model.JobFilter;
import dev.casaba.model.JobState;
import dev.casaba.model.Lifecycle;
import dev.casaba.model.Refusal;
import dev.casaba.store.Tables;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The verbs over all jobs that a filter finds, a page at a time. Each page is one commit. */
public final class Bulk {
  /** The page of jobs that a bulk verb acts on. */
  public record Selection(Caller caller, JobFilter filter, String cursor) {
    JobMatcher matcher(Tables tables, BulkCursor at) {
      return new JobMatcher(tables, caller, filter, at.now());
    }
  }

  /**
   * What one page of a bulk verb did.
   *
   * @param skipReason why the first skipped job was skipped
   * @param next where to go on; empty at the end
   */
  public record Tally(long changed, long skipped, String skipReason, String next) {}

  /**
   * What a verb does, as far as that decides which jobs it takes and in which order.
   *
   * @param reruns it takes a job's dependencies before the job
   * @param revives their cancelled dependants come back before the next job with dependencies is
   *     taken
   * @param target the queue to which it moves jobs, each key's in order
   */
  record Effect(boolean reruns, boolean revives, @Nullable String target) {
    static final Effect PLAIN = new Effect(false, false, null);
  }

  /** A verb for one job. It answers why it had nothing to do, or null if it acted. */
  private interface Verb {
    @Nullable String apply(Batch batch, Job job, BulkCursor cursor);
  }

  private final CommitLoop loop;
  private final Readers readers;
  private final DeferredWork deferred;

  Bulk(CommitLoop loop, Readers readers, DeferredWork deferred) {
    this.loop = loop;
    this.readers = readers;
    this.deferred = deferred;
  }

  public <R> CompletableFuture<R> cancel(
      Repeatable<Tally, R> request, Selection selection, boolean force) {
    return run(
        request,
        selection,
        Effect.PLAIN,
        (batch, job, cursor) ->
            switch (batch.verbs().cancel(job, force)) {
              case CANCELLED -> null;
              case IN_PROGRESS -> job + " is running; cancel by force to interrupt it";
              case ALREADY_FINISHED, NOT_FOUND -> job + " has already finished";
            });
  }

  public <R> CompletableFuture<R> move(
      Repeatable<Tally, R> request, Selection selection, String queue, boolean revive) {
    selection.caller().requireAccess(queue);
    return run(
        request,
        selection,
        new Effect(true, revive, queue),
        (batch, job, cursor) -> {
          if (job.queue().equals(queue)) {
            return job + " is in that queue already";
          }
          if (cursor.endedLater(job)) {
            return endedLater(job);
          }
          batch.verbs().move(job, queue, revival(selection, cursor.markOfUnmoved(), revive));
          return null;
        });
  }

  public <R> CompletableFuture<R> retry(
      Repeatable<Tally, R> request, Selection selection, boolean revive) {
    return run(
        request,
        selection,
        new Effect(true, revive, null),
        (batch, job, cursor) -> {
          if (cursor.endedLater(job)) {
            return endedLater(job);
          }
          return batch.verbs().retry(job, revival(selection, cursor.verb(), revive))
              ? null
              : job + " is ready already";
        });
  }

  public <R> CompletableFuture<R> delete(Repeatable<Tally, R> request, Selection selection) {
    Set<JobState> states = selection.filter().states();
    boolean onlyFinished = !states.isEmpty() && states.stream().allMatch(JobState::isFinal);
    return run(
        request,
        selection,
        Effect.PLAIN,
        (batch, job, cursor) -> {
          if (onlyFinished && cursor.endedLater(job)) {
            return endedLater(job);
          }
          batch.verbs().delete(job);
          return null;
        });
  }

  private static Cascade.@Nullable Revival revival(Selection selection, long mark, boolean asked) {
    return asked ? new Cascade.Revival(selection.caller(), mark) : null;
  }

  private static String endedLater(Job job) {
    return job + " ended after this began";
  }

  /** Finds a page on a reader, and then acts on those of its jobs that still match. */
  private <R> CompletableFuture<R> run(
      Repeatable<Tally, R> request, Selection selection, Effect effect, Verb verb) {
    String target = effect.target();
    long newVerb = 1 + (long) (loop.scheduler().random() * (1L << 52));
    // Without a snapshot, a job that changes state could be in neither state's list.
    return readers
        .readSnapshot(tables -> new BulkPlan(tables, selection, effect, newVerb))
        .thenCompose(
            plan -> {
              Command<R> page =
                  batch ->
                      request.once(
                          batch,
                          unused -> {
                            if (target != null) {
                              batch.queues().useOpen(target);
                            }
                            return new PageRun(batch, selection, plan, verb).run(effect.revives());
                          });
              return deferred.submitWithCascades(
                  page.needing(
                      needs -> {
                        request.declare(needs);
                        plan.declare(needs);
                      }),
                  (long) CommitLoop.JOB_WEIGHT * plan.entries.size(),
                  plan);
            });
  }

  /** Acts on a plan's jobs in order, as far as the command's share of the commit goes. */
  private static final class PageRun {
    private final Batch batch;
    private final BulkPlan plan;
    private final Verb verb;
    private final JobMatcher matcher;
    private long changed;
    private long skipped;
    private String skipReason = "";

    PageRun(Batch batch, Selection selection, BulkPlan plan, Verb verb) {
      this.batch = batch;
      this.plan = plan;
      this.verb = verb;
      this.matcher = selection.matcher(batch.tables(), plan.cursor);
    }

    Tally run(boolean revives) {
      // A full share even among small calls, as what a page leaves must be found all over again.
      batch.budget().widenShare(batch.policy().share());
      List<BulkPlan.Entry> entries = plan.entries;
      long doneUpTo = plan.cursor.after();
      if (revives
          && entries.stream().anyMatch(BulkPlan.Entry::isInAWorkflow)
          && batch.cascades().resumeARetry()) {
        return tally(doneUpTo);
      }
      for (int i = 0; i < entries.size(); i++) {
        BulkPlan.Entry entry = entries.get(i);
        if (i % JobLedger.READ_AT_ONCE == 0) {
          batch
              .jobs()
              .load(
                  entries.stream()
                      .skip(i)
                      .limit(JobLedger.READ_AT_ONCE)
                      .map(BulkPlan.Entry::id)
                      .toList());
        }
        if (i > 0 && (batch.budget().isShareSpent() || (revives && !isNextInOrder(entry)))) {
          return tally(doneUpTo);
        }
        act(entry);
        doneUpTo = entry.isAhead() ? doneUpTo : entry.id();
      }
      return tally(plan.walkedTo);
    }

    private boolean isNextInOrder(BulkPlan.Entry entry) {
      Job job = batch.jobs().peek(entry.id());
      return job == null || !job.notes().hasDependencies() || batch.cascades().catchUp();
    }

    private void act(BulkPlan.Entry entry) {
      Job job = batch.jobs().peek(entry.id());
      if (job == null || (job.revision() != entry.revision() && !plan.cursor.wants(job, matcher))) {
        return;
      }
      batch.budget().read(job);
      String reason = attempt(job);
      if (reason == null) {
        changed++;
      } else if (skipped++ == 0) {
        skipReason = reason;
      }
      if (entry.isAhead()) {
        batch.put(
            Lifecycle.markDoneBy(requireNonNull(batch.jobs().peek(job.id())), plan.cursor.verb()));
      }
    }

    private @Nullable String attempt(Job job) {
      try {
        return verb.apply(batch, job, plan.cursor);
      } catch (Refusal refusal) {
        return refusal.getMessage();
      }
    }

    private Tally tally(long doneUpTo) {
      return new Tally(changed, skipped, skipReason, plan.cursor.formatAfter(doneUpTo));
    }
  }
}
