package dev.casaba.it.faults;

import static dev.casaba.it.faults.Wire.bytes;
import static dev.casaba.it.faults.Wire.spec;
import static dev.casaba.model.Limits.KIB;
import static dev.casaba.model.Limits.MIB;
import static dev.casaba.support.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.casaba.client.Codec;
import dev.casaba.client.JobQueue;
import dev.casaba.client.Task;
import dev.casaba.it.harness.Server;
import dev.casaba.v1.AsyncRequest;
import dev.casaba.v1.JobError;
import dev.casaba.v1.JobServiceGrpc;
import dev.casaba.v1.JobSpec;
import dev.casaba.v1.ListenRequest;
import dev.casaba.v1.NotifyRequest;
import dev.casaba.v1.ResizeWorkersRequest;
import dev.casaba.v1.SetScheduleRequest;
import dev.casaba.v1.StartQueueRequest;
import dev.casaba.v1.WorkerServiceGrpc;
import dev.casaba.worker.Worker;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Each stated limit, one under, at and one over its value, on a server with a heap of 256 MB. */
@Tag("chaos")
@ParameterizedClass
@EnumSource(Store.class)
class LimitsIT extends FaultTest {
  @Parameter Store store;
  private Server server;
  private Wire wire;

  @BeforeEach
  void startServer() throws IOException {
    server = serve(store.fresh(directory));
    wire = wireTo(server.address());
  }

  @Test
  void ofAJob() {
    assertLimit(3 * MIB, size -> wire.async(spec().setArgs(bytes(size))));
    assertLimit(100, n -> wire.async(spec().setArgs(Wire.json("[".repeat(n) + "]".repeat(n)))));
    assertLimit(255, size -> wire.async(spec().setName("n".repeat(size))));
    assertLimit(32, count -> wire.async(spec().addAllTags(names("tag", count))));
    assertLimit(16 * KIB, size -> wire.async(spec().putMetadata("k", "v".repeat(size - 1))));
    List<String> parents = new ArrayList<>(wire.async(Collections.nCopies(10_000, spec().build())));
    parents.add(wire.async(spec()));
    assertLimit(
        10_000,
        count -> {
          JobSpec.Builder job = spec();
          parents.subList(0, count).forEach(id -> job.addDependsOnBuilder().setJobId(id));
          wire.async(job);
        });
  }

  @Test
  void ofARequest() {
    assertLimit(10_000, count -> wire.async(Collections.nCopies(count, spec().build())));
    assertLimit(16 * MIB, size -> wire.jobs().async(requestOf(size)));

    JobSpec tiny = spec().setQueue("q").setTask("t").build();
    assertOver(10_000, 2_000_000, count -> wire.async(Collections.nCopies(count, tiny)));
    for (int i = 0; i < 3; i++) {
      Throwable refusal = catchThrowable(() -> wire.jobs().async(requestOf(40 * MIB)));
      Wire.assertStatus(refusal, Status.Code.RESOURCE_EXHAUSTED, "exceeds maximum size");
    }
    assertThat(wire.async(spec().setArgs(bytes(3 * MIB)))).isNotEmpty();
  }

  @Test
  void ofChannelsSchedulesAndWorkers() {
    assertLimit(
        64 * KIB,
        size ->
            wire.jobs()
                .notify(
                    NotifyRequest.newBuilder().setChannel("c").setPayload(bytes(size)).build()));
    assertLimit(
        100,
        count ->
            open(
                JobServiceGrpc.getListenMethod(),
                ListenRequest.newBuilder().addAllChannels(names("channel", count)).build()));
    assertLimit(
        64 * KIB,
        size -> {
          var request = SetScheduleRequest.newBuilder();
          var schedule = request.getScheduleBuilder().setName("s").setExpression("@daily");
          schedule.setJob(spec().setArgs(bytes(size)));
          wire.admin().setSchedule(request.build());
        });
    assertLimit(100_000, n -> open(WorkerServiceGrpc.getWorkMethod(), Wire.greeting(QUEUE, n)));
    assertLimit(
        10_000,
        slots -> {
          var request = ResizeWorkersRequest.newBuilder().setSlots(slots);
          request.getWorkersBuilder().setQueue(QUEUE);
          wire.admin().resizeWorkers(request.build());
        });
  }

  @Test
  void ofQueues() {
    assertLimit(
        64 * KIB,
        size -> {
          var request = StartQueueRequest.newBuilder().setName(QUEUE);
          request.getSettingsBuilder().putValues("k", "v".repeat(size - 1));
          wire.admin().startQueue(request.build());
        });

    List<JobSpec> jobs = names("q", 99_998).stream().map(q -> spec().setQueue(q).build()).toList();
    for (int from = 0; from < jobs.size(); from += 10_000) {
      wire.async(jobs.subList(from, Math.min(jobs.size(), from + 10_000)));
    }
    wire.async(spec().setQueue("the last"));
    Throwable refusal = catchThrowable(() -> wire.async(spec().setQueue("one more")));
    Wire.assertStatus(refusal, Status.Code.INVALID_ARGUMENT, "100000 queues");
    assertThat(wire.async(spec())).as("a job of a queue that exists").isNotEmpty();
    assertHadMemoryEnough(server);
  }

  @Test
  void ofResultsAndErrors() {
    Task<Integer, byte[]> giving = Task.of("give", Codec.json(Integer.class), Codec.bytes());
    Task<Integer, Void> failing = Task.of("fail", Integer.class, Void.class);
    var stream = new HeldJob();
    JobQueue queue = queueAt(server.address());
    work(
        queue,
        Worker.stateless()
            .handle(giving, size -> new byte[size])
            .handleJob(
                failing,
                job -> {
                  throw job.fail("e".repeat(job.args()));
                })
            .listen(stream),
        2);

    JobError tooLarge = queue.call(giving, 3 * MIB + 1, PATIENCE).details().getError();
    assertThat(tooLarge.getMessage()).contains("3145728", "3145729");
    for (int size : List.of(3 * MIB - 1, 3 * MIB)) {
      assertThat(queue.call(giving, size, PATIENCE).orElseThrow()).hasSize(size);
    }
    // Of the 64 KiB that an error may take, the SDK leaves 48 for the stack trace.
    for (int size : List.of(16 * KIB - 1, 16 * KIB, 16 * KIB + 1, 20 * MIB)) {
      assertThat(queue.call(failing, size, PATIENCE).details().getError().getMessageBytes().size())
          .isEqualTo(Math.min(size, 16 * KIB));
    }
    assertThat(stream.connections).hasValue(1);
  }

  private void assertLimit(int limit, IntConsumer attempt) {
    attempt.accept(limit - 1);
    attempt.accept(limit);
    assertOver(limit, limit + 1, attempt);
  }

  private void assertOver(int limit, int value, IntConsumer attempt) {
    Throwable refusal = catchThrowable(() -> attempt.accept(value));
    assertHadMemoryEnough(server);
    Wire.assertStatus(refusal, Status.Code.INVALID_ARGUMENT, "" + limit, "" + value);
  }

  private <Q> void open(MethodDescriptor<Q, ?> method, Q request) {
    try {
      wire.open(method, request).join();
    } catch (CompletionException e) {
      throw (StatusRuntimeException) e.getCause();
    }
  }

  /** A request of exactly this many bytes. */
  private static AsyncRequest requestOf(int size) {
    var request = AsyncRequest.newBuilder();
    request.addAllJobs(Collections.nCopies(size / MIB - 2, spec().setArgs(bytes(MIB)).build()));
    JobSpec.Builder last = request.addJobsBuilder().mergeFrom(spec().build());
    int filler = 2 * MIB;
    for (int missing = 1; missing != 0; filler += missing) {
      last.setArgs(bytes(filler));
      missing = size - request.build().getSerializedSize();
    }
    return request.build();
  }

  private static List<String> names(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(i -> prefix + i).toList();
  }
}
