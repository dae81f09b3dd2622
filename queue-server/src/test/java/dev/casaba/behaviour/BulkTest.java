package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.CANCELLED;
import static dev.casaba.behaviour.Messages.FAILED;
import static dev.casaba.behaviour.Messages.READY;
import static dev.casaba.behaviour.Messages.RETRYING;
import static dev.casaba.behaviour.Messages.RUNNING;
import static dev.casaba.behaviour.Messages.attempts;
import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.counted;
import static dev.casaba.behaviour.Messages.delayed;
import static dev.casaba.behaviour.Messages.inQueue;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.json;
import static dev.casaba.behaviour.Messages.keyed;
import static dev.casaba.behaviour.Messages.named;
import static dev.casaba.behaviour.Messages.request;
import static dev.casaba.behaviour.Messages.settings;
import static dev.casaba.behaviour.Refusals.assertRefused;
import static dev.casaba.behaviour.Verdicts.fail;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_INVALID;
import static dev.casaba.v1.RevocationReason.REVOCATION_REASON_CANCELLED;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.v1.AsyncResponse;
import dev.casaba.v1.BulkResult;
import dev.casaba.v1.CancelJobsRequest;
import dev.casaba.v1.DeleteJobsRequest;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.Dependency;
import dev.casaba.v1.FilterJobsRequest;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.JobSelection;
import dev.casaba.v1.MoveJobsRequest;
import dev.casaba.v1.RetryJobsRequest;
import dev.casaba.v1.WorkRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BulkTest extends Behaviour {
  @Test
  void cancelSkipsRunningJobsUnlessForced() {
    List<String> ids = async(request(job(), job(), job().setTask("spared")));
    var worker = worker(1);
    Delivery running = worker.take(ids.get(0));

    BulkResult result = cancelAll(inQueue().setTask("task"), false);
    assertThat(result).returns(1L, BulkResult::getChanged).returns(1L, BulkResult::getSkipped);
    assertThat(result.getSkipReason()).isNotEmpty();
    assertThat(states(ids)).containsExactly(RUNNING, CANCELLED, READY);

    assertThat(cancelAll(inQueue().addStates(RUNNING), true).getChanged()).isEqualTo(1);
    worker.assertRevoked(running, REVOCATION_REASON_CANCELLED);
  }

  @Test
  void eachVerbGoesThroughAllPages() {
    async(copies(1_100, job()));

    assertThat(cancelAll(inQueue(), false).getChanged()).isEqualTo(1_100);
    assertThat(retryAll(inQueue().addStates(CANCELLED)).getChanged()).isEqualTo(1_100);
    assertThat(
            total(
                    inQueue(),
                    page ->
                        admin()
                            .moveJobs(
                                MoveJobsRequest.newBuilder()
                                    .setSelection(page)
                                    .setToQueue("other")
                                    .build())
                            .getResult())
                .getChanged())
        .isEqualTo(1_100);
    assertCounts("other", counted().setReady(1_100));
    assertThat(total(inQueue().setQueue("other"), this::deletePage).getChanged()).isEqualTo(1_100);
    assertCounts("other", counted());
  }

  @Test
  void jobsEnqueuedAfterTheFirstPageAreLeftAlone() {
    async(copies(2_100, job()));
    var later = new ArrayList<String>();

    total(
        inQueue(),
        page -> {
          BulkResult result = deletePage(page);
          later.add(async(job()));
          return result;
        });

    assertThat(find(inQueue())).isEqualTo(later);
  }

  @Test
  void aJobThatChangesStateWhileAPageIsFoundIsStillMet() {
    String id = async(job());
    var isDone = new AtomicBoolean();
    CompletableFuture<Void> changes =
        CompletableFuture.runAsync(
            () -> {
              while (!isDone.get()) {
                cancel(id);
                retry(id);
              }
            });
    var toItsOwnQueue =
        MoveJobsRequest.newBuilder()
            .setSelection(JobSelection.newBuilder().setFilter(inQueue()))
            .setToQueue(inQueue().getQueue())
            .build();
    try {
      for (int round = 0; round < 200; round++) {
        assertThat(admin().moveJobs(toItsOwnQueue).getResult().getSkipped()).isEqualTo(1);
      }
    } finally {
      isDone.set(true);
      changes.join();
    }
  }

  @Test
  void aFilterInCelPicksTheJobs() {
    List<String> ids = async(request(job().setArgs(json("1")), job().setArgs(json("2"))));

    total(inQueue().setWhere("args == 2"), this::deletePage);

    assertThat(find(inQueue())).containsExactly(ids.get(0));
  }

  @Test
  void oneRefusalDoesNotStopTheRest() {
    finish(async(named("n")), fail("boom"));
    finish(async(job()), fail("boom"));
    async(named("n"));

    assertThat(retryAll(inQueue().addStates(FAILED)))
        .returns(1L, BulkResult::getChanged)
        .returns(1L, BulkResult::getSkipped);
  }

  @Test
  void anEmptyFilterNeedsAll() {
    async(request(job(), job("other")));

    assertRefused(ERROR_REASON_INVALID, () -> deletePage(JobSelection.getDefaultInstance()), "all");
    assertRefused(ERROR_REASON_INVALID, () -> cancelAll(JobFilter.newBuilder(), false), "all");

    assertThat(deletePage(JobSelection.newBuilder().setAll(true).build()).getChanged())
        .isEqualTo(2);
  }

  private BulkResult cancelAll(JobFilter.Builder filter, boolean force) {
    return total(
        filter,
        page ->
            admin()
                .cancelJobs(
                    CancelJobsRequest.newBuilder().setSelection(page).setForce(force).build())
                .getResult());
  }

  @Test
  void aRetryActsOnceOnEachJobThoughTheyFailAgainMeanwhile() {
    start(attempts(10));
    List<String> ids = async(copies(1_200, job()));
    var worker = worker(ids.size());
    failAll(worker, ids.size());

    BulkResult sum =
        total(
            inQueue().addStates(RETRYING),
            page -> {
              BulkResult result =
                  admin()
                      .retryJobs(RetryJobsRequest.newBuilder().setSelection(page).build())
                      .getResult();
              clock.advance(ofMillis(10));
              failAll(worker, (int) result.getChanged());
              return result;
            });

    assertThat(sum.getChanged()).isEqualTo(ids.size());
    assertThat(filter(FilterJobsRequest.newBuilder().setPageSize(1_000)))
        .hasSize(ids.size())
        .allMatch(job -> job.getAttempts() == 2);
  }

  private static void failAll(ScriptedWorker worker, int count) {
    var results = WorkRequest.newBuilder();
    worker
        .take(count)
        .forEach(
            delivery -> results.addResults(Verdicts.fail("boom").setToken(delivery.getToken())));
    worker.send(results);
  }

  @ParameterizedTest(name = "{0} jobs between them, revive {1}")
  @CsvSource({"0, true", "0, false", "1200, true", "1200, false"})
  void aRetriedJobWaitsForARetriedDependencyThatIsListedAfterIt(int between, boolean revive) {
    var request = request(job().addDependsOn(Dependency.newBuilder().setLabel("build")));
    request.addAllJobs(
        Collections.nCopies(
            between, job("other").addDependsOn(Dependency.newBuilder().setLabel("build")).build()));
    request.addJobs(job().setLabel("build")).getGroupBuilder().setSeal(true);
    AsyncResponse workflow = submit(request);
    String deploy = workflow.getJobs(0).getId();
    String build = finish(workflow.getJobs(between + 1).getId(), Verdicts.fail("boom"));
    sweep();

    total(
        JobFilter.newBuilder()
            .setGroupId(workflow.getGroupId())
            .addStates(FAILED)
            .addStates(CANCELLED),
        page ->
            admin()
                .retryJobs(
                    RetryJobsRequest.newBuilder()
                        .setSelection(page)
                        .setReviveDependants(revive)
                        .build())
                .getResult());

    assertCounts(counted().setBlocked(1).setReady(1));
    assertThat(filter(FilterJobsRequest.newBuilder().setPageSize(1_000)))
        .allMatch(job -> job.getGeneration() == 2);
    assertThat(worker(2).ackNext(2)).containsExactly(build, deploy);
  }

  @Test
  void aRetryFindsJobsThatEndedBeforeTheClockWentBack() {
    cancel(async(job()));
    clock.advance(ofHours(-1));

    assertThat(retryAll(inQueue().addStates(CANCELLED)).getChanged()).isOne();
  }

  @ParameterizedTest(name = "by state {0}")
  @ValueSource(booleans = {true, false})
  void aMoveTakesAlongTheMatchingJobsThatItRevives(boolean byState) {
    var request = request(job().setLabel("build"));
    request.addAllJobs(
        Collections.nCopies(
            1_200, job().addDependsOn(Dependency.newBuilder().setLabel("build")).build()));
    finish(async(request).get(0), Verdicts.fail("boom"));
    sweep();

    BulkResult sum =
        moveAll(byState ? inQueue().addStates(FAILED).addStates(CANCELLED) : inQueue(), true);

    assertThat(sum.getChanged()).isEqualTo(1_201);
    assertCounts(counted());
  }

  @Test
  void aMoveKeepsTheOrderOfAKeyOverItsPages() {
    start(settings().setOrdered(true));
    start("other", settings().setOrdered(true));
    String last = async(delayed(3).setKey("k"));
    async(copies(1_200, delayed(1_000)));
    List<String> first = async(copies(2, keyed("k")));
    clock.advance(ofSeconds(5));
    sweep();

    assertThat(moveAll(inQueue(), false).getChanged()).isEqualTo(1_203);

    assertThat(worker("other", 1).ackNext(3)).containsExactly(first.get(0), first.get(1), last);
  }

  private BulkResult moveAll(JobFilter.Builder filter, boolean revive) {
    return total(
        filter,
        page ->
            admin()
                .moveJobs(
                    MoveJobsRequest.newBuilder()
                        .setSelection(page)
                        .setToQueue("other")
                        .setReviveDependants(revive)
                        .build())
                .getResult());
  }

  private BulkResult retryAll(JobFilter.Builder filter) {
    return total(
        filter,
        page ->
            admin()
                .retryJobs(RetryJobsRequest.newBuilder().setSelection(page).build())
                .getResult());
  }

  private BulkResult deletePage(JobSelection page) {
    return admin()
        .deleteJobs(DeleteJobsRequest.newBuilder().setSelection(page).build())
        .getResult();
  }

  private static BulkResult total(
      JobFilter.Builder filter, Function<JobSelection, BulkResult> verb) {
    var selection = JobSelection.newBuilder().setFilter(filter);
    return pages(
            token -> verb.apply(selection.setPageToken(token).build()),
            BulkResult::getNextPageToken)
        .stream()
        .reduce(
            (a, b) ->
                a.toBuilder()
                    .setChanged(a.getChanged() + b.getChanged())
                    .setSkipped(a.getSkipped() + b.getSkipped())
                    .build())
        .orElseThrow();
  }
}
