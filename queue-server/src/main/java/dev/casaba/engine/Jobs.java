package dev.casaba.engine;

import static java.util.Objects.requireNonNull;

import dev.casaba.engine.batch.Command;
import dev.casaba.engine.batch.Done;
import dev.casaba.engine.batch.Enqueue;
import dev.casaba.engine.batch.Receipt;
import dev.casaba.engine.batch.Verbs;
import dev.casaba.engine.batch.Verbs.CancelResult;
import dev.casaba.engine.loop.CommitLoop;
import dev.casaba.engine.loop.Readers;
import dev.casaba.engine.news.JobReader;
import dev.casaba.engine.news.Outcome;
import dev.casaba.engine.sweep.Inbox;
import dev.casaba.model.Caller;
import dev.casaba.model.Group;
import dev.casaba.model.Ids;
import dev.casaba.model.Job;
import dev.casaba.model.JobRef;
import dev.casaba.model.Limits;
import dev.casaba.model.NewJob;
import dev.casaba.model.Refusal;
import dev.casaba.store.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Enqueues jobs, and acts on one at a time. */
public final class Jobs {
  private static final int DEPENDENCIES_A_PAGE = 1_000;

  private final CommitLoop loop;
  private final Readers readers;
  private final Inbox inbox;

  Jobs(CommitLoop loop, Readers readers, Inbox inbox) {
    this.loop = loop;
    this.readers = readers;
    this.inbox = inbox;
  }

  /**
   * Answers once the jobs are durable.
   *
   * @param bytes the size of the request
   */
  public CompletableFuture<Receipt> enqueue(Enqueue request, long bytes) {
    return enqueue(request, bytes, request);
  }

  /** Submits a command that applies the request. */
  <T> CompletableFuture<T> enqueue(Enqueue request, long bytes, Command<T> command) {
    var parents = new ArrayList<JobRef>();
    for (NewJob job : request.jobs()) {
      request.caller().requireAccess(job.queue());
      parents.addAll(job.dependsOnJobs());
    }
    NewJob callback = request.grouping() == null ? null : request.grouping().callback();
    if (callback != null) {
      request.caller().requireAccess(callback.queue());
    }
    long weight = bytes + (long) CommitLoop.JOB_WEIGHT * Math.max(1, request.jobs().size());
    return inbox.admitted(parents).thenCompose(done -> loop.submit(command, weight));
  }

  public CompletableFuture<CancelResult> cancel(Caller caller, JobRef ref, boolean force) {
    return write(
        ref,
        batch -> {
          Job job = batch.verbs().find(caller, ref);
          return job == null ? CancelResult.NOT_FOUND : batch.verbs().cancel(job, force);
        });
  }

  public CompletableFuture<JobView> move(
      Caller caller, JobRef ref, String queue, boolean reviveDependants) {
    caller.requireAccess(queue);
    return change(caller, ref, (verbs, job) -> verbs.move(job, queue, reviveDependants));
  }

  public CompletableFuture<JobView> retry(Caller caller, JobRef ref, boolean reviveDependants) {
    return change(caller, ref, (verbs, job) -> verbs.retry(job, reviveDependants));
  }

  public CompletableFuture<Done> delete(Caller caller, JobRef ref) {
    return write(
        ref, Command.of(batch -> batch.verbs().delete(batch.verbs().require(caller, ref))));
  }

  /** Answers with the job as the verb left it, before any worker has claimed it. */
  private CompletableFuture<JobView> change(
      Caller caller, JobRef ref, BiConsumer<Verbs, Job> verb) {
    return write(
        ref,
        batch -> {
          Job job = batch.verbs().require(caller, ref);
          verb.accept(batch.verbs(), job);
          batch.settle();
          batch.jobs().flush();
          Job changed = requireNonNull(batch.jobs().find(job.id())).withPayloads(null, null);
          return JobView.of(batch.tables(), new JobReader(batch.tables()), changed);
        });
  }

  public CompletableFuture<JobView> get(Caller caller, JobRef ref, boolean args, boolean result) {
    return read(
        ref,
        tables -> {
          var reader = new JobReader(tables);
          return JobView.of(
              tables, reader, reader.withPayloads(reader.require(caller, ref), args, result));
        });
  }

  /** The id of a job that must exist. */
  public CompletableFuture<Long> identify(Caller caller, JobRef ref) {
    return read(ref, tables -> new JobReader(tables).require(caller, ref).id());
  }

  /** The outcomes of the job's dependencies, harvested ones too. */
  public CompletableFuture<Page<Outcome>> dependencies(Caller caller, JobRef ref, String cursor) {
    long after = Page.idAt(cursor, Ids.NONE);
    return read(
        ref,
        tables -> {
          var reader = new JobReader(tables);
          var outcomes = new ArrayList<Outcome>();
          long bytes = 0;
          for (long parent : tables.dependencies().parentsOf(reader.require(caller, ref).id())) {
            if (outcomes.size() == DEPENDENCIES_A_PAGE || bytes >= Limits.RESPONSE_BYTES) {
              return new Page<>(outcomes, Outcome::id, outcomes.get(outcomes.size() - 1).id());
            }
            if (parent > after) {
              Outcome outcome = reader.outcome(caller, JobRef.of(parent));
              bytes += outcome.job() == null ? 0 : outcome.job().payloadBytes();
              outcomes.add(outcome);
            }
          }
          return new Page<>(outcomes, Outcome::id, "");
        });
  }

  public CompletableFuture<Group> group(Caller caller, String id) {
    return readers.read(
        tables -> {
          Group group = tables.groups().find(Ids.parse(id));
          if (group == null || !caller.mayUse(group)) {
            throw Refusal.noSuchGroup(id);
          }
          return group;
        });
  }

  public CompletableFuture<Page<Group>> groups(Caller caller, String cursor, int size) {
    long before = Page.idAt(cursor, Long.MAX_VALUE);
    return readers.read(
        tables ->
            Page.of(
                tables.groups().before(before, size),
                size,
                group -> Ids.format(group.id()),
                caller::mayUse));
  }

  <T> CompletableFuture<T> write(JobRef ref, Command<T> command) {
    return inbox.admitted(List.of(ref)).thenCompose(done -> loop.submit(command));
  }

  <T> CompletableFuture<T> read(JobRef ref, Function<Tables, T> reading) {
    return inbox.admitted(List.of(ref)).thenCompose(done -> readers.read(reading));
  }
}
