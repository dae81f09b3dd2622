package dev.casaba.cli;

import static dev.casaba.support.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.cli.common.Exit;
import dev.casaba.client.JobQueue;
import dev.casaba.client.LiveServer;
import dev.casaba.client.Task;
import dev.casaba.server.CasabaServer;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What people type either works, or is refused with the remedy. */
class TyposTest {
  @RegisterExtension static final LiveServer server = new LiveServer();

  private final Shell shell = Shell.on(server);

  @BeforeEach
  void startAQueue() {
    shell.ok("queue start mail");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "status mial",
        "filter mial",
        "retry --queue mial",
        "cancel --queue mial",
        "delete --queue mial",
        "move --queue mial mail",
        "suspend mial",
        "resume mial",
        "workers list mial",
        "workers resize mial 1",
        "workers reinit mial",
        "queue show mial",
        "queue stop mial",
        "queue delete mial",
        "queue update mial --limit 1",
        "show --queue mial --name n",
      })
  void aQueueThatDoesNotExistGetsItsNearMiss(String line) {
    shell.run(line).fails(Exit.NOT_FOUND, "there is no queue 'mial'; did you mean 'mail'?");
  }

  @ParameterizedTest
  @CsvSource({
    "async mall t, mall",
    "queue update mail --dead-letter nail, nail",
    "cron set c @daily mailz t, mailz",
    "move --task none maik, maik"
  })
  void aNewQueueThatIsNearlyAnOldOneIsPointedOut(String line, String queue) {
    Shell.Run run = shell.run(line);

    run.ok();
    assertThat(run.err()).contains("The queue '" + queue + "' is new; did you mean '");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          retyr                               | unknown command 'retyr' (did you mean 'retry'?)
          help retyr                          | did you mean 'retry'
          queue strat mail                    | did you mean 'start'
          filter --qeue mail                  | unknown option '--qeue' (did you mean '--queue'?)
          attach orders --qeue q --task t     | did you mean '--queue'
          queue start mail --no-orderd        | did you mean '--no-ordered'
          filter --state faild                | did you mean 'failed'
          filter --since yesterday            | or how long ago, such as 1h
          queue update mail --reset atempts   | did you mean 'attempts'
          queue update mail --dead-letter=    | must not be empty
          queue update mail --move-to=        | must not be empty
          """)
  void badUsageGetsItsNearMiss(String line, String remedy) {
    shell.run(line).fails(Exit.USAGE, remedy);
  }

  @Test
  void aNameThatNoJobHoldsIsNamed() {
    shell.run("show --queue mail --name nobody").fails(Exit.NOT_FOUND, "'nobody'");
  }

  @Test
  void helpIsACommandToo() {
    assertThat(shell.ok("help retry")).isEqualTo(shell.ok("retry --help")).contains("--revive");
    assertThat(shell.ok("help queue start")).contains("--suspended");
    assertThat(shell.ok("help")).contains("retry");
  }

  @Test
  void aDurationIsSoLongAgo() {
    JobQueue queue = server.newQueue();
    String id = shell.ok("async % t", queue);

    assertThat(shell.ok("filter % --since 1h", queue)).contains(id);
    assertThat(shell.ok("filter % --until 1h", queue)).doesNotContain(id);
  }

  @ParameterizedTest
  @CsvSource({"' etl ', t", "etl\u00a0, t", "etl, 't '"})
  void aStraySpaceInAWorkflowFileIsRefused(String queue, String task) {
    shell
        .reading("{\"jobs\": [{\"queue\": \"%s\", \"task\": \"%s\"}]}".formatted(queue, task))
        .run("workflow submit -")
        .fails(Exit.USAGE, "begins or ends with a space");
  }

  @Test
  void anEmptyTokenFileIsNamed(@TempDir Path directory) throws IOException {
    Path file = Files.writeString(directory.resolve("token"), "\n");

    shell.run("status --token-file %", file).fails(Exit.USAGE, file + "' is empty");
  }

  @Test
  void theWebPortIsToldFromTheGrpcPort() {
    try (var other = CasabaServer.inMemory().listen("127.0.0.1:0").web("127.0.0.1:0").start()) {
      shell
          .run("status --server %", other.webUrl().orElseThrow().getAuthority())
          .fails(Exit.REFUSED, "is a web server", "7450");
    }
  }

  @Test
  void showPrintsAnExceptionsFirstLineOnce() {
    JobQueue queue = server.newQueue();
    Task<String, String> task = Task.of("t", String.class, String.class);
    var worker =
        Worker.stateless()
            .handle(
                task,
                text -> {
                  throw new IllegalStateException("no melon");
                });
    try (var pool = WorkerPool.start(queue, worker)) {
      var job = queue.async(task, "");
      job.yield(PATIENCE);

      assertThat(shell.ok("show %", job.id()))
          .containsOnlyOnce("no melon")
          .contains("at dev.casaba");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Host=db;Password=hunter2",
        "Server=db;Database=x",
        "app:hunter2@db/app",
        "db.internal:5432/app",
        "postgres:/db",
        "host=db pasword=hunter2"
      })
  void aStoreThatIsMeantAsAnAddressDoesNotBecomeADirectory(String store) {
    Shell.Run run = shell.run("migrate --store %", store);

    run.fails(Exit.USAGE, "the store");
    assertThat(run.err()).doesNotContain("hunter2");
    assertThat(Path.of(store)).doesNotExist();
  }
}
