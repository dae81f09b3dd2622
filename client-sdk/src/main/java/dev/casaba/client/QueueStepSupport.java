package dev.casaba.client;

import dev.casaba.client.internal.StepSupport;
import dev.casaba.v1.Enqueued;
import dev.casaba.v1.JobSpec;
import io.grpc.Context;
import io.grpc.MethodDescriptor;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** For the workers of one queue, which is also that of a child whose task has none. */
record QueueStepSupport(Enqueuer client, String queue) implements StepSupport {
  @Override
  public <Q, R> CompletableFuture<R> call(MethodDescriptor<Q, R> method, Q request) {
    // It may serve many jobs, and begin in the answer to the last call, so it inherits no context.
    Context previous = Context.ROOT.attach();
    try {
      return new Exchange<>(
              client.rpc(), method, Repeat.FREELY, Duration.ZERO, left -> request, null)
          .start();
    } finally {
      Context.ROOT.detach(previous);
    }
  }

  @Override
  public <R extends @Nullable Object> Job<R> spawn(
      NewJob<R> child, Function<JobSpec, Enqueued> enqueue) {
    JobSpec spec =
        client.spec(
            child.withoutRequestId("a spawn happens once without it"),
            child.hasQueue() ? null : queue);
    Enqueued stored;
    try {
      stored = enqueue.apply(spec);
    } catch (RuntimeException e) {
      client.interceptors().failed(spec, e);
      throw e;
    }
    client.interceptors().enqueued(spec, stored.getId());
    return handle(child, stored);
  }

  @Override
  public <R extends @Nullable Object> Job<R> handle(NewJob<R> child, Enqueued stored) {
    return client.handle(stored, child.resultCodec());
  }

  @Override
  public <R extends @Nullable Object> Outcome<R> typed(Job<R> job, dev.casaba.v1.Outcome details) {
    return client.typed(details, job.resultCodec());
  }

  @Override
  public boolean isInTransaction() {
    return client.isInTransaction();
  }
}
