package dev.casaba.worker;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.casaba.client.ProtoTimes;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.Payload;
import dev.casaba.v1.Result;
import dev.casaba.v1.Welcome;
import dev.casaba.v1.WorkRequest;
import dev.casaba.v1.WorkResponse;
import dev.casaba.v1.WorkerServiceGrpc;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;

/** A server for one worker, which says only what its test tells it to. */
final class ScriptedServer implements AutoCloseable {
  private final BlockingQueue<Stream> streams = new LinkedBlockingQueue<>();
  private final Server server;

  ScriptedServer() throws IOException {
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(
                new WorkerServiceGrpc.WorkerServiceImplBase() {
                  @Override
                  public StreamObserver<WorkRequest> work(StreamObserver<WorkResponse> responses) {
                    ((ServerCallStreamObserver<?>) responses).setOnCancelHandler(() -> {});
                    return new Stream(responses);
                  }
                })
            .build()
            .start();
  }

  String address() {
    return PoolTest.address(server.getPort());
  }

  /** The next stream that has said hello. */
  Stream accept() throws InterruptedException {
    return take(streams);
  }

  @Override
  public void close() {
    server.shutdownNow();
  }

  /** An echo job whose token is also its text. */
  static Delivery.Builder delivery(String token) {
    return Delivery.newBuilder()
        .setToken(token)
        .setJobId(token)
        .setTask(PoolTest.ECHO.name())
        .setArgs(Payload.newBuilder().setJson('"' + token + '"'));
  }

  private static <T> T take(BlockingQueue<T> queue) throws InterruptedException {
    return requireNonNull(queue.poll(PoolTest.PATIENCE.toSeconds(), SECONDS), "nothing came");
  }

  final class Stream implements StreamObserver<WorkRequest> {
    private final StreamObserver<WorkResponse> responses;
    private final BlockingQueue<Result> results = new LinkedBlockingQueue<>();
    private final CountDownLatch hasCredit = new CountDownLatch(1);

    Stream(StreamObserver<WorkResponse> responses) {
      this.responses = responses;
    }

    /** Returns once the worker has room for jobs. */
    void welcome(Duration lease) throws InterruptedException {
      var welcome =
          Welcome.newBuilder()
              .setSessionId("session")
              .setLease(ProtoTimes.toProto(lease))
              .setHeartbeatInterval(ProtoTimes.toProto(lease.dividedBy(5)));
      send(WorkResponse.newBuilder().setWelcome(welcome));
      hasCredit.await();
    }

    synchronized void send(WorkResponse.Builder response) {
      responses.onNext(response.build());
    }

    synchronized void fail(Throwable status) {
      responses.onError(status);
    }

    Result nextResult() throws InterruptedException {
      return take(results);
    }

    @Override
    public void onNext(WorkRequest request) {
      if (request.hasHello()) {
        streams.add(this);
      }
      if (request.getCredit().getJobs() > 0) {
        hasCredit.countDown();
      }
      results.addAll(request.getResultsList());
    }

    @Override
    public void onError(Throwable cause) {}

    @Override
    public synchronized void onCompleted() {
      responses.onCompleted();
    }
  }
}
