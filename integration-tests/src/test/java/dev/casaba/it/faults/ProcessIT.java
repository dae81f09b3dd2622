package dev.casaba.it.faults;

import static dev.casaba.it.harness.SampleWorker.AWAIT_FILE;
import static dev.casaba.it.harness.SampleWorker.POISON;
import static dev.casaba.it.harness.SampleWorker.SQUARE;
import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static dev.casaba.support.Waits.result;
import static dev.casaba.v1.JobErrorKind.JOB_ERROR_KIND_WORKER_LOST;
import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Job;
import dev.casaba.client.JobQueue;
import dev.casaba.it.Load;
import dev.casaba.it.harness.Running;
import dev.casaba.it.harness.SampleWorker;
import dev.casaba.it.harness.Server;
import dev.casaba.v1.JobServiceGrpc;
import dev.casaba.v1.WatchRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Servers and workers are killed, frozen and told to stop. */
class ProcessIT extends FaultTest {
  @Test
  void aServerWithBusyWorkersAndWaitersStopsAndTheyCarryOnLater() throws Exception {
    stopAndCarryOn(Store.SQLITE);
  }

  @Tag("chaos")
  @Test
  void soDoesOneOnPostgres() throws Exception {
    stopAndCarryOn(Store.POSTGRES);
  }

  /** The grace is longer than the test's patience, so the server must not be waiting it out. */
  private void stopAndCarryOn(Store store) throws Exception {
    List<String> options = store.fresh(directory);
    Server server = serve(options, "--shutdown-grace", "1h", "--lease", "1m");
    JobQueue queue = queueAt(server.address());
    var busy = new HeldJob();
    work(queue, busy.worker("done"), 4);
    var waits = enqueue(queue, 8).stream().map(job -> job.yieldFuture(ofHours(1))).toList();
    var watch = WatchRequest.newBuilder().setQueue(QUEUE).build();
    wireTo(server.address()).open(JobServiceGrpc.getWatchMethod(), watch).get();
    busy.awaitRuns(4);

    long told = System.nanoTime();
    server.process().terminate();
    server.process().awaitExit();
    System.out.printf("%s: the server exited %d ms after SIGTERM%n", store, millisSince(told));
    busy.letGo();
    serve(options, "--listen", server.address(), "--lease", "1m");

    for (var wait : waits) {
      assertThat(wait.get().orElseThrow()).isEqualTo("done");
    }
    assertThat(busy.runs).hasValue(8);
  }

  @Tag("chaos")
  @ParameterizedTest
  @EnumSource
  void nothingStaysRunningWhenServerAndWorkersAreKilledTogether(Store store) throws Exception {
    List<String> options = store.fresh(directory.resolve("store"));
    Server server = serve(options);
    List<Running> workers = List.of(startWorker(server), startWorker(server));
    JobQueue queue = queueAt(server.address());
    Job<Integer> held = startHeldJob(queue);
    Load load = closeLater(new Load(queue));
    load.awaitMoreResults();

    server.process().kill();
    workers.forEach(Running::kill);
    Files.createFile(directory.resolve("go"));
    startWorker(serve(options, "--listen", server.address(), "--lease", "5s"));

    assertThat(result(held)).as("its run").isEqualTo(2);
    load.awaitMoreResults();
    load.finish();
  }

  @Tag("chaos")
  @ParameterizedTest
  @EnumSource
  void aFrozenWorkerLosesItsJobAndWorksAgainWhenItThaws(Store store) throws Exception {
    Server server = serve(store.fresh(directory.resolve("store")), "--lease", "3s");
    Running zombie = startWorker(server);
    JobQueue queue = queueAt(server.address());
    Job<Integer> job = startHeldJob(queue);

    try (var frozen = freeze(zombie.pid())) {
      eventually(() -> assertThat(job.get().getLosses()).isEqualTo(1));
      Files.createFile(directory.resolve("go"));
    }

    assertThat(result(job)).as("the run whose result counts").isEqualTo(2);
    assertThat(job.get().getAttempts()).isEqualTo(1);
  }

  @Tag("chaos")
  @ParameterizedTest
  @EnumSource
  void aJobThatHaltsItsJvmFailsAndAHundredAroundItSucceed(Store store) throws Exception {
    Server server = serve(store.fresh(directory), "--lease", "3s");
    JobQueue queue = queueAt(server.address());
    queue.asyncAll(SQUARE, IntStream.range(0, 50).boxed().toList());
    Job<Void> poison = queue.async(POISON, true);
    queue.asyncAll(SQUARE, IntStream.range(50, 100).boxed().toList());

    for (int loss = 1; loss <= 3; loss++) {
      assertThat(startWorker(server).awaitExit()).isEqualTo(1);
    }
    assertThat(poison.yield(PATIENCE).details().getError().getKind())
        .isEqualTo(JOB_ERROR_KIND_WORKER_LOST);
    startWorker(server);

    awaitSucceeded(queue, 100);
  }

  private Running startWorker(Server server) throws IOException {
    return SampleWorker.start(processes, server.address(), QUEUE);
  }

  private Job<Integer> startHeldJob(JobQueue queue) {
    Job<Integer> job = queue.async(AWAIT_FILE, directory + "/go");
    eventually(() -> assertThat(job.get().getProgress().getMessage()).isEqualTo("waiting"));
    return job;
  }
}
