package dev.casaba.cli;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.cli.common.Exit;
import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.JobQueue;
import dev.casaba.client.LiveServer;
import dev.casaba.worker.Worker;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Signals, steps and retries from a step, with a real worker. */
class StepCommandsTest {
  @RegisterExtension static final LiveServer SERVER = new LiveServer();

  private final Shell shell = Shell.on(SERVER);
  private final JobQueue queue = SERVER.newQueue();
  private final AtomicInteger bodies = new AtomicInteger();
  private Job<Integer> job;

  @BeforeEach
  void startAJobThatWaitsForASignal() {
    SERVER.work(
        queue,
        Worker.stateless()
            .handleJob(
                LiveServer.DOUBLE,
                job -> {
                  int first = job.step("first", Integer.class, bodies::incrementAndGet);
                  job.step("text", String.class, () -> "\033[2J\nforged line");
                  int second = job.step("second", Integer.class, bodies::incrementAndGet);
                  return 100 * first + 10 * second + job.awaitSignal("go", Integer.class);
                }));
    job = queue.async(LiveServer.DOUBLE, 1, JobOptions.none().name("order"));
    awaitTheWait();
  }

  private void awaitTheWait() {
    eventually(
        () -> assertThat(shell.ok("show %", job.id())).contains("waits for the signal 'go'"));
  }

  @Test
  void showListsTheStepsAsText() {
    assertThat(shell.ok("show %", job.id()))
        .containsSubsequence("first", "text", "second", "go")
        .doesNotContain("\033", "\nforged");
    assertThat(shell.json("show %", job.id()).get("steps"))
        .extracting(step -> step.get("name").asText())
        .containsExactly("first", "text", "second", "go");
  }

  @Test
  void aSignalGoesByIdOrNameAndTheFirstWins() {
    assertThat(shell.ok("signal % other", job.id())).startsWith("Sent the signal 'other'");
    assertThat(shell.json("signal % other 1", job.id()).get("existing").asBoolean()).isTrue();

    shell.ok("signal --queue % --name order go 7", queue.name());

    assertThat(job.yield(PATIENCE).orElseThrow()).isEqualTo(127);
    shell.run("signal % late", job.id()).fails(Exit.REFUSED, "succeeded");
  }

  @Test
  void badInputIsRefusedAndTheJobGoesOnWaiting() {
    shell.run("signal nothing go").fails(Exit.NOT_FOUND, "nothing");
    shell.run("signal %", job.id()).fails(Exit.USAGE, "signal's name");
    shell.run("signal % go {", job.id()).fails(Exit.USAGE, "JSON");
    shell.run("retry % --from first --fresh", job.id()).fails(Exit.USAGE, "not both");
    shell.run("retry % --from typo", job.id()).fails(Exit.NOT_FOUND, "typo");
    shell.run("retry %", job.id()).fails(Exit.REFUSED, "signal");

    assertThat(job.get().getRuns()).isOne();
  }

  @Test
  void aRetryRunsAgainFromAStepOrFromTheStart() {
    shell.ok("retry % --from second", job.id());
    job.signal("go", 0);
    assertThat(job.yield(PATIENCE).orElseThrow()).isEqualTo(130);

    shell.ok("retry --queue % --fresh", queue.name());
    awaitTheWait();
    job.signal("go", 1);

    assertThat(job.yield(PATIENCE).orElseThrow()).isEqualTo(451);
  }
}
