package dev.casaba.it.faults;

import static dev.casaba.it.faults.Wire.bytes;
import static dev.casaba.it.faults.Wire.spec;
import static dev.casaba.model.Limits.KIB;
import static dev.casaba.model.Limits.MIB;
import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.casaba.client.Codec;
import dev.casaba.client.JobQueue;
import dev.casaba.it.harness.Server;
import dev.casaba.model.Limits;
import dev.casaba.v1.AsyncRequest;
import dev.casaba.v1.AsyncResponse;
import dev.casaba.v1.CallRequest;
import dev.casaba.v1.CallResponse;
import dev.casaba.v1.JobServiceGrpc;
import dev.casaba.v1.ListenRequest;
import dev.casaba.v1.Payload;
import dev.casaba.v1.WatchRequest;
import dev.casaba.v1.WorkerServiceGrpc;
import dev.casaba.worker.Worker;
import io.grpc.Status;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A server with a heap of 256 MB is offered several times that. */
class OverloadIT extends FaultTest {
  private static final int CLIENTS = 32;

  @Test
  void manyOfTheLargestRequestsAtOnceAreStoredOrRefused() throws Exception {
    flood(Store.SQLITE, bytes(MIB - KIB), 1);
  }

  @Tag("chaos")
  @ParameterizedTest
  @EnumSource
  void soAreWavesOfThemInJson(Store store) throws Exception {
    flood(store, Wire.json("\"" + "x".repeat(MIB - KIB) + "\""), 4);
  }

  private void flood(Store store, Payload args, int waves) throws Exception {
    Server server = serve(store);
    var request = AsyncRequest.newBuilder();
    request.addAllJobs(Collections.nCopies(16, spec().setArgs(args).build()));
    List<Wire> clients = Stream.generate(() -> wireTo(server.address())).limit(CLIENTS).toList();

    int stored = 0;
    for (int wave = 0; wave < waves; wave++) {
      List<CompletableFuture<AsyncResponse>> calls = new ArrayList<>();
      for (Wire client : clients) {
        request.setRequestId(UUID.randomUUID().toString());
        calls.add(client.open(JobServiceGrpc.getAsyncMethod(), request.build()));
      }
      for (var call : calls) {
        eventually(() -> assertThat(call).isDone());
        assertHadMemoryEnough(server);
        if (call.isCompletedExceptionally()) {
          Throwable refusal = catchThrowable(call::join).getCause();
          Wire.assertStatus(refusal, Status.Code.RESOURCE_EXHAUSTED, "overloaded");
        } else {
          stored++;
        }
      }
    }

    System.out.printf("%s: %d of %d large requests stored%n", store, stored, waves * CLIENTS);
    assertThat(stored).isGreaterThanOrEqualTo(waves);
    clients.forEach(client -> client.async(spec()));
    assertThat(counts(queueAt(server.address())).getReady()).isEqualTo(16L * stored + CLIENTS);
  }

  @Tag("chaos")
  @Test
  void theSdkGetsEveryLargeJobThroughByBackingOff() throws Exception {
    Server server = serve(Store.SQLITE);
    JobQueue queue = queueAt(server.address());
    var largest = new byte[Limits.PAYLOAD_BYTES];

    var calls = Stream.generate(() -> queue.asyncFuture(BLOB, largest)).limit(40).toList();

    calls.forEach(CompletableFuture::join);
    assertThat(counts(queue).getReady()).isEqualTo(40);
    assertHadMemoryEnough(server);
  }

  @Tag("chaos")
  @Test
  void callsThatWaitDoNotKeepTheirArguments() throws Exception {
    Server server = serve(Store.SQLITE);
    Wire wire = wireTo(server.address());
    JobQueue queue = queueAt(server.address());
    queue.casaba().admin().startQueue(QUEUE);
    var call = CallRequest.newBuilder().setJob(spec().setArgs(bytes(Limits.PAYLOAD_BYTES)));
    call.getTimeoutBuilder().setSeconds(3600);

    List<CompletableFuture<CallResponse>> waiting = new ArrayList<>();
    while (waiting.size() < 100) {
      waiting.add(wire.open(JobServiceGrpc.getCallMethod(), call.build()));
      eventually(
          () -> {
            assertHadMemoryEnough(server);
            assertThat(counts(queue).getReady()).isEqualTo(waiting.size());
          });
    }

    assertThat(waiting).noneMatch(CompletableFuture::isDone);
  }

  @Tag("chaos")
  @ParameterizedTest
  @EnumSource
  void readersThatStopReadingCostLittle(Store store) throws Exception {
    Server server = serve(store);
    JobQueue queue = queueAt(server.address());
    Wire deaf = wireTo(server.address());
    var listen = ListenRequest.newBuilder().addChannels("news").build();
    for (int i = 0; i < 4; i++) {
      deaf.open(WorkerServiceGrpc.getWorkMethod(), Wire.greeting(QUEUE, Limits.CREDIT)).get();
      deaf.open(JobServiceGrpc.getWatchMethod(), WatchRequest.newBuilder().setQueue(QUEUE).build())
          .get();
      deaf.open(JobServiceGrpc.getListenMethod(), listen).get();
    }

    // Without a bound, each stream would keep a copy of 100 MB or more.
    for (int i = 0; i < 100; i++) {
      queue.asyncAll(BLOB, Collections.nCopies(3, new byte[MIB]));
      for (int j = 0; j < 16; j++) {
        queue.casaba().notify("news", Codec.bytes(), new byte[Limits.SMALL_PAYLOAD_BYTES]);
      }
    }
    work(queue, Worker.stateless().handle(BLOB, blob -> new byte[0]), 4);

    eventually(() -> assertThat(counts(queue).getReady()).isZero());
    assertThat(counts(queue).getRunning()).isLessThan(100);
    assertHadMemoryEnough(server);
  }

  /** The lease also sets the wait for a ping's answer, which queues behind a large request. */
  private Server serve(Store store) throws IOException {
    return serve(store.fresh(directory), "--lease", "2m");
  }
}
