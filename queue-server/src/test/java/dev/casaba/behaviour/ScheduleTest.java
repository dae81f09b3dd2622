package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.KIB;
import static dev.casaba.behaviour.Messages.QUEUE;
import static dev.casaba.behaviour.Messages.after;
import static dev.casaba.behaviour.Messages.bytes;
import static dev.casaba.behaviour.Messages.counted;
import static dev.casaba.behaviour.Messages.delayed;
import static dev.casaba.behaviour.Messages.inQueue;
import static dev.casaba.behaviour.Messages.instant;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.json;
import static dev.casaba.behaviour.Messages.settings;
import static dev.casaba.behaviour.Refusals.assertRefused;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_INVALID;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_LIMIT_EXCEEDED;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_SCHEDULE_NOT_FOUND;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_SCHEDULE_OVERLAP;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Timestamp;
import dev.casaba.v1.DeleteScheduleRequest;
import dev.casaba.v1.Job;
import dev.casaba.v1.ListSchedulesRequest;
import dev.casaba.v1.ListSchedulesResponse;
import dev.casaba.v1.ResumeScheduleRequest;
import dev.casaba.v1.RunScheduleRequest;
import dev.casaba.v1.Schedule;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ScheduleTest extends Behaviour {
  @Test
  void eachTickMakesOneJob() {
    Schedule set =
        schedule(ticking("*/5 * * * *").setJob(job().setArgs(json("1")).putMetadata("own", "x")));
    assertThat(set.getNextTime()).isEqualTo(fromNow(ofMinutes(5)));

    advance(ofMinutes(5).minusMillis(1));
    assertThat(listed().getLastJobId()).isEmpty();
    advance(ofMillis(1));
    sweep();

    Job job = get(listed().getLastJobId());
    assertThat(job.getArgs()).isEqualTo(json("1"));
    assertThat(job.getMetadataMap())
        .containsEntry("own", "x")
        .containsEntry("casaba.schedule", "s");
    assertThat(Instant.parse(job.getMetadataOrThrow("casaba.tick"))).isEqualTo(clock.instant());
    assertThat(listed())
        .returns(now(), Schedule::getLastTime)
        .returns(fromNow(ofMinutes(5)), Schedule::getNextTime);
    advance(ofMinutes(5));
    assertCounts(counted().setReady(2));
  }

  @Test
  void aZoneSetsTheTimeOfDay() {
    Schedule set = schedule(ticking("0 9 * * *").setZone("America/New_York"));

    assertThat(instant(set.getNextTime())).isEqualTo("2030-01-07T14:00:00Z");
  }

  @Test
  void missedTicksAreMadeUpByOneJobAndKeepTheirRhythm() {
    schedule(ticking("@every 30s"));

    advance(ofSeconds(310));
    sweep();

    assertCounts(counted().setReady(1));
    assertThat(listed().getNextTime()).isEqualTo(fromNow(ofSeconds(20)));
  }

  @Test
  void ticksOverAMinuteLateCanBeSkipped() {
    start(settings());
    schedule(ticking("@hourly").setSkipMissed(true));

    advance(ofMinutes(62));
    assertCounts(counted());
    assertThat(listed().getLastSkipReason()).isNotEmpty();

    advance(ofMinutes(118).plusSeconds(30));
    assertCounts(counted().setReady(1));
    assertThat(listed().getLastSkipReason()).isEmpty();
  }

  @Test
  void overlapCanBeForbidden() {
    schedule(ticking("@every 1s").setForbidOverlap(true));
    advance(ofSeconds(1));

    advance(ofSeconds(1));
    assertThat(listed().getLastSkipReason()).isNotEmpty();
    finish(listed().getLastJobId(), ack());
    advance(ofSeconds(1));

    assertCounts(counted().setReady(1).setSucceeded(1));
  }

  @Test
  void aTickThatTheQueueRefusesIsSkipped() {
    start(settings());
    stop(QUEUE);
    schedule(ticking("@every 1s"));

    advance(ofSeconds(1));
    assertThat(listed().getLastSkipReason()).contains("stopped");

    start(settings());
    sweep();
    assertCounts(counted());
  }

  @Test
  void aReplacedScheduleKeepsItsNextTickUnlessItsTimesChange() {
    Timestamp next = schedule(ticking("@every 1h")).getNextTime();
    advance(ofMinutes(10));

    assertThat(schedule(ticking("@every 1h").setJob(job("other"))).getNextTime()).isEqualTo(next);
    assertThat(schedule(ticking("@every 2h")).getNextTime()).isEqualTo(fromNow(ofHours(2)));
  }

  @Test
  void aDeletedScheduleLeavesItsJobs() {
    var delete = DeleteScheduleRequest.newBuilder().setName("s").build();
    schedule(ticking("@every 1s"));
    advance(ofSeconds(1));

    admin().deleteSchedule(delete);
    advance(ofSeconds(1));

    assertCounts(counted().setReady(1));
    assertRefused(ERROR_REASON_SCHEDULE_NOT_FOUND, () -> admin().deleteSchedule(delete));
  }

  @Test
  void schedulesAreListedByName() {
    Stream.of("c", "a", "b").forEach(name -> schedule(ticking("@daily").setName(name)));

    var pages =
        pages(
            token ->
                admin()
                    .listSchedules(
                        ListSchedulesRequest.newBuilder()
                            .setPageSize(2)
                            .setPageToken(token)
                            .build()),
            ListSchedulesResponse::getNextPageToken);

    assertThat(pages)
        .flatMap(ListSchedulesResponse::getSchedulesList)
        .map(Schedule::getName)
        .containsExactly("a", "b", "c");
  }

  @Test
  void badSchedulesAreRefused() {
    assertRefused(ERROR_REASON_INVALID, () -> schedule(ticking("0 0 30 2 *")), "never");
    assertRefused(ERROR_REASON_INVALID, () -> schedule(ticking("often")), "often");
    assertRefused(
        ERROR_REASON_INVALID,
        () -> schedule(ticking("@daily").setZone("Mars/Olympus")),
        "Mars/Olympus");
    assertRefused(ERROR_REASON_INVALID, () -> schedule(ticking("@daily").clearName()), "name");
    assertRefused(ERROR_REASON_INVALID, () -> schedule(ticking("@daily").clearJob()), "job");
    assertRefused(ERROR_REASON_INVALID, () -> schedule(ticking("@daily").setJob(delayed(1))));
    assertRefused(
        ERROR_REASON_INVALID, () -> schedule(ticking("@daily").setJob(after(async(job())))));
    assertRefused(
        ERROR_REASON_LIMIT_EXCEEDED,
        () -> schedule(ticking("@daily").setJob(job().setArgs(bytes(64 * KIB + 1)))));

    schedule(ticking("@daily").setJob(job().setArgs(bytes(64 * KIB))));
    assertThat(listed().getJob().getArgs()).isEqualTo(bytes(64 * KIB));
  }

  private static Schedule.Builder ticking(String expression) {
    return Schedule.newBuilder().setName("s").setExpression(expression).setJob(job());
  }

  private Schedule listed() {
    return admin().listSchedules(ListSchedulesRequest.getDefaultInstance()).getSchedules(0);
  }

  @Test
  void aPausedScheduleMakesNoJobUnlessItIsRunAndMakesUpForNoTick() {
    var wanted =
        Schedule.newBuilder()
            .setName("s")
            .setExpression("@every 1m")
            .setForbidOverlap(true)
            .setJob(job());
    assertThat(schedule(wanted).getUpcomingTimesList())
        .hasSize(5)
        .startsWith(fromNow(ofMinutes(1)))
        .endsWith(fromNow(ofMinutes(5)));
    assertThat(pause("s").hasNextTime()).isFalse();
    assertThat(schedule(wanted).getPaused()).isTrue();
    advance(ofSeconds(150));
    assertThat(find(inQueue())).isEmpty();

    var run = RunScheduleRequest.newBuilder().setName("s").setRequestId("once");
    String id = admin().runSchedule(run.build()).getJobId();
    assertThat(admin().runSchedule(run.build()).getJobId()).isEqualTo(id);
    assertRefused(
        ERROR_REASON_SCHEDULE_OVERLAP, () -> admin().runSchedule(run.clearRequestId().build()), id);
    finish(id, ack());

    assertThat(
            admin()
                .resumeSchedule(ResumeScheduleRequest.newBuilder().setName("s").build())
                .getSchedule()
                .getNextTime())
        .isEqualTo(fromNow(ofSeconds(30)));
    sweep();
    assertThat(find(inQueue())).containsExactly(id);
    advance(ofSeconds(30));
    assertThat(find(inQueue())).hasSize(2);
    assertRefused(ERROR_REASON_SCHEDULE_NOT_FOUND, () -> pause("typo"));
  }
}
