package dev.casaba.it.faults;

import static dev.casaba.support.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.casaba.v1.AdminServiceGrpc;
import dev.casaba.v1.AsyncRequest;
import dev.casaba.v1.AsyncResponse;
import dev.casaba.v1.Credit;
import dev.casaba.v1.Enqueued;
import dev.casaba.v1.Hello;
import dev.casaba.v1.JobServiceGrpc;
import dev.casaba.v1.JobSpec;
import dev.casaba.v1.Payload;
import dev.casaba.v1.WorkRequest;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** One plain gRPC connection, with none of the SDK's checks and retries. */
final class Wire implements AutoCloseable {
  private final ManagedChannel channel;

  Wire(String address) {
    channel = ManagedChannelBuilder.forTarget(address).usePlaintext().build();
  }

  static JobSpec.Builder spec() {
    return JobSpec.newBuilder().setQueue(FaultTest.QUEUE).setTask(FaultTest.ECHO.name());
  }

  static Payload bytes(int count) {
    return Payload.newBuilder().setBinary(ByteString.copyFrom(new byte[count])).build();
  }

  static Payload json(String text) {
    return Payload.newBuilder().setJson(text).build();
  }

  static WorkRequest greeting(String queue, int credit) {
    return WorkRequest.newBuilder()
        .setHello(Hello.newBuilder().setQueue(queue))
        .setCredit(Credit.newBuilder().setJobs(credit))
        .build();
  }

  static void assertStatus(Throwable thrown, Status.Code code, String... words) {
    assertThat(thrown).isInstanceOf(StatusRuntimeException.class);
    Status status = Status.fromThrowable(thrown);
    assertThat(status.getCode()).as("%s", status).isEqualTo(code);
    assertThat(status.getDescription()).contains(words);
  }

  JobServiceGrpc.JobServiceBlockingStub jobs() {
    return JobServiceGrpc.newBlockingStub(channel).withDeadlineAfter(PATIENCE);
  }

  AdminServiceGrpc.AdminServiceBlockingStub admin() {
    return AdminServiceGrpc.newBlockingStub(channel).withDeadlineAfter(PATIENCE);
  }

  ServingStatus health() {
    return HealthGrpc.newBlockingStub(channel)
        .withDeadlineAfter(PATIENCE)
        .check(HealthCheckRequest.getDefaultInstance())
        .getStatus();
  }

  String async(JobSpec.Builder job) {
    return async(List.of(job.build())).get(0);
  }

  List<String> async(List<JobSpec> jobs) {
    AsyncResponse answer = jobs().async(AsyncRequest.newBuilder().addAllJobs(jobs).build());
    return answer.getJobsList().stream().map(Enqueued::getId).toList();
  }

  /** Opens a stream, sends one message, and reads the first answer and no other. */
  <Q, R> CompletableFuture<R> open(MethodDescriptor<Q, R> method, Q request) {
    var first = new CompletableFuture<R>();
    ClientCall<Q, R> call = channel.newCall(method, CallOptions.DEFAULT);
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(R message) {
            first.complete(message);
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            first.completeExceptionally(status.asRuntimeException(trailers));
          }
        },
        new Metadata());
    call.request(1);
    call.sendMessage(request);
    if (method.getType().clientSendsOneMessage()) {
      call.halfClose();
    }
    return first;
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }
}
