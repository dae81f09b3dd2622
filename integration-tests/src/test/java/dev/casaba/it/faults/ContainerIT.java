package dev.casaba.it.faults;

import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Running;
import dev.casaba.it.harness.Server;
import dev.casaba.support.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The server and the command as containers run them. */
class ContainerIT extends FaultTest {
  /** Leaves only the first argument writable, and runs the rest as a user that does not exist. */
  private static final String READ_ONLY =
      """
      set -e
      mount --bind "$0" "$0"
      for place in / /tmp "$PWD"; do mount -o remount,bind,ro "$(findmnt -no TARGET -T "$place")"; done
      if touch "$0/../probe" 2>/dev/null; then exit 9; fi
      exec unshare --map-user=54321 --map-group=54321 env -u HOME -u USER "$@"
      """;

  @Test
  void itRunsWithNoHomeOnAReadOnlyRoot() throws Exception {
    List<String> launcher =
        List.of(Tools.require("unshare"), "-Urm", "sh", "-c", READ_ONLY, directory.toString());
    List<String> store = List.of("--store", directory.toString());

    Server first = serve(launcher, store, "--web", "127.0.0.1:0");
    String id =
        processes.casaba("async", QUEUE, "echo", "--server", first.address()).awaitSuccess();
    assertThat(Probes.of(first.process()).status("/job?id=" + id)).isEqualTo(200);
    first.process().kill();
    Server second = serve(launcher, store);

    assertThat(
            processes
                .casaba("filter", "--where", "args == null", "--server", second.address())
                .awaitSuccess())
        .contains(id);
    assertThat(first.process().err() + second.process().err()).doesNotContain("WARN", "ERROR");
    assertThat(directory).isDirectoryNotContaining("glob:**/native-*");
  }

  @Test
  void aHostsNameMayHaveAnUnderscore() throws Exception {
    Server server = serve(List.of("--store", "memory"));
    Path hosts = Files.writeString(directory.resolve("hosts"), "127.0.0.1 casaba_server\n");
    var resolving = closeLater(new Processes("-Djdk.net.hosts.file=" + hosts));

    assertThat(
            resolving
                .casaba(
                    "async",
                    QUEUE,
                    "echo",
                    "--server",
                    server.address().replace("127.0.0.1", "casaba_server"))
                .awaitSuccess())
        .isNotEmpty();

    Running lost = resolving.casaba("status", "--server", "no_such:7450");
    assertThat(lost.awaitExit()).isEqualTo(4);
    assertThat(lost.err()).contains("cannot reach", "no_such");
  }

  @Test
  void aProgramDoesNotOutliveItsKilledWorker() throws Exception {
    Server server = serve(List.of("--store", "memory"));
    Running worker =
        processes.casaba(
            "work",
            QUEUE,
            "--server",
            server.address(),
            "--",
            "sh",
            "-c",
            "read -r args; sleep 300 & echo \"child $!\" >&2; wait");
    processes.casaba("async", QUEUE, "echo", "--server", server.address()).awaitSuccess();
    eventually(() -> assertThat(worker.err()).containsPattern("child \\d+\n"));
    ProcessHandle child =
        ProcessHandle.of(Long.parseLong(worker.err().replaceFirst("(?s).*child (\\d+).*", "$1")))
            .orElseThrow();
    closeLater(child::destroyForcibly);

    worker.kill();

    // An orphan that nobody has reaped still counts as alive, but no longer has a command.
    eventually(() -> assertThat(child.info().command()).isEmpty());
  }
}
