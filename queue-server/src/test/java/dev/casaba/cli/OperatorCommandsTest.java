package dev.casaba.cli;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.cli.common.Exit;
import dev.casaba.client.JobQueue;
import dev.casaba.client.LiveServer;
import dev.casaba.v1.QueueSettings;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The commands that answer an operator's questions, with real workers. */
class OperatorCommandsTest {
  @RegisterExtension static final LiveServer SERVER = new LiveServer();

  private final Shell shell = Shell.on(SERVER);
  private final JobQueue queue = SERVER.newQueue();
  private final CountDownLatch gate = new CountDownLatch(1);

  private String startAJobThatWaitsAtTheGate() {
    SERVER.work(
        queue,
        Worker.stateless()
            .handleJob(
                LiveServer.DOUBLE,
                job -> {
                  job.log("began \033[2J\nforged line");
                  gate.await();
                  job.log(System.Logger.Level.WARNING, "ended");
                  return 0;
                }));
    String id = queue.async(LiveServer.DOUBLE, 1).id();
    eventually(
        () ->
            assertThat(shell.ok("logs %", id))
                .contains("run 1  info     began \\u001b[2J\n    forged line"));
    return id;
  }

  private String failWith(String message) {
    var job = queue.async(LiveServer.FAIL, message);
    job.yield(PATIENCE);
    return job.id();
  }

  @Test
  void logsFollowsAJobToItsEndAndShowNamesItsWorker() {
    String id = startAJobThatWaitsAtTheGate();
    Shell.Run following = shell.start("logs % --follow", id);
    eventually(() -> assertThat(following.out()).contains("began"));
    gate.countDown();

    assertThat(following.ok()).endsWith("warning  ended").containsOnlyOnce("began");
    String host = SERVER.casaba().admin().workers(queue.name()).findFirst().orElseThrow().getHost();
    assertThat(shell.ok("show %", id)).containsPattern("1  succeeded .* " + Pattern.quote(host));
    shell.run("logs nothing").fails(Exit.NOT_FOUND, "nothing");
  }

  @Test
  void drainWaitsForTheRunningJobAndResizeUndoesIt() {
    startAJobThatWaitsAtTheGate();
    shell.run("workers drain % --timeout 0", queue.name()).fails(Exit.PENDING, "1 busy slot");
    eventually(
        () -> assertThat(shell.json("workers list %", queue.name()).get("slots").asInt()).isZero());
    assertThat(shell.json("workers list %", queue.name()).get("busy").asInt()).isOne();
    Shell.Run draining = shell.start("workers drain %", queue.name());
    var next = queue.async(LiveServer.DOUBLE, 2);
    gate.countDown();

    assertThat(draining.ok()).isEqualTo("Drained 1 worker.");
    assertThat(shell.ok("show %", next.id())).contains("have no slots");
    shell.run("yield % --timeout 0", next.id()).fails(Exit.PENDING, "have no slots");
    shell.ok("workers resize % 1", queue.name());
    assertThat(next.yield(PATIENCE).orElseThrow()).isZero();
    shell.run("workers drain --host nowhere").fails(Exit.NOT_FOUND, "nowhere");
    shell.run("workers drain % --name x", queue.name()).fails(Exit.USAGE, "either");
  }

  @Test
  void errorsListsGroupsThatRedriveTakes() {
    String dead = queue.name() + ".dead";
    SERVER
        .casaba()
        .admin()
        .updateQueue(queue.name(), QueueSettings.newBuilder().setDeadLetterQueue(dead).build());
    WorkerPool pool = SERVER.work(queue);
    failWith("no user 1");
    failWith("no user 2");
    String other = failWith("\033cfull");
    pool.close();

    assertThat(shell.ok("errors %", queue.name())).contains("no user #", "\\u001b");
    String group = shell.json("errors % --limit 1", queue.name()).get("id").asText();
    assertThat(shell.ok("redrive --error % --dry-run", group))
        .isEqualTo("Would redrive 2 jobs.\nThey are: 2 failed.");
    Shell.Run redrive = shell.run("redrive --error %", group);
    assertThat(redrive.ok()).isEqualTo("Redrove 2 jobs.");
    assertThat(redrive.err())
        .contains("They were: 2 failed.", "no worker is connected to queue '" + queue.name());
    assertThat(shell.run("retry %", other).err())
        .contains("no worker is connected", "casaba redrive " + other);
    assertThat(shell.ok("redrive %", other)).contains("to " + queue.name() + ", where it is ready");
    shell.run("redrive %", other).fails(Exit.REFUSED, "not a dead letter");
    shell.run("delete % --dry-run", other).fails(Exit.USAGE, "filter");
  }

  @Test
  void aTerminalIsAskedBeforeSucceededJobsRunAgainAndAScriptIsNot() {
    SERVER.work(queue);
    var job = queue.async(LiveServer.DOUBLE, 1);
    job.yield(PATIENCE);

    Shell.Run declined = shell.onScreen().reading("\n").run("retry --queue %", queue.name());
    assertThat(declined.err()).contains("This runs 1 succeeded job again", "nothing was changed");
    assertThat(declined.exit().join()).isEqualTo(Exit.FAILED);
    assertThat(job.get().getGeneration()).isOne();

    Shell.Run confirmed = shell.onScreen().reading("y\n").run("retry --queue %", queue.name());
    assertThat(confirmed.err()).contains("[" + "#".repeat(30) + "] Retried 1 job.");
    job.yield(PATIENCE);
    shell.onScreen().ok("retry --queue % --yes", queue.name());
    job.yield(PATIENCE);
    shell.ok("retry --queue %", queue.name());
    assertThat(job.get().getGeneration()).isEqualTo(4);
  }

  @Test
  void tasksAndStatusGiveFigures() {
    queue.async(LiveServer.FAIL, "boom");
    assertThat(shell.json("status %", queue.name()).at("/queues/0/demand").asInt()).isOne();
    SERVER.work(queue);

    eventually(
        () ->
            assertThat(shell.ok("tasks % --since 5m", queue.name()))
                .containsPattern("fail +1 +1 +100.0% +[\\d.]+m?s "));
    shell.run("tasks --since 30d").fails(Exit.USAGE, "7d");
  }

  @Test
  void aScheduleIsPausedRunAndResumedAndItsJobsExpire() {
    shell.ok("cron set nightly @yearly % report --expire-after 1ms", queue.name());
    shell.ok("cron pause nightly");
    assertThat(shell.ok("cron list")).contains("paused");

    shell
        .run("yield % --timeout 20s", shell.ok("cron run nightly"))
        .fails(Exit.FAILED, "expired before it started");
    assertThat(shell.ok("cron resume nightly")).contains("Its next tick is at");
    assertThat(shell.json("cron show nightly").get("upcoming_times")).hasSize(5);
  }
}
