package dev.casaba.it;

import static dev.casaba.it.harness.SampleWorker.AWAIT_FILE;
import static dev.casaba.it.harness.SampleWorker.POISON;
import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static dev.casaba.support.Waits.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Running;
import dev.casaba.it.harness.SampleWorker;
import dev.casaba.it.harness.Server;
import dev.casaba.support.Postgres;
import dev.casaba.v1.JobErrorKind;
import dev.casaba.v1.JobState;
import dev.casaba.v1.QueueSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Processes die in mid-run, and every confirmed job still ends. */
class CrashIT {
  private static final String QUEUE = "work";

  @AutoClose private final Processes processes = new Processes();
  @TempDir private Path directory;

  private interface Fault {
    void strike() throws IOException;
  }

  @Test
  void aKilledServerLosesNothingAndRepeatsNothing() throws Exception {
    String store = directory.resolve("store").toString();
    Server server = processes.serve("--store", store);
    Running worker = SampleWorker.start(processes, server.address(), QUEUE);

    assertEachJobRunsOnceThrough(
        () -> {
          server.process().kill();
          processes.serveOn(server.address(), "--store", store);
        },
        server.address(),
        worker);
  }

  @Test
  void aKilledServerOfThreeOnPostgresIsOnlyAPause() throws Exception {
    String[] store = Postgres.newStore();
    List<Server> servers =
        List.of(processes.serve(store), processes.serve(store), processes.serve(store));
    String first = servers.get(0).address();
    Running worker = SampleWorker.start(processes, first + "," + servers.get(1).address(), QUEUE);

    assertEachJobRunsOnceThrough(
        servers.get(0).process()::kill, first + "," + servers.get(2).address(), worker);
  }

  @Test
  void theJobsOfAKilledWorkerAndOfAStoppedOneRunElsewhere() throws Exception {
    String address = processes.serve("--store", directory + "/store", "--lease", "3s").address();
    Running killed = SampleWorker.start(processes, address, QUEUE);
    try (var casaba = patientClient(address);
        var load = new Load(casaba.queue(QUEUE))) {
      Job<Integer> held = startHeldJob(casaba);
      load.awaitMoreResults();

      killed.kill();
      Running stopped = SampleWorker.start(processes, address, QUEUE);
      eventually(() -> assertThat(held.get().getRuns()).isEqualTo(2));
      stopped.terminate();
      stopped.awaitExit();
      assertThat(held.get().getState()).isEqualTo(JobState.JOB_STATE_READY);
      letHeldJobsGo();
      SampleWorker.start(processes, address, QUEUE);

      assertThat(result(held)).as("its run").isEqualTo(3);
      assertThat(held.get().getAttempts()).isEqualTo(1);
      assertThat(held.get().getLosses()).isEqualTo(1);
      load.finish();
    }
  }

  @Test
  void aJobThatEndsItsWorkerFails() throws Exception {
    String address = processes.serve("--store", "memory", "--lease", "2s").address();
    try (var casaba = Casaba.connect(address)) {
      casaba.admin().startQueue("halt", QueueSettings.newBuilder().setMaxLosses(1).build());
      Job<Void> halts = casaba.queue("halt").async(POISON, true);
      Job<Void> exits = casaba.queue("exit").async(POISON, false);

      SampleWorker.start(processes, address, "halt");
      SampleWorker.start(processes, address, "exit");

      assertThat(halts.yield(PATIENCE).details().getError().getKind())
          .isEqualTo(JobErrorKind.JOB_ERROR_KIND_WORKER_LOST);
      assertThat(exits.yield(PATIENCE).details().getError().getMessage()).contains("System.exit");
    }
  }

  private void assertEachJobRunsOnceThrough(Fault fault, String addresses, Running worker)
      throws Exception {
    try (var casaba = patientClient(addresses);
        var load = new Load(casaba.queue(QUEUE))) {
      Job<Integer> held = startHeldJob(casaba);
      load.awaitMoreResults();

      fault.strike();
      load.awaitMoreResults();
      letHeldJobsGo();

      assertThat(result(held)).as("its run").isEqualTo(1);
      int jobs = load.finish();
      assertThat(worker.out().lines()).hasSize(jobs).doesNotHaveDuplicates();
    }
  }

  private static Casaba patientClient(String addresses) {
    return Casaba.builder().addresses(addresses).deadline(PATIENCE).retryTime(PATIENCE).build();
  }

  private Job<Integer> startHeldJob(Casaba casaba) {
    var options = JobOptions.none().priority(0);
    Job<Integer> job = casaba.queue(QUEUE).async(AWAIT_FILE, directory + "/go", options);
    eventually(() -> assertThat(job.get().getProgress().getMessage()).isEqualTo("waiting"));
    return job;
  }

  private void letHeldJobsGo() throws IOException {
    Files.createFile(directory.resolve("go"));
  }
}
