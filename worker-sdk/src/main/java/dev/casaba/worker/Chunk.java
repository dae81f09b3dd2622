package dev.casaba.worker;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Jobs of one task that run together. Answer each with {@link #ack} or one of its nack verbs.
 *
 * <p>Answers are sent when the handler ends. If it returns, unanswered jobs succeed with no result.
 * If it throws a {@link Nack}, that answers them, except that one job's steps only release the
 * others. If it throws anything else, every job that was not nacked fails, acked ones too, since
 * their work may have been rolled back.
 */
public final class Chunk<A, R> {
  private final List<RunningJob<A>> jobs;

  Chunk(List<RunningJob<A>> jobs) {
    this.jobs = jobs;
  }

  /** The jobs in order of delivery: at least one. */
  public List<JobContext<A>> jobs() {
    return Collections.unmodifiableList(jobs);
  }

  /** The arguments of {@link #jobs()}, in the same order. */
  public List<A> args() {
    return jobs.stream().map(JobContext::args).toList();
  }

  /** Gives one of this chunk's jobs its result, unless it has been answered already. */
  public void ack(JobContext<A> job, @Nullable R result) {
    if (!(job instanceof RunningJob<A> running)) {
      throw new IllegalArgumentException("expected one of this chunk's jobs, but got " + job);
    }
    running.ack(result);
  }

  JobContext<A> first() {
    return jobs.get(0);
  }
}
