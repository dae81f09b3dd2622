package dev.casaba.it.faults;

import static dev.casaba.model.Limits.MIB;
import static dev.casaba.support.Waits.eventually;
import static dev.casaba.support.Waits.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.casaba.client.JobQueue;
import dev.casaba.it.harness.Server;
import dev.casaba.support.Tools;
import dev.casaba.v1.GetStatusRequest;
import dev.casaba.v1.JobCounts;
import dev.casaba.v1.JobSpec;
import io.grpc.Status;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The store cannot write, and then can again. */
class DiskFullIT extends FaultTest {
  private final List<String> confirmed = new ArrayList<>();
  private int bytes = 20_000;

  /**
   * Small arguments fill the database while the redo log has commits for it, and large ones a file.
   */
  @ParameterizedTest
  @ValueSource(ints = {5_000, 20_000})
  void theEmbeddedStoreMeetsALimitOnTheSizeOfFiles(int size) throws Exception {
    bytes = size;
    String prlimit = Tools.require("prlimit");
    Server server = serve(Store.SQLITE.fresh(directory));
    String pid = "--pid=" + server.process().pid();
    Wire wire = wireTo(server.address());
    confirmed.add(wire.async(job()));

    run(prlimit, pid, "--fsize=" + MIB + ":");
    enqueueUntilRefused(wire, "disk");
    run(prlimit, pid, "--fsize=unlimited:");

    assertRecovers(server.address());
  }

  /** A trigger raises the error that PostgreSQL gives when it cannot extend a table. */
  @Test
  void postgresReportsAFullDisk() throws Exception {
    List<String> store = Store.POSTGRES.fresh(directory);
    String address = embed(config(store)).address().toString();
    Wire wire = wireTo(address);
    confirmed.add(wire.async(job()));

    try (Connection admin = Statements.shared()) {
      Statements.execute(
          admin,
          "SET search_path = " + store.get(3),
          "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END'",
          "CREATE TRIGGER no_room BEFORE INSERT OR UPDATE ON jobs EXECUTE FUNCTION no_room()");
      enqueueUntilRefused(wire, "disk_full");
      Statements.execute(admin, "DROP TRIGGER no_room ON jobs");
    }

    assertRecovers(address);
  }

  private JobSpec.Builder job() {
    return Wire.spec().setTask("blob").setArgs(Wire.bytes(bytes));
  }

  private void enqueueUntilRefused(Wire wire, String cause) {
    Throwable refusal =
        catchThrowable(
            () -> {
              while (confirmed.size() < 1_000) {
                confirmed.add(wire.async(job()));
              }
            });
    Wire.assertStatus(refusal, Status.Code.UNAVAILABLE, "store is unavailable", cause);
    var status = GetStatusRequest.newBuilder().setQueue(QUEUE).build();
    assertThat(wire.admin().getStatus(status).getQueues(0).getCounts().getReady())
        .as("the jobs that can still be read")
        .isEqualTo(confirmed.size());
  }

  private void assertRecovers(String address) {
    Wire wire = wireTo(address);
    eventually(() -> assertThat(wire.health()).isEqualTo(ServingStatus.SERVING));
    confirmed.add(wire.async(job()));
    JobQueue queue = queueAt(address);
    work(queue, ECHOES, 4);

    assertThat(confirmed)
        .allSatisfy(id -> assertThat(result(queue.casaba().job(id, BLOB))).hasSize(bytes));
    assertThat(counts(queue))
        .isEqualTo(JobCounts.newBuilder().setSucceeded(confirmed.size()).build());
  }
}
