package dev.casaba.client;

import dev.casaba.v1.AsyncResponse;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The jobs of a {@link Batch}, now durable. */
public final class Submitted {
  private final Enqueuer client;
  private final List<NewJob<?>> added;
  private final AsyncResponse response;
  private @Nullable IdentityHashMap<NewJob<?>, Integer> positions;

  Submitted(Enqueuer client, List<NewJob<?>> added, AsyncResponse response) {
    this.client = client;
    this.added = added;
    this.response = response;
  }

  /** The handles, in the order in which the jobs were added. */
  public List<Job<?>> jobs() {
    return IntStream.range(0, added.size())
        .<Job<?>>mapToObj(i -> client.handle(response.getJobs(i), added.get(i).resultCodec()))
        .toList();
  }

  /** The typed handle of a job that was added: the first, if it was added more than once. */
  public synchronized <R> Job<R> job(NewJob<R> job) {
    if (positions == null) {
      positions = new IdentityHashMap<>();
      for (int i = 0; i < added.size(); i++) {
        positions.putIfAbsent(added.get(i), i);
      }
    }
    Integer position = positions.get(job);
    if (position == null) {
      throw new IllegalArgumentException("that job was not added to this batch");
    }
    return client.handle(response.getJobs(position), job.resultCodec());
  }

  /** The group or workflow that the jobs joined. Throws if the batch had none. */
  public JobGroup group() {
    if (response.getGroupId().isEmpty()) {
      throw new IllegalStateException(
          "this batch has no group: start with Casaba.newGroup or Casaba.newWorkflow");
    }
    return new JobGroup(client, response.getGroupId());
  }

  <R> List<Job<R>> allOf(Codec<R> result) {
    return response.getJobsList().stream().map(job -> client.handle(job, result)).toList();
  }
}
