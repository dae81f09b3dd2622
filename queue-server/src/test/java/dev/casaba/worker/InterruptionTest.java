package dev.casaba.worker;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.Outcome;
import dev.casaba.client.ProtoTimes;
import dev.casaba.v1.JobErrorKind;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class InterruptionTest extends PoolTest {
  private final Gate gate = new Gate();

  @AfterEach
  void openGate() {
    gate.open();
  }

  @Test
  void aForcedCancelInterruptsOnlyItsOwnJob() throws Exception {
    var sawCancel = new CompletableFuture<Boolean>();
    start(
        Worker.stateless()
            .handleJob(
                ECHO,
                job -> {
                  if (job.args().equals("next")) {
                    return "interrupted: " + Thread.interrupted();
                  }
                  try {
                    return gate.pass("unreached");
                  } catch (InterruptedException e) {
                    sawCancel.complete(job.isCancelled());
                    Thread.currentThread().interrupt();
                    return "ignored";
                  }
                }));
    Job<String> job = enqueue("first");
    gate.awaitArrivals(1);

    job.forceCancel();

    assertThat(job.yield(PATIENCE)).isInstanceOf(Outcome.Cancelled.class);
    assertThat(sawCancel.get()).isTrue();
    assertThat(result(enqueue("next"))).isEqualTo("interrupted: false");
  }

  @Test
  void aSlotThatIgnoresItsInterruptIsReplaced() throws Exception {
    var inits = new AtomicInteger();
    var closed = new CopyOnWriteArrayList<Integer>();
    var worker =
        Worker.init(inits::incrementAndGet, closed::add)
            .handle(ECHO, (state, text) -> state == 1 ? gate.passIgnoringInterrupts(text) : "new");
    WorkerPool pool = start(worker, ONE_SLOT.interruptGrace(ofMillis(50)));

    Job<String> stuck = queue.async(ECHO, "x", JobOptions.none().timeout(ofMillis(100)));

    assertThat(failure(stuck).getKind()).isEqualTo(JobErrorKind.JOB_ERROR_KIND_TIMEOUT);
    assertThat(result(enqueue("x"))).isEqualTo("new");
    assertThat(pool.slots()).isEqualTo(1);
    assertThat(closed).isEmpty();
    gate.open();
    eventually(() -> assertThat(closed).containsExactly(1));
  }

  @Test
  void aPrefetchedJobsTimeoutRunsFromItsStart() {
    start(gate.echo(), ONE_SLOT.prefetch(1));
    var slow = ECHO.job("slow").with(JobOptions.none().timeout(ofSeconds(1)));
    var behind = ECHO.job("behind").with(JobOptions.none().timeout(ofMillis(100)));

    var submitted = queue.batch().add(slow).add(behind).submit();

    var first = failure(submitted.job(slow)).getTime();
    var second = failure(submitted.job(behind)).getTime();
    assertThat(ProtoTimes.fromProto(second)).isAfterOrEqualTo(ProtoTimes.fromProto(first));
  }

  @Test
  void aCancelledPrefetchedJobNeverStarts() throws Exception {
    var ran = new CopyOnWriteArrayList<Object>();
    start(gate.echo().onSuccess((job, result) -> ran.add(result)), ONE_SLOT.prefetch(2));
    List<Job<String>> jobs = enqueue(3);
    gate.awaitArrivals(1);

    jobs.get(1).forceCancel();
    assertThat(jobs.get(1).yield(PATIENCE)).isInstanceOf(Outcome.Cancelled.class);
    gate.open();

    result(jobs.get(2));
    assertThat(ran).containsExactly("0", "2");
  }

  @Test
  void aSuspendRecallsPrefetchedJobs() throws Exception {
    start(gate.echo(), ONE_SLOT.prefetch(10));
    List<Job<String>> jobs = enqueue(4);
    gate.awaitArrivals(1);
    eventually(() -> assertThat(counts().getRunning()).isEqualTo(4));

    casaba.admin().suspend(queue.name());

    eventually(() -> assertThat(counts().getReady()).isEqualTo(3));
    gate.open();
    assertThat(result(jobs.get(0))).isEqualTo("0");
    casaba.admin().resume(queue.name());
    assertThat(result(jobs.get(3))).isEqualTo("3");
  }
}
