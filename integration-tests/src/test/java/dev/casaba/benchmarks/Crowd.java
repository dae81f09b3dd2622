package dev.casaba.benchmarks;

import static dev.casaba.benchmarks.Bench.ARGS;
import static dev.casaba.benchmarks.Bench.NOOP;
import static java.time.Duration.ofSeconds;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.casaba.client.JobOptions;
import dev.casaba.v1.Credit;
import dev.casaba.v1.Hello;
import dev.casaba.v1.WorkRequest;
import dev.casaba.v1.WorkResponse;
import dev.casaba.v1.WorkerServiceGrpc;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Many idle workers and waiters, and then a flood in one queue. */
final class Crowd {
  private static final int QUEUES = 1_000;
  private static final int STREAMS = 2_000;
  private static final int YIELDS = 10_000;
  private static final int CONNECTIONS = 20;
  private static final Duration SETTLING = ofSeconds(100);
  private static final Duration IDLE = ofSeconds(30);

  private Crowd() {}

  static void run(Bench bench) throws Exception {
    List<ManagedChannel> channels =
        Stream.generate(
                () ->
                    Grpc.newChannelBuilder(bench.address(), InsecureChannelCredentials.create())
                        .build())
            .limit(CONNECTIONS)
            .toList();
    try {
      var welcomed = new CountDownLatch(STREAMS);
      for (int i = 0; i < STREAMS; i++) {
        new IdleWorker(welcomed).connect(channels.get(i % CONNECTIONS), "idle-" + i % QUEUES);
      }
      Bench.await(welcomed);
      var waits =
          bench
              .producer
              .queue("unserved")
              .asyncAll(NOOP, Collections.nCopies(YIELDS, ARGS))
              .stream()
              .map(job -> job.yieldFuture(Bench.PATIENCE))
              .toList();

      // Heartbeats are few, so the JIT compiler takes this long to finish with them.
      Thread.sleep(SETTLING.toMillis());
      bench.report("idle_cpu_percent_of_a_core", idleCpu(bench));
      bench.report("pickup_beside_a_flood", pickupsBesideAFlood(bench));
      bench.report(
          "yields_still_waiting", (double) waits.stream().filter(wait -> !wait.isDone()).count());
    } finally {
      channels.forEach(ManagedChannel::shutdownNow);
    }
  }

  @CanIgnoreReturnValue
  static double idleCpu(Bench bench) throws InterruptedException {
    Duration before = bench.serverCpu();
    Thread.sleep(IDLE.toMillis());
    return 100.0 * bench.serverCpu().minus(before).toNanos() / IDLE.toNanos();
  }

  private static Histogram pickupsBesideAFlood(Bench bench) throws InterruptedException {
    var flooding = new AtomicBoolean(true);
    var flood =
        CompletableFuture.runAsync(
            () -> {
              for (int batches = 0; flooding.get() && batches < 10_000; batches++) {
                bench.enqueue("flooded", Bench.BATCH);
              }
            },
            task -> new Thread(task).start());
    try (var pool = bench.work("flooded", args -> {})) {
      return bench.pickups("quiet", 300, i -> JobOptions.none());
    } finally {
      flooding.set(false);
      flood.join();
    }
  }

  /** Answers each heartbeat with its own, which is all that an idle SDK worker costs a server. */
  private static final class IdleWorker implements StreamObserver<WorkResponse> {
    private final CountDownLatch welcomed;
    private StreamObserver<WorkRequest> requests;

    IdleWorker(CountDownLatch welcomed) {
      this.welcomed = welcomed;
    }

    synchronized void connect(ManagedChannel channel, String queue) {
      requests = WorkerServiceGrpc.newStub(channel).work(this);
      requests.onNext(
          WorkRequest.newBuilder()
              .setHello(Hello.newBuilder().setQueue(queue).setHeartbeats(true))
              .setCredit(Credit.newBuilder().setJobs(10))
              .build());
    }

    @Override
    public synchronized void onNext(WorkResponse response) {
      if (response.hasWelcome()) {
        welcomed.countDown();
      }
      requests.onNext(WorkRequest.getDefaultInstance());
    }

    @Override
    public void onError(Throwable cause) {}

    @Override
    public void onCompleted() {}
  }
}
