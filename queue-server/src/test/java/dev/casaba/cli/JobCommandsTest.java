package dev.casaba.cli;

import static dev.casaba.client.LiveServer.ECHO;
import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.ByteString;
import dev.casaba.cli.common.Exit;
import dev.casaba.client.JobQueue;
import dev.casaba.client.LiveServer;
import dev.casaba.v1.Payload;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class JobCommandsTest {
  @RegisterExtension static final LiveServer server = new LiveServer();

  private final Shell shell = Shell.on(server);
  private final JobQueue queue = server.newQueue();

  @Test
  void yieldSaysByItsExitCodeHowAJobStands() {
    String id = shell.ok("async % double 21", queue);
    shell.run("yield % --timeout 0", id).fails(Exit.PENDING, id, "still ready");

    server.work(queue);

    assertThat(shell.ok("yield % --timeout 1m --harvest", id)).isEqualTo("42");
    shell.run("yield %", id).fails(Exit.NOT_FOUND, id, "not found");
  }

  @Test
  void aVerbCanBeRunAgainUnderItsRequestId() {
    String id = shell.ok("async % double 21", queue);
    String cancelled = shell.ok("cancel % --request-id %", id, "cancel-" + id);
    String retried = shell.ok("retry --queue % --request-id %", queue, "retry-" + id);
    assertThat(shell.ok("cancel % --request-id %", id, "cancel-" + id)).isEqualTo(cancelled);
    shell.run("yield % --timeout 0", id).fails(Exit.PENDING, id, "still ready");
    shell.ok("cancel %", id);

    assertThat(shell.ok("retry --queue % --request-id %", queue, "retry-" + id)).isEqualTo(retried);

    shell.run("yield % --timeout 0", id).fails(Exit.FAILED, "cancelled");
  }

  @Test
  void callPrintsTheResultAsItIsOrTheError() {
    shell
        .run("call % echo --timeout 10ms --cancel-on-timeout", queue)
        .fails(Exit.FAILED, "cancelled");
    server.work(queue);
    String json = "{\"melon\": \"🍈\",\n \"big\": 1.000000000000000000001}";

    assertThat(shell.reading(json).ok("call % echo - --timeout 1m", queue)).isEqualTo(json);
    assertThat(shell.ok("call % echo % --timeout 1m --json", queue, json))
        .hasLineCount(1)
        .contains("\"status\":\"succeeded\"", "1.000000000000000000001");
    assertThat(shell.ok("call % double -4 --timeout 1m", queue)).isEqualTo("-8");
    shell
        .run("call % fail % --timeout 1m", queue, "\"no\\nink\"")
        .fails(Exit.FAILED, "failed: no ink");
  }

  @Test
  void aBinaryResultGoesToAPipeButNotToAScreen() {
    server.work(queue);
    var job =
        queue.async(
            ECHO, Payload.newBuilder().setBinary(ByteString.copyFrom(new byte[] {27, -1})).build());

    assertThat(shell.run("yield % --timeout 1m", job).stdout().toByteArray())
        .containsExactly(27, -1);
    assertThat(shell.onScreen().ok("yield %", job)).isEmpty();
    assertThat(shell.json("yield %", job).get("result_base64").asText()).isEqualTo("G/8=");
  }

  @Test
  void optionsReachTheJob() {
    String id =
        shell.ok(
            "async % t {\"a\":1} --at 2080-01-01T01:00+01:00 --priority 0 --attempts unlimited --run-timeout 1.5s --name n --key k --tag x --metadata m=a=b",
            queue);

    JsonNode job = shell.json("show --queue % --name n", queue);

    assertThat(
            Stream.of(
                    "/id",
                    "/args/a",
                    "/due_time",
                    "/state",
                    "/priority",
                    "/max_attempts",
                    "/timeout",
                    "/key",
                    "/tags/0",
                    "/metadata/m")
                .map(path -> job.at(path).asText()))
        .containsExactly(
            id, "1", "2080-01-01T00:00:00Z", "scheduled", "0", "0", "1.5s", "k", "x", "a=b");
    assertThat(shell.ok("show %", id))
        .containsPattern("Attempts +0 of unlimited")
        .containsPattern("Arguments +\\{\"a\":1}");
  }

  @Test
  void requestIdsAndUniquenessMakeOneJob() {
    assertThat(shell.ok("async % t --request-id r1", queue))
        .isEqualTo(shell.ok("async % t --request-id r1", queue));

    String id = shell.ok("async % t {\"a\":1,\"b\":1} --unique-by a --unique-for 1h", queue);
    assertThat(shell.ok("async % t {\"a\":1,\"b\":2} --unique-by a --replace args --json", queue))
        .isEqualTo("{\"id\":\"" + id + "\",\"existing\":true}");
    assertThat(shell.json("show %", id).at("/args/b").asInt()).isEqualTo(2);
    shell
        .run("async % t {\"a\":1} --unique-by a --on-conflict reject", queue)
        .fails(Exit.REFUSED, "name");
  }

  @Test
  void oneJobIsCancelledRetriedMovedAndDeleted() {
    String id = shell.ok("async % t", queue);
    JobQueue other = server.newQueue();

    assertThat(shell.ok("cancel %", id)).contains("Cancelled");
    shell.run("cancel %", id).fails(Exit.REFUSED, "already finished");
    assertThat(shell.json("retry %", id).get("state").asText()).isEqualTo("ready");
    assertThat(shell.json("move % %", id, other).get("queue").asText()).isEqualTo(other.name());
    shell.ok("delete %", id);
    shell.run("show %", id).fails(Exit.NOT_FOUND, id);
  }

  @Test
  void aRunningJobShowsInStatusAndNeedsForce() {
    server.work(queue);
    String id = shell.ok("async % hang", queue);
    eventually(() -> assertThat(shell.ok("status %", queue)).contains(id, "50% halfway"));

    shell.run("cancel %", id).fails(Exit.REFUSED, "--force");
    shell.run("delete %", id).fails(Exit.REFUSED, "running");
    assertThat(shell.ok("delete --queue %", queue)).startsWith("Deleted 0 jobs. Skipped 1");
    shell.ok("cancel % --force", id);

    shell.run("yield % --timeout 1m", id).fails(Exit.FAILED, "cancelled");
  }

  @Test
  void filtersListAndChangeManyJobs() {
    shell
        .reading(
            IntStream.range(0, 1100)
                .mapToObj(i -> "{\"n\":" + i + "}\n")
                .collect(Collectors.joining()))
        .ok("async % t --file -", queue);
    JobQueue other = server.newQueue();

    assertThat(shell.ok("filter % --json", queue)).hasLineCount(1100);
    assertThat(shell.ok("filter %", queue)).startsWith("ID ").hasLineCount(1101);
    assertThat(shell.json("filter % --reverse --limit 1 --payloads", queue).at("/args/n").asInt())
        .isEqualTo(1099);
    assertThat(shell.ok("cancel --queue % --where args.n<10", queue))
        .isEqualTo("Cancelled 10 jobs.");
    assertThat(shell.ok("retry --queue % --state cancelled,failed --where args.n<4", queue))
        .isEqualTo("Retried 4 jobs.");
    assertThat(shell.ok("move --queue % --state cancelled %", queue, other))
        .isEqualTo("Moved 6 jobs.");
    assertThat(shell.json("delete --queue % --task t", queue).get("changed").asInt())
        .isEqualTo(1094);
  }

  @Test
  void watchPrintsAJobsEventsUntilItEnds() {
    String id = shell.ok("async % fail \"boom\"", queue);
    Shell.Run ofJob = shell.start("watch --job %", id);
    Shell.Run ofQueue = shell.start("watch % --limit 1 --json", queue);
    eventually(
        () ->
            assertThat(List.of(ofJob.err(), ofQueue.err()))
                .allMatch(err -> err.startsWith("Watching")));

    server.work(queue);

    assertThat(ofJob.ok()).hasLineCount(2).containsSubsequence("started", "failed", "boom");
    assertThat(Shell.parse(ofQueue.ok()).at("/job/kind").asText()).isEqualTo("started");
  }

  @Test
  void usersTextCannotSteerTheTerminal() {
    server.work(queue);
    String nasty = "\"a\\u001b[2J" + (char) 0x9b + (char) 0x202e + "b\"";
    String id = shell.ok("async % fail % --metadata %", queue, nasty, "k=\033[31m");

    Shell.Run yielded = shell.run("yield % --timeout 1m", id);
    String all =
        yielded.err()
            + shell.ok("show %", id)
            + shell.ok("show % --json", id)
            + shell.ok("filter % --payloads", queue)
            + shell.onScreen().ok("call % echo % --timeout 1m", queue, nasty);

    assertThat(all)
        .contains("\\u001b[2J\\u009b\\u202eb")
        .doesNotContainPattern("[\\x1b\\x9b\\x{202e}]");
  }

  @Test
  void aWorkflowIsSubmittedAndShown() {
    String file =
        """
        {"title": "sums", "queue": "%s", "callback": {"task": "double", "args": 5}, "jobs": [
          {"label": "first", "task": "echo", "args": {"price": 1.10}, "attempts": 2, "tags": ["x"]},
          {"label": "second", "task": "echo", "after": ["first"], "run_regardless": true},
          {"task": "echo", "stateless": true}]}
        """
            .formatted(queue);
    JsonNode made = shell.reading(file).json("workflow submit -");
    String id = made.get("id").asText();
    assertThat(shell.json("show %", made.at("/jobs/2/id").asText()).get("stateless").asBoolean())
        .isTrue();
    assertThat(shell.ok("workflow show %", id))
        .contains("sums")
        .containsPattern("second .* blocked +first");

    server.work(queue);

    assertThat(
            shell.ok(
                "yield % --timeout 1m",
                shell.json("workflow show %", id).at("/group/callback_job_id").asText()))
        .isEqualTo("10");
    assertThat(shell.ok("yield %", made.at("/jobs/0/id").asText())).isEqualTo("{\"price\":1.10}");
  }

  @Test
  void aGroupIsMadeFilledAndSealed() {
    String group = shell.ok("group create nightly % double 1", queue);
    shell.reading("1\n2\n").ok("async % double --file - --group %", queue, group);

    assertThat(shell.ok("group seal %", group)).endsWith("with 2 jobs.");
    assertThat(shell.ok("group show %", group)).contains("sealed", "2 unfinished");
    assertThat(shell.ok("group list")).containsPattern(group + " +nightly +sealed");
    shell.run("async % t --group %", queue, group).fails(Exit.REFUSED, "sealed");
  }
}
