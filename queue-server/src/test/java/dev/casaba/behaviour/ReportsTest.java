package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.QUEUE;
import static dev.casaba.behaviour.Messages.attempts;
import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.inQueue;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.request;
import static dev.casaba.behaviour.Messages.settings;
import static dev.casaba.behaviour.Messages.span;
import static dev.casaba.behaviour.Refusals.assertBadArgument;
import static dev.casaba.behaviour.Refusals.assertRefused;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.behaviour.Verdicts.fail;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_QUEUE_NOT_FOUND;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.google.protobuf.Timestamp;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.ErrorGroup;
import dev.casaba.v1.Failure;
import dev.casaba.v1.FilterJobsRequest;
import dev.casaba.v1.GetErrorGroupsRequest;
import dev.casaba.v1.GetTaskStatsRequest;
import dev.casaba.v1.Job;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.JobSelection;
import dev.casaba.v1.JobSpec;
import dev.casaba.v1.Result;
import dev.casaba.v1.RetryJobsRequest;
import dev.casaba.v1.TaskStats;
import dev.casaba.v1.WorkRequest;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Tasks' figures, and errors in groups. */
class ReportsTest extends Behaviour {
  private List<TaskStats> tasks(String queue, Duration period) {
    sweep();
    return admin()
        .getTaskStats(
            GetTaskStatsRequest.newBuilder().setQueue(queue).setPeriod(span(period)).build())
        .getTasksList();
  }

  private static double secondsOf(com.google.protobuf.Duration time) {
    return time.getSeconds() + time.getNanos() / 1e9;
  }

  @Test
  void aTaskHasItsRunsFailuresAndPercentilesForAnyPeriodAndAcrossRestarts() {
    async(copies(20, job().setTask("slow")));
    clock.advance(ofSeconds(2));
    var worker = worker(20);
    List<Delivery> held = worker.take(20);
    clock.advance(ofSeconds(1));
    var results = WorkRequest.newBuilder();
    held.subList(0, 19)
        .forEach(delivery -> results.addResults(ack().setToken(delivery.getToken())));
    worker.send(results);
    clock.advance(ofSeconds(4));
    worker.answer(held.get(19), fail("late"));
    finish(async(job("other")), ack());
    worker.leave();
    restartIfTheStoreLasts();

    for (Duration period : List.of(ofMinutes(5), ofHours(6), ofDays(7))) {
      TaskStats slow = tasks("", period).get(0);
      assertThat(slow)
          .returns("slow", TaskStats::getTask)
          .returns(20L, TaskStats::getRuns)
          .returns(0.05, TaskStats::getFailureRate);
      assertThat(secondsOf(slow.getWaitTime().getP99())).isBetween(1.86, 2.14);
      assertThat(secondsOf(slow.getRunTime().getP95())).isBetween(0.93, 1.07);
      assertThat(secondsOf(slow.getRunTime().getP99())).isBetween(4.65, 5.35);
    }
    assertThat(tasks("other", ofHours(1))).extracting(TaskStats::getQueue).containsExactly("other");
    advance(ofHours(2));
    finish(async(job().setTask("slow")), ack());
    assertThat(tasks("", ofHours(1))).extracting(TaskStats::getRuns).containsExactly(1L);
    assertThat(tasks("", ofHours(3))).extracting(TaskStats::getRuns).containsExactly(21L, 1L);
    assertBadArgument(() -> tasks("", ofDays(8)), "period");
    assertRefused(ERROR_REASON_QUEUE_NOT_FOUND, () -> tasks("typo", ofHours(1)));
  }

  @Test
  void onlySoManyTasksAreToldApart() {
    async(
        request(
            IntStream.range(0, 130)
                .mapToObj(number -> job().setTask("task " + number))
                .toArray(JobSpec.Builder[]::new)));
    var worker = worker(130);
    var results = WorkRequest.newBuilder();
    worker.take(130).forEach(delivery -> results.addResults(ack().setToken(delivery.getToken())));
    worker.send(results);

    assertThat(tasks(QUEUE, ofHours(1)))
        .hasSize(101)
        .first()
        .returns("", TaskStats::getTask)
        .returns(30L, TaskStats::getRuns);
  }

  @Test
  void errorsThatDifferOnlyInNumbersAreOneGroupWhichIsAFilter() {
    start(settings().setDeadLetterQueue("dead"));
    start("patient", attempts(2));
    Timestamp first = now();
    String dead = finish(async(job()), fail("java.io.IOException: no user 17"));
    advance(ofSeconds(1));
    String retrying = finish(async(job("patient")), fail("java.io.IOException: no user 4711"));
    String other = finish(async(job()), fail("the disk is full"));

    List<ErrorGroup> groups = errorGroups("");
    assertThat(groups)
        .extracting(
            ErrorGroup::getType,
            ErrorGroup::getPattern,
            ErrorGroup::getCount,
            ErrorGroup::getQueue,
            ErrorGroup::getExampleJobId)
        .containsExactly(
            tuple("java.io.IOException", "no user #", 2L, "", retrying),
            tuple("handler", "the disk is full", 1L, "dead", other));
    assertThat(groups.get(0))
        .returns(first, ErrorGroup::getFirstTime)
        .returns(now(), ErrorGroup::getLastTime)
        .returns(get(dead).getErrorGroupId(), ErrorGroup::getId);
    assertThat(errorGroups(QUEUE)).extracting(ErrorGroup::getCount).containsExactly(1L, 1L);
    assertThat(
            admin()
                .getErrorGroups(GetErrorGroupsRequest.newBuilder().setLimit(1).build())
                .getOtherJobs())
        .isEqualTo(1);

    var filter = JobFilter.newBuilder().setErrorGroupId(groups.get(0).getId());
    assertThat(
            filter(
                FilterJobsRequest.newBuilder().setFilter(filter).setPageSize(1).setReverse(true)))
        .extracting(Job::getId)
        .containsExactly(retrying, dead);
    assertThat(
            admin()
                .retryJobs(
                    RetryJobsRequest.newBuilder()
                        .setSelection(JobSelection.newBuilder().setFilter(filter))
                        .build())
                .getResult()
                .getChanged())
        .isEqualTo(2);
    assertThat(errorGroups("")).extracting(ErrorGroup::getExampleJobId).containsExactly(other);
    delete(other);
    assertThat(errorGroups("")).isEmpty();
    assertBadArgument(() -> find(JobFilter.newBuilder().setErrorGroupId("timeout")), "error group");
  }

  @Test
  void aFilterSearchesTheCauses() {
    var failure =
        Failure.newBuilder()
            .setMessage("no receipt")
            .setDetail("a.ShopException: no receipt\nCaused by: java.net.ConnectException");
    String id = finish(async(job()), Result.newBuilder().setFail(failure));
    finish(async(job()), fail("no receipt"));

    assertThat(find(inQueue().setWhere("job.error_detail.contains('ConnectException')")))
        .containsExactly(id);
    assertThat(find(inQueue().setWhere("job.error_type == 'a.ShopException'"))).containsExactly(id);
  }
}
