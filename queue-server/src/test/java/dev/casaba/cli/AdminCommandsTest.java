package dev.casaba.cli;

import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.casaba.cli.common.Exit;
import dev.casaba.client.JobQueue;
import dev.casaba.client.LiveServer;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AdminCommandsTest {
  @RegisterExtension static final LiveServer server = new LiveServer();

  private final Shell shell = Shell.on(server);
  private final JobQueue queue = server.newQueue();

  @Test
  void statusCountsJobsAndShowsSuspension() {
    String id = shell.ok("async % t", queue);
    String blocked = shell.ok("async % t --after %", queue, id);

    shell.ok("suspend %", queue);
    assertThat(shell.ok("status %", queue))
        .containsPattern(queue + " +suspended +0 +1 +1 ")
        .contains(blocked);
    shell.ok("resume %", queue);

    assertThat(shell.ok("status")).containsPattern(queue + " +active").contains("SERVER");
    assertThat(shell.json("status %", queue).at("/queues/0/counts/ready").intValue()).isEqualTo(1);
  }

  @Test
  void everySettingCanBeSetAndReset() {
    JsonNode defaults = shell.json("queue show %", queue).get("settings");

    JsonNode set =
        shell.json(
            "queue update % --attempts 3 --backoff 2s --backoff-kind fixed --backoff-cap 1m --jitter 0 --dead-letter dead --max-losses 5 --dispatcher most-recently-used --run-timeout 1h"
                + " --keep-succeeded 1s --keep-failed 2s --keep-cancelled 3s --max-succeeded 1 --max-failed 2 --max-cancelled 3 --limit 4 --rate 100/m --key-limit 2 --backlog 9 --set a.b=c",
            queue);

    assertThat(set.get("settings"))
        .isEqualTo(
            Shell.parse(
                """
        {"max_attempts": 3, "backoff": {"kind": "fixed", "base": "2s", "cap": "60s", "jitter": 0.0},
         "dead_letter_queue": "dead", "max_losses": 5, "dispatcher": "most_recently_used", "timeout": "3600s",
         "succeeded_retention": {"max_age": "1s", "max_count": 1},
         "failed_retention": {"max_age": "2s", "max_count": 2},
         "cancelled_retention": {"max_age": "3s", "max_count": 3},
         "max_running": 4, "rate": {"starts": 100, "period": "60s"}, "max_running_per_key": 2, "max_backlog": 9,
         "ordered": false, "block_key_on_failure": false, "values": {"a.b": "c"}}
        """));
    assertThat(shell.ok("queue show %", queue))
        .contains("3, then dead-letter to dead", "2s fixed", "100/1m", "a.b=c");
    assertThat(
            shell
                .json(
                    "queue update % --unset a.b --reset attempts,backoff,backoff-kind,backoff-cap,jitter,dead-letter,max-losses,dispatcher,run-timeout"
                        + ",keep-succeeded,keep-failed,keep-cancelled,max-succeeded,max-failed,max-cancelled,limit,rate,key-limit,backlog",
                    queue)
                .get("settings"))
        .isEqualTo(defaults);
  }

  @Test
  void anUpdateKeepsWhatItDoesNotName() {
    assertThat(shell.ok("queue start line --suspended --ordered --block-key --attempts 2"))
        .contains("suspended", "a failed job blocks its key");

    assertThat(shell.ok("queue update line --no-block-key --move-to next"))
        .containsPattern("Ordered +yes$")
        .contains("2, then move to next");
    assertThat(shell.ok("queue update line --no-ordered"))
        .doesNotContain("Ordered")
        .contains("move to next");
  }

  @Test
  void aQueueIsStoppedStartedAndDeleted() {
    shell.ok("queue stop %", queue);
    shell.run("async % t", queue).fails(Exit.REFUSED, "stopped");
    assertThat(shell.ok("queue list")).containsPattern(queue + " +stopped");
    shell.ok("queue start %", queue);
    shell.ok("async % t", queue);

    shell.run("queue delete %", queue).fails(Exit.REFUSED, "force");
    assertThat(shell.ok("queue delete % --force", queue)).endsWith("and 1 job.");
    shell.run("status %", queue).fails(Exit.NOT_FOUND, queue.name());
  }

  @Test
  void workersAreListedResizedAndReinitialized() {
    var inits = new AtomicInteger();
    WorkerPool pool =
        server.work(
            queue, Worker.init(inits::incrementAndGet).handle(LiveServer.ECHO, args -> args));
    String id = shell.json("workers list %", queue).get("id").asText();
    eventually(() -> assertThat(inits).hasValue(2));

    assertThat(shell.ok("workers reinit %", queue)).isEqualTo("Asked 1 worker to run init again.");
    eventually(() -> assertThat(inits).hasValue(4));
    shell.ok("workers resize % 3", queue);
    eventually(() -> assertThat(pool.slots()).isEqualTo(3));
    shell.ok("workers resize --worker % 1", id);
    eventually(() -> assertThat(pool.slots()).isEqualTo(1));
    assertThat(shell.ok("workers list")).contains(id);
  }

  @Test
  void aScheduleIsSetListedAndDeleted() {
    assertThat(
            shell.ok(
                "cron set report @yearly % t {} --zone Asia/Tokyo --forbid-overlap --priority 1",
                queue))
        .contains("-12-31T15:00:00Z");

    JsonNode listed = shell.json("cron list");
    assertThat(listed.get("forbid_overlap").asBoolean()).isTrue();
    assertThat(listed.at("/job/priority").asInt()).isEqualTo(1);
    assertThat(shell.ok("cron list")).containsPattern("report +@yearly +Asia/Tokyo");

    shell.ok("cron delete report");
    assertThat(shell.ok("cron list --json")).isEmpty();
  }

  @Test
  void aListenerPrintsWhatIsSent() {
    Shell.Run listener = shell.start("listen news sport --limit 2");
    eventually(() -> assertThat(listener.err()).startsWith("Listening"));

    shell.ok("notify news {\"a\":1}");
    shell.ok("notify weather 2");
    shell.ok("notify sport");

    assertThat(listener.ok()).isEqualTo("news  {\"a\":1}\nsport  null");
  }
}
