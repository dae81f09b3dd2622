package dev.casaba.testing;

import static dev.casaba.testing.RunOutcome.FAILED;
import static dev.casaba.testing.RunOutcome.MOVED;
import static dev.casaba.testing.RunOutcome.SUCCEEDED;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.util.Durations;
import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.JobQueue;
import dev.casaba.client.Task;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.Rate;
import dev.casaba.worker.Worker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

class DrainTest {
  private static final Task<String, String> SAY = Task.of("say", String.class, String.class);
  private static final Worker<Void> ECHO = Worker.stateless().handle(SAY, word -> word);

  @AutoClose private final TestServer server = TestServer.start();
  private final JobQueue queue = server.queue("q");
  private final List<String> seen = new ArrayList<>();

  @Test
  void countsEveryKindOfOutcome() {
    var worker =
        Worker.stateless()
            .handleJob(
                SAY,
                job ->
                    switch (job.args()) {
                      case "throw" -> throw new IOException("no route");
                      case "retry" -> throw job.retryAfter(ofMinutes(1), "later");
                      case "snooze" -> throw job.snooze(ofMinutes(1));
                      case "cancel" -> throw job.cancel("pointless");
                      case "park" -> job.awaitSignal("go", String.class);
                      case "move" -> throw job.move("other");
                      default -> {
                        if (job.run() == 1) {
                          throw job.release();
                        }
                        yield "done";
                      }
                    });
    queue.asyncAll(SAY, List.of("throw", "snooze", "cancel", "move", "release", "park"));
    queue.async(SAY, "retry", JobOptions.none().maxAttempts(2));
    queue.async(Task.of("stranger", Void.class, Void.class), null);

    Drained drained = server.drain("q", worker);

    assertThat(drained.counts())
        .containsOnlyKeys(RunOutcome.values())
        .allSatisfy((kind, count) -> assertThat(count).isOne());
    assertThat(drained)
        .hasToString(
            "{SUCCEEDED=1, FAILED=1, CANCELLED=1, RETRIED=1, SNOOZED=1, MOVED=1, RELEASED=1, UNKNOWN_TASK=1, PARKED=1}, with errors [java.io.IOException: no route]");
    assertThat(server.drain("q", worker).counts()).isEmpty();
  }

  @Test
  void theCountFollowsTheServerWhereAFailureModeDecides() {
    server
        .client()
        .admin()
        .startQueue("q", QueueSettings.newBuilder().setMoveToQueue("slow").build());
    queue.async(SAY, "a");
    var failing =
        Worker.stateless()
            .handleJob(
                SAY,
                job -> {
                  throw job.retryNow("no");
                });

    assertThat(server.drain("q", failing).counts()).isEqualTo(Map.of(MOVED, 1));
    assertThat(server.drain("slow", failing).counts()).isEqualTo(Map.of(FAILED, 1));
  }

  @Test
  void runsOnThisThreadInTheServersOrderWithWhatHandlersEnqueue() {
    Thread test = Thread.currentThread();
    queue.async(SAY, "last");
    queue.async(SAY, "first", JobOptions.none().priority(1));
    queue.async(SAY, "not yet", JobOptions.none().delay(ofSeconds(1)));
    var worker =
        Worker.stateless()
            .handle(
                SAY,
                word -> {
                  assertThat(Thread.currentThread()).isSameAs(test);
                  seen.add(word);
                  if (word.equals("first")) {
                    queue.async(SAY, "second", JobOptions.none().priority(2));
                  }
                  return word;
                });

    assertThat(server.drain("q", worker).count(SUCCEEDED)).isEqualTo(3);
    assertThat(seen).containsExactly("first", "second", "last");
    assertThat(MDC.get("queue")).isNull();
  }

  @Test
  void resultsProgressAndTheSettingsMapPassThroughTheServer() {
    server
        .client()
        .admin()
        .startQueue("q", QueueSettings.newBuilder().putValues("mood", "calm").build());
    Job<String> job = queue.async(SAY, "mood");

    server.drain(
        "q",
        Worker.stateless()
            .handleJob(
                SAY,
                running -> {
                  running.progress(0.5, "half");
                  return running.values().get(running.args());
                }));

    assertThat(job.yield(Duration.ZERO).orElseThrow()).isEqualTo("calm");
    assertThat(job.get().getProgress().getMessage()).isEqualTo("half");
  }

  @Test
  void stateIsMadeAgainAfterAnExceptionAndClosedAtTheEnd() {
    queue.asyncAll(SAY, List.of("a", "bad", "b", "c"));
    var worker =
        Worker.init(() -> seen.add("init"), state -> seen.add("close"))
            .handle(
                SAY,
                word -> {
                  seen.add(word);
                  if (word.equals("bad")) {
                    throw new IOException(word);
                  }
                  return word;
                });

    server.drain("q", worker);

    assertThat(seen).containsExactly("init", "a", "bad", "close", "init", "b", "c", "close");
  }

  @Test
  void aChunkDoesNotWaitToBeFull() {
    queue.asyncAll(SAY, List.of("a", "b", "c", "d", "e"));
    var worker =
        Worker.stateless()
            .handleChunks(SAY, 3, ofDays(1), chunk -> seen.add(String.join("", chunk.args())));

    assertThat(server.drain("q", worker).count(SUCCEEDED)).isEqualTo(5);
    assertThat(seen).containsExactly("abc", "de");
  }

  @Test
  void stopsAtWhatTheQueueDoesNotAllow() {
    assertThat(server.drain("q", ECHO).counts()).as("no such queue yet").isEmpty();
    var twoAMinute = Rate.newBuilder().setStarts(2).setPeriod(Durations.fromMinutes(1));
    server
        .client()
        .admin()
        .startQueueSuspended("q", QueueSettings.newBuilder().setRate(twoAMinute).build());
    queue.asyncAll(SAY, List.of("a", "b", "c"));
    assertThat(server.drain("q", ECHO).counts()).as("suspended").isEmpty();

    server.client().admin().resume("q");
    assertThat(server.drain("q", ECHO).count(SUCCEEDED)).isEqualTo(2);
    server.advance(ofMinutes(1));
    assertThat(server.drain("q", ECHO).count(SUCCEEDED)).isEqualTo(1);
  }

  @Test
  void aFailedAssertionInAHandlerFailsTheTest() {
    queue.async(SAY, "a");
    var failure = new AssertionError("wrong word");
    var worker =
        Worker.stateless()
            .handle(
                SAY,
                word -> {
                  throw failure;
                });

    assertThatThrownBy(() -> server.drain("q", worker)).isSameAs(failure);
  }

  @Test
  void aFailedInitIsThrownAndCostsTheJobNothing() {
    Job<String> job = queue.async(SAY, "a");
    var worker = Worker.init(() -> Files.readString(Path.of("absent"))).handle(SAY, word -> word);

    assertThatThrownBy(() -> server.drain("q", worker))
        .hasMessage("the worker's init failed: java.nio.file.NoSuchFileException: absent");
    assertThat(job.get().getAttempts()).isZero();
    assertThat(server.drain("q", ECHO).count(SUCCEEDED)).isOne();
  }

  @Test
  void aJobThatAlwaysComesBackIsNamed() {
    Job<String> job = queue.async(SAY, "a");
    var worker =
        Worker.stateless()
            .handleJob(
                SAY,
                running -> {
                  throw running.release();
                });

    assertThatThrownBy(() -> server.drain("q", worker))
        .isInstanceOf(AssertionError.class)
        .hasMessage(
            "Queue 'q' does not drain: job %s of task 'say' ran over 100 times with no wait between, and was last RELEASED",
            job.id());
  }

  @Test
  void anInterruptEndsTheDrain() {
    queue.asyncAll(SAY, List.of("a", "b"));
    var worker =
        Worker.stateless()
            .handle(
                SAY,
                word -> {
                  seen.add(word);
                  throw new InterruptedException();
                });

    assertThatThrownBy(() -> server.drain("q", worker)).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(seen).containsExactly("a");
  }
}
