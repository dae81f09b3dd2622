package dev.casaba.worker;

import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Codec;
import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.Outcome;
import dev.casaba.client.Task;
import dev.casaba.v1.JobError;
import dev.casaba.v1.JobErrorKind;
import dev.casaba.v1.Progress;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.WaitReason;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

class HandlerTest extends PoolTest {
  private static final class Greeter {
    String greet(String name) {
      return "hello " + name;
    }
  }

  @Test
  void aMethodOfTheStateHandlesATask() {
    start(Worker.init(Greeter::new).handle(ECHO, Greeter::greet));

    assertThat(result(enqueue("Ada"))).isEqualTo("hello Ada");
  }

  @Test
  void theContextDescribesTheJobAndSoDoesTheMdc() {
    var seen = new CompletableFuture<JobContext<String>>();
    start(
        Worker.stateless()
            .handleJob(
                ECHO,
                job -> {
                  seen.complete(job);
                  return MDC.get("queue") + " " + MDC.get("task") + " " + MDC.get("job_id");
                }));
    var options = attempts(4).priority(2).name("n").key("k").tags("t").metadata("m", "v");
    Job<String> job = queue.async(ECHO, "text", options.timeout(ofHours(1)));

    assertThat(result(job)).isEqualTo(queue.name() + " echo " + job.id());
    JobContext<String> context = seen.join();
    assertThat(List.of(context.id(), context.queue(), context.task(), context.args()))
        .containsExactly(job.id(), queue.name(), "echo", "text");
    assertThat(List.of(context.attempt(), context.run(), context.priority()))
        .containsExactly(1, 1, 2);
    assertThat(context.maxAttempts()).hasValue(4);
    assertThat(context.name()).hasValue("n");
    assertThat(context.key()).hasValue("k");
    assertThat(context.tags()).containsExactly("t");
    assertThat(context.metadata()).isEqualTo(Map.of("m", "v"));
    assertThat(context.timeout()).hasValue(ofHours(1));
    assertThat(context.groupId()).isEmpty();
  }

  @Test
  void anExceptionFailsTheJobWithItsTraceHoweverLong() {
    start(
        Worker.stateless()
            .handle(
                ECHO,
                text -> {
                  throw new IOException("disk on fire" + "!".repeat(20_000));
                }));

    JobError error = failure(enqueue("x"));

    assertThat(error.getMessage()).startsWith("java.io.IOException: disk on fire");
    assertThat(error.getDetail()).contains("HandlerTest");
  }

  @Test
  void anUnknownTaskWaitsForAWorkerWithAFallback() {
    WorkerPool old = start(echo());
    Job<String> job = queue.async(Task.of("new", String.class, String.class), "x");
    eventually(
        () ->
            assertThat(job.get().getWait().getReason())
                .isEqualTo(WaitReason.WAIT_REASON_UNKNOWN_TASK));
    old.close();

    start(echo().fallback(Codec.raw(), Codec.json(String.class), JobContext::task));

    assertThat(result(job)).isEqualTo("new");
    assertThat(job.get().getAttempts()).isEqualTo(1);
  }

  @Test
  void aBadResultFailsItsJobAloneAndIsNotRetried() {
    var make = Task.of("make", Integer.class, Object.class);
    start(Worker.stateless().handle(make, size -> size < 0 ? new Object() : "x".repeat(size)));
    int largest = (3 << 20) - "\"\"".length();

    Job<Object> huge = queue.async(make, 17 << 20, attempts(3));
    Job<Object> over = queue.async(make, largest + 1);
    Job<Object> unencodable = queue.async(make, -1);
    Job<Object> atTheLimit = queue.async(make, largest);

    assertThat(failure(huge).getMessage()).contains("17825794 bytes", "3145728");
    assertThat(huge.get().getRuns()).isEqualTo(1);
    assertThat(failure(over).getMessage()).contains("3145729 bytes");
    assertThat(failure(unencodable).getMessage()).contains("The result cannot be sent");
    assertThat(failure(unencodable).getDetail()).contains("CodecException");
    assertThat(List.of(huge, over, unencodable))
        .map(job -> failure(job).getKind())
        .containsOnly(JobErrorKind.JOB_ERROR_KIND_BAD_RESULT);
    assertThat((String) result(atTheLimit)).hasSize(largest);
  }

  @Test
  void theLatestProgressReachesOperators() throws Exception {
    var gate = new Gate();
    start(
        Worker.stateless()
            .handleJob(
                ECHO,
                job -> {
                  for (int step = 1; step <= 100_000; step++) {
                    job.progress(step / 200_000.0, "step " + step);
                  }
                  return gate.pass(job.args());
                }));
    Job<String> job = enqueue("x");

    var expected = Progress.newBuilder().setFraction(0.5).setMessage("step 100000").build();
    eventually(() -> assertThat(job.get().getProgress()).isEqualTo(expected));
    gate.open();
  }

  @Test
  void twoHundredHandlersShareAStream() {
    var together = new CountDownLatch(200);
    var worker =
        Worker.stateless()
            .handleJob(
                ECHO,
                job -> {
                  together.countDown();
                  together.await();
                  job.progress(0.5);
                  return job.args();
                });
    start(worker, PoolOptions.defaults().slots(200).prefetch(200));

    List<Job<String>> jobs = enqueue(2000);

    eventually(() -> assertThat(counts().getSucceeded()).isEqualTo(2000));
    assertThat(result(jobs.get(1234))).isEqualTo("1234");
  }

  @Test
  void aJobSeesItsDependencies() {
    var join = Task.of("join", Void.class, String.class);
    start(
        echo()
            .handleJob(
                join,
                job ->
                    job.dependency("b", ECHO).orElseThrow()
                        + job.dependencies(ECHO).map(Outcome::orElseThrow).sorted().toList()));
    var last = join.job(null).with(JobOptions.none().after("a", "b"));

    var submitted =
        queue
            .batch()
            .add(ECHO.job("A").with(JobOptions.none().label("a")))
            .add(ECHO.job("B").with(JobOptions.none().label("b")))
            .add(last)
            .submit();

    assertThat(result(submitted.job(last))).isEqualTo("B[A, B]");
  }

  @Test
  void changesToTheSettingsMapReachListenersAndHandlers() {
    var heard = new CopyOnWriteArrayList<Map<String, String>>();
    start(
        Worker.stateless()
            .handleJob(ECHO, job -> job.values().get(job.args()))
            .listen(
                new WorkerListener() {
                  @Override
                  public void valuesChanged(Map<String, String> values) {
                    heard.add(values);
                  }
                }));
    eventually(() -> assertThat(heard).containsExactly(Map.of()));

    casaba
        .admin()
        .updateQueue(queue.name(), QueueSettings.newBuilder().putValues("a", "1").build());

    eventually(() -> assertThat(heard).containsExactly(Map.of(), Map.of("a", "1")));
    assertThat(result(enqueue("a"))).isEqualTo("1");
  }
}
