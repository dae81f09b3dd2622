package dev.casaba.it.faults;

import static dev.casaba.it.faults.Wire.spec;
import static dev.casaba.support.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.casaba.client.Codec;
import dev.casaba.client.Job;
import dev.casaba.client.JobQueue;
import dev.casaba.it.harness.Proxy;
import dev.casaba.it.harness.Server;
import dev.casaba.model.Limits;
import dev.casaba.v1.AsyncRequest;
import dev.casaba.v1.Dependency;
import dev.casaba.v1.JobServiceGrpc;
import dev.casaba.v1.JobSpec;
import dev.casaba.v1.ListenRequest;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerListener;
import dev.casaba.worker.WorkerPool;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * A server with a heap of 256 MB has a crowd of the largest messages under way at once. Each test
 * prints how long another queue's enqueues took meanwhile.
 */
class LargeMessagesIT extends FaultTest {
  private static final int CROWD = 150;
  private static final byte[] SMALL = new byte[1];
  private static final byte[] LARGEST = new byte[Limits.PAYLOAD_BYTES];

  private final AtomicInteger breaks = new AtomicInteger();
  private Server server;
  private JobQueue queue;

  @BeforeEach
  void start() throws Exception {
    server = serve(Store.SQLITE.fresh(directory));
    queue = queueAt(server.address());
    queue.casaba().admin().startQueue(QUEUE);
  }

  @Test
  void workersSendTheirResultsAtOnce() throws Exception {
    var arrived = new CountDownLatch(CROWD);
    var go = new CountDownLatch(1);
    startCrowd(
        server.address(),
        () -> {
          arrived.countDown();
          go.await();
          return LARGEST;
        });
    List<Job<byte[]>> jobs = queue.asyncAll(BLOB, Collections.nCopies(CROWD, SMALL));
    arrived.await();

    beside(
        "results",
        () -> {
          go.countDown();
          awaitSucceeded(queue, CROWD);
        });

    assertEachRanOnce(jobs);
  }

  @Tag("chaos")
  @Test
  void workersOnSlowLinksAreSentTheirJobsAtOnce() throws Exception {
    queue.casaba().admin().suspend(QUEUE);
    var jobs = Stream.generate(() -> queue.async(BLOB, LARGEST)).limit(CROWD).toList();
    Proxy proxy = closeLater(Proxy.to(Integer.parseInt(server.address().split(":", -1)[1])));
    proxy.limit(Limits.MIB / 2);
    startCrowd(proxy.address(), () -> SMALL);

    beside(
        "deliveries",
        () -> {
          queue.casaba().admin().resume(QUEUE);
          awaitSucceeded(queue, CROWD);
        });

    assertEachRanOnce(jobs);
  }

  @Tag("chaos")
  @Test
  void callersWaitForOneResultAndThenReadItAgain() throws Exception {
    String id = queue.async(BLOB, SMALL).id();
    List<Job<byte[]>> handles =
        Stream.generate(() -> queueAt(server.address()).casaba().job(id, BLOB))
            .limit(CROWD)
            .toList();
    Runnable yieldAll =
        () ->
            handles.stream()
                .map(job -> job.yieldFuture(PATIENCE).thenApply(end -> end.orElseThrow().length))
                .toList()
                .forEach(length -> assertThat(length.join()).isEqualTo(LARGEST.length));
    Future<?> waiting = threads().submit(yieldAll);
    handles.forEach(Job::get);

    work(queue, Worker.stateless().handle(BLOB, args -> LARGEST), 1);
    waiting.get();
    beside("yields", yieldAll);
  }

  @Tag("chaos")
  @Test
  void listenersStopReading() throws Exception {
    var listen = ListenRequest.newBuilder().addChannels("news").build();
    for (int i = 0; i < 40; i++) {
      Wire deaf = wireTo(server.address());
      for (int j = 0; j < 25; j++) {
        deaf.open(JobServiceGrpc.getListenMethod(), listen).get();
      }
    }

    beside(
        "listeners",
        () -> {
          for (int i = 0; i < 60; i++) {
            queue.casaba().notify("news", Codec.bytes(), new byte[Limits.SMALL_PAYLOAD_BYTES]);
          }
        });

    work(queue, ECHOES, 1);
    assertThat(queue.call(BLOB, LARGEST, PATIENCE).orElseThrow()).hasSameSizeAs(LARGEST);
  }

  /** Its last job is faulty, so it is refused once all the rest is decoded and checked. */
  @Test
  void aRequestHasMillionsOfDependencies() throws Exception {
    List<String> labels = IntStream.range(0, 1500).mapToObj(i -> Integer.toString(i, 36)).toList();
    JobSpec.Builder dependant = spec();
    labels.forEach(label -> dependant.addDependsOn(Dependency.newBuilder().setLabel(label)));
    var request = AsyncRequest.newBuilder();
    labels.forEach(label -> request.addJobs(spec().setLabel(label)));
    request.addAllJobs(Collections.nCopies(1500, dependant.build())).addJobs(spec().clearTask());

    assertAllRefused("dependencies", request.build(), "jobs[3000]");
  }

  @Test
  void aRequestHasMillionsOfTags() throws Exception {
    var job = spec().addAllTags(Collections.nCopies(5_000_000, "t"));

    assertAllRefused("tags", AsyncRequest.newBuilder().addJobs(job).build(), "items");
  }

  private void assertAllRefused(String what, AsyncRequest request, String word) throws Exception {
    beside(
        what,
        () ->
            Stream.generate(
                    () -> wireTo(server.address()).open(JobServiceGrpc.getAsyncMethod(), request))
                .limit(4)
                .toList()
                .forEach(
                    call ->
                        Wire.assertStatus(
                            catchThrowable(call::join).getCause(),
                            Status.Code.INVALID_ARGUMENT,
                            word)));
  }

  private void startCrowd(String address, Callable<byte[]> handler) throws InterruptedException {
    var worker =
        Worker.stateless()
            .handle(BLOB, args -> handler.call())
            .listen(
                new WorkerListener() {
                  @Override
                  public void disconnected(Throwable cause) {
                    breaks.incrementAndGet();
                  }
                });
    for (WorkerPool pool :
        Stream.generate(() -> work(queueAt(address), worker, 1)).limit(CROWD).toList()) {
      assertThat(pool.awaitReady(PATIENCE)).isTrue();
    }
  }

  private void assertEachRanOnce(List<Job<byte[]>> jobs) {
    assertThat(jobs).allSatisfy(job -> assertThat(job.get().getRuns()).isEqualTo(1));
    assertThat(breaks).hasValue(0);
  }

  /** Runs the load while another client enqueues, with none of the SDK's retries. */
  private void beside(String what, Runnable load) throws Exception {
    Wire other = wireTo(server.address());
    other.async(spec().setQueue("other"));
    List<Long> waits = new ArrayList<>();
    long start = System.nanoTime();
    Future<?> running = threads().submit(load);
    do {
      long sent = System.nanoTime();
      other.async(spec().setQueue("other"));
      waits.add(millisSince(sent));
      assertHadMemoryEnough(server);
    } while (!running.isDone());
    running.get();
    System.out.printf(
        "%s: %d ms, in which the longest of %d other enqueues took %d ms%n",
        what, millisSince(start), waits.size(), Collections.max(waits));
  }
}
