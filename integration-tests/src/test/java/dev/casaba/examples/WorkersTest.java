package dev.casaba.examples;

import static dev.casaba.support.Waits.PATIENCE;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.client.Job;
import dev.casaba.client.Outcome;
import dev.casaba.client.Task;
import dev.casaba.support.Waits;
import dev.casaba.v1.JobState;
import dev.casaba.worker.JobContext;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** The examples of docs/workers.md. */
class WorkersTest extends Example {
  private static final Task<String, Boolean> ADD = Task.of("add", String.class, Boolean.class);
  private static final Task<String, String> SEND = Task.of("send", String.class, String.class);
  static final Task<Resize, Thumb> RESIZE = Task.of("resize", Resize.class, Thumb.class);

  record Resize(String url, int width) {}

  record Thumb(String url) {}

  record Images(String host) {
    static Images connect() {
      return new Images("thumbs");
    }

    Thumb resize(Resize order) {
      return new Thumb(host + "/" + order.width() + "/" + order.url());
    }
  }

  record Mailer(boolean isThrottled) {
    String send(String address) {
      return "sent to " + address;
    }
  }

  @Test
  void aPoolWorksUntilItIsInterrupted() throws Exception {
    ExecutorService program = Executors.newSingleThreadExecutor();
    Future<?> ended =
        program.submit(
            () -> {
              resizeImages(address());
              return null;
            });
    try {
      Job<Thumb> job = casaba.queue("images").async(RESIZE, new Resize("cat.png", 64));
      assertThat(Waits.result(job)).isEqualTo(new Thumb("thumbs/64/cat.png"));
    } finally {
      program.shutdownNow();
    }
    assertThat(ended)
        .failsWithin(PATIENCE)
        .withThrowableThat()
        .withCauseInstanceOf(InterruptedException.class);
  }

  private static void resizeImages(String address) throws InterruptedException {
    var worker = Worker.init(Images::connect).handle(RESIZE, Images::resize);
    try (var casaba = Casaba.connect(address);
        var pool = WorkerPool.start(casaba.queue("images"), worker)) {
      pool.awaitTermination();
    }
  }

  @Test
  void aSnoozeSpendsNoAttempt() {
    var mailer = new Mailer(true);
    var worker =
        Worker.stateless()
            .handleJob(
                SEND,
                job -> {
                  if (mailer.isThrottled()) {
                    throw job.snooze(ofMinutes(1));
                  }
                  return mailer.send(job.args());
                });

    Job<String> mail = casaba.queue("mail").async(SEND, "ada@example.com");
    work("mail", 1, worker);
    Waits.eventually(
        () -> assertThat(mail.get().getState()).isEqualTo(JobState.JOB_STATE_SCHEDULED));
    assertThat(mail.get().getAttempts()).isZero();
  }

  @Test
  void aChunkAnswersEachJob() throws Exception {
    Set<String> index = ConcurrentHashMap.newKeySet();
    var worker =
        Worker.stateless()
            .handleChunks(
                ADD,
                100,
                ofMillis(50),
                chunk -> {
                  for (JobContext<String> job : chunk.jobs()) {
                    if (job.args().isBlank()) {
                      job.giveUp("nothing to index");
                    } else {
                      chunk.ack(job, index.add(job.args()));
                    }
                  }
                });

    List<Job<Boolean>> jobs = casaba.queue("search").asyncAll(ADD, List.of("melon", " ", "melon"));
    work("search", 1, worker);
    assertThat(jobs.get(0).yield(PATIENCE).orElseThrow()).isTrue();
    assertThat(jobs.get(1).yield(PATIENCE)).isInstanceOf(Outcome.Failed.class);
    assertThat(jobs.get(2).yield(PATIENCE).orElseThrow()).isFalse();
  }
}
