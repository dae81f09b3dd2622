package dev.casaba.it.faults;

import static dev.casaba.support.Waits.eventually;
import static dev.casaba.support.Waits.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.casaba.client.Job;
import dev.casaba.client.JobQueue;
import dev.casaba.it.harness.Proxy;
import dev.casaba.server.internal.RunningServer;
import dev.casaba.v1.AsyncRequest;
import dev.casaba.v1.GetJobRequest;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.JobRef;
import dev.casaba.v1.JobServiceGrpc;
import io.grpc.Status;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The database goes away, and comes back. */
class FailoverIT extends FaultTest {
  /** So many that refusing them one by one, each after a wait, would outlast any patience. */
  private static final int CALLERS = 500;

  private final HeldJob held = new HeldJob();
  private Wire wire;
  private JobQueue queue;
  private Job<String> running;

  @Test
  void workResumesAfterARestartAndAfterConnectionsTurnReadOnly() throws Exception {
    Database database = closeLater(new Database(directory));
    startWork(database.port());

    database.close();
    assertCallsAreRefused("stopped");
    database.reopen();
    awaitRecovery();

    List<String> confirmed = new ArrayList<>();
    try (Connection admin = database.connect()) {
      // New connections are read-only too, or a heartbeat could meet and mend the fault unseen.
      Statements.execute(
          admin,
          "SET default_transaction_read_only = off",
          "ALTER SYSTEM SET default_transaction_read_only = on",
          "SELECT pg_reload_conf()");
      eventually(
          () ->
              Wire.assertStatus(
                  catchThrowable(() -> confirmed.add(wire.async(Wire.spec().setQueue("other")))),
                  Status.Code.UNAVAILABLE,
                  "read-only"));
      // A role's setting reaches only new connections, so the server must drop its old ones.
      Statements.execute(admin, "ALTER ROLE postgres SET default_transaction_read_only = off");
    }
    awaitRecovery();

    var other = JobFilter.newBuilder().setQueue("other").build();
    queue.casaba().admin().startQueue("other");
    assertThat(queue.casaba().admin().filter(other).map(job -> job.getId()))
        .containsExactlyElementsOf(confirmed);
    assertWorkGoesOn();
  }

  @Tag("chaos")
  @Test
  void workResumesAfterTheDatabaseFallsSilent() throws Exception {
    Proxy proxy = closeLater(Proxy.to(closeLater(new Database(directory)).port()));
    startWork(proxy.port());

    proxy.blackHole();
    assertCallsAreRefused("silent");
    proxy.heal();

    awaitRecovery();
    assertWorkGoesOn();
  }

  private void startWork(int databasePort) {
    RunningServer server = embed(config(List.of("--store", Database.url(databasePort))));
    wire = wireTo(server.address().toString());
    queue = queueAt(server);
    work(queue, held.worker("done"), 1);
    running = queue.async(ECHO, "");
    held.awaitRuns(1);
  }

  private void assertCallsAreRefused(String how) {
    long began = System.nanoTime();
    var write = AsyncRequest.newBuilder().addJobs(Wire.spec()).build();
    var read = GetJobRequest.newBuilder().setJob(JobRef.newBuilder().setId(running.id())).build();
    List<CompletableFuture<?>> calls = new ArrayList<>();
    for (int i = 0; i < CALLERS; i++) {
      calls.add(wire.open(JobServiceGrpc.getAsyncMethod(), write));
      calls.add(wire.open(JobServiceGrpc.getGetJobMethod(), read));
    }

    eventually(() -> assertThat(calls.stream().filter(call -> !call.isDone()).count()).isZero());
    System.out.printf(
        "A %s database: %d calls were refused in %d ms%n", how, calls.size(), millisSince(began));
    for (CompletableFuture<?> call : calls) {
      Wire.assertStatus(
          catchThrowable(call::join).getCause(), Status.Code.UNAVAILABLE, "store is unavailable");
    }
    assertThat(wire.health()).isEqualTo(ServingStatus.NOT_SERVING);
  }

  private void awaitRecovery() {
    eventually(() -> assertThat(wire.health()).isEqualTo(ServingStatus.SERVING));
  }

  private void assertWorkGoesOn() {
    held.letGo();
    assertThat(result(running)).isEqualTo("done");
    assertThat(result(queue.async(ECHO, ""))).isEqualTo("done");
    assertThat(held.runs).as("runs, with none repeated or of a refused job").hasValue(2);
  }
}
