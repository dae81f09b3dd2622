package dev.casaba.client.internal;

import dev.casaba.client.Job;
import dev.casaba.client.NewJob;
import dev.casaba.client.Outcome;
import dev.casaba.v1.Enqueued;
import dev.casaba.v1.JobSpec;
import io.grpc.MethodDescriptor;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a worker needs of its client to run steps. */
public interface StepSupport {
  /** Makes a call that is safe to repeat. The future may end on the network's thread. */
  <Q, R> CompletableFuture<R> call(MethodDescriptor<Q, R> method, Q request);

  /** Has {@code enqueue} store a child, with the client's interceptors around it. */
  <R extends @Nullable Object> Job<R> spawn(NewJob<R> child, Function<JobSpec, Enqueued> enqueue);

  /** The handle of a child that is stored already. */
  <R extends @Nullable Object> Job<R> handle(NewJob<R> child, Enqueued stored);

  /**
   * Throws a {@link dev.casaba.client.CodecException} if the result does not fit the job's task.
   */
  <R extends @Nullable Object> Outcome<R> typed(Job<R> job, dev.casaba.v1.Outcome details);

  /** Whether this thread is in a transaction that the client follows. */
  boolean isInTransaction();
}
