package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.QUEUE;
import static dev.casaba.behaviour.Messages.attempts;
import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.counted;
import static dev.casaba.behaviour.Messages.hello;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.keyed;
import static dev.casaba.behaviour.Messages.seconds;
import static dev.casaba.behaviour.Refusals.assertBadArgument;
import static dev.casaba.behaviour.Refusals.assertRefused;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.behaviour.Verdicts.callOff;
import static dev.casaba.behaviour.Verdicts.fail;
import static dev.casaba.behaviour.Verdicts.giveUp;
import static dev.casaba.behaviour.Verdicts.snooze;
import static dev.casaba.support.Waits.eventually;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_INVALID;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_WORKER_NOT_FOUND;
import static dev.casaba.v1.WaitReason.WAIT_REASON_KEY;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.v1.BlockedJob;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.GetStatusRequest;
import dev.casaba.v1.ListWorkersRequest;
import dev.casaba.v1.ListWorkersResponse;
import dev.casaba.v1.Progress;
import dev.casaba.v1.ReinitializeWorkersRequest;
import dev.casaba.v1.SlotReport;
import dev.casaba.v1.WorkRequest;
import dev.casaba.v1.WorkResponse;
import dev.casaba.v1.WorkerJob;
import dev.casaba.v1.WorkerSelection;
import dev.casaba.v1.WorkerStatus;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.reflection.v1.ServerReflectionResponse;
import io.grpc.reflection.v1.ServiceResponse;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StatusTest extends Behaviour {
  @Test
  void everyStateIsCounted() {
    start(attempts(2).setOrdered(true));
    Stream.of(ack(), giveUp(), callOff(), fail("boom"), snooze(60))
        .forEach(verdict -> finish(async(job()), verdict));
    worker(1).take(async(keyed("k")));
    List<String> blocked = async(copies(7, keyed("k")));
    assertThat(status(QUEUE).hasOldestReadyAge()).isFalse();
    async(job().setPriority(9));
    advance(ofSeconds(3));
    async(job().setPriority(0));

    assertCounts(
        counted()
            .setSucceeded(1)
            .setFailed(1)
            .setCancelled(1)
            .setRetrying(1)
            .setScheduled(1)
            .setRunning(1)
            .setBlocked(7)
            .setReady(2));
    assertThat(status(QUEUE).getOldestReadyAge()).isEqualTo(seconds(3));
    assertThat(status(QUEUE).getBlockedList())
        .allMatch(job -> job.getWait().getReason() == WAIT_REASON_KEY)
        .map(BlockedJob::getJobId)
        .isEqualTo(blocked.subList(0, 5));
  }

  @Test
  void aWorkerShowsItsSlotsJobsAndProgress() {
    String id = async(job());
    var worker = worker(hello().setHost("host").setName("resizer"), 3);
    Delivery delivery = worker.take(id);
    eventually(
        () ->
            assertThat(worker.listed())
                .returns(3, WorkerStatus::getSlots)
                .returns(2, WorkerStatus::getIdle)
                .returns(1, WorkerStatus::getBusy));

    worker.progress(delivery, 0.5, "half");
    worker.post(
        WorkRequest.newBuilder()
            .setSlots(
                SlotReport.newBuilder()
                    .setTotal(5)
                    .setInitializing(2)
                    .setInitError("no database")));

    String server = admin().getStatus(GetStatusRequest.getDefaultInstance()).getServers(0).getId();
    var expected =
        WorkerStatus.newBuilder()
            .setId(worker.id())
            .setQueue(QUEUE)
            .setHost("host")
            .setName("resizer")
            .setServerId(server)
            .setStartTime(now())
            .setSlots(5)
            .setInitializing(2)
            .setIdle(2)
            .setBusy(1)
            .setInitError("no database")
            .setJobCount(1)
            .addJobs(
                WorkerJob.newBuilder()
                    .setJobId(id)
                    .setTask("task")
                    .setStartTime(now())
                    .setProgress(Progress.newBuilder().setFraction(0.5).setMessage("half")));
    eventually(() -> assertThat(status(QUEUE).getWorkersList()).containsExactly(expected.build()));
    assertThat(status(QUEUE).getWorkerCount()).isEqualTo(1);
  }

  @Test
  void aWorkerShowsItsFirstTwentyJobs() {
    async(copies(25, job()));
    var worker = worker(25);
    worker.take(25);

    assertThat(worker.listed())
        .returns(25, WorkerStatus::getJobCount)
        .returns(20, WorkerStatus::getJobsCount);
  }

  @Test
  void workersAreListedOldestFirst() {
    List<String> ids =
        Stream.of(QUEUE, "other", QUEUE, QUEUE).map(queue -> worker(queue, 0).id()).toList();

    assertThat(listed("")).isEqualTo(ids);
    assertThat(listed("other")).containsExactly(ids.get(1));
  }

  @Test
  void operatorsCanResizeAndReinitializeWorkers() {
    var one = worker(1);
    var two = worker(1);
    worker("other", 1);

    assertThat(resize(WorkerSelection.newBuilder().setWorkerId(one.id()), 0)).isEqualTo(1);
    assertThat(resize(WorkerSelection.newBuilder().setQueue(QUEUE), 10_000)).isEqualTo(2);
    admin()
        .reinitializeWorkers(
            ReinitializeWorkersRequest.newBuilder()
                .setWorkers(WorkerSelection.newBuilder().setWorkerId(two.id()))
                .build());

    assertThat(one.told(WorkResponse::hasResize).getResize()).isZero();
    assertThat(two.told(WorkResponse::hasResize).getResize()).isEqualTo(10_000);
    two.told(WorkResponse::getReinitialize);
  }

  @Test
  void onlyAConnectedWorkerCanBeResized() {
    var worker = worker(1);
    var selection = WorkerSelection.newBuilder().setWorkerId(worker.id());

    assertBadArgument(() -> resize(selection, 10_001), "10001");
    assertBadArgument(() -> resize(selection, -1), "-1");
    assertRefused(ERROR_REASON_INVALID, () -> resize(WorkerSelection.newBuilder(), 1));
    assertRefused(
        ERROR_REASON_WORKER_NOT_FOUND,
        () -> resize(WorkerSelection.newBuilder().setWorkerId("nobody"), 1),
        "nobody");
    worker.cut();
    assertRefused(ERROR_REASON_WORKER_NOT_FOUND, () -> resize(selection, 1));
  }

  @Test
  void healthAndReflectionAreServed() {
    var reflection =
        new Feed<ServerReflectionResponse, ServiceResponse>(
            response -> response.getListServicesResponse().getServiceList());
    var requests = ServerReflectionGrpc.newStub(channel()).serverReflectionInfo(reflection);
    requests.onNext(ServerReflectionRequest.newBuilder().setListServices("").build());
    requests.onCompleted();
    reflection.assertEndsWell();

    assertThat(reflection.items.waiting())
        .map(ServiceResponse::getName)
        .contains("casaba.v1.JobService", "casaba.v1.WorkerService", "casaba.v1.AdminService");
    assertThat(
            HealthGrpc.newBlockingStub(channel())
                .check(HealthCheckRequest.getDefaultInstance())
                .getStatus())
        .isEqualTo(HealthCheckResponse.ServingStatus.SERVING);
  }

  private List<String> listed(String queue) {
    var request = ListWorkersRequest.newBuilder().setQueue(queue).setPageSize(3);
    return pages(
            token -> admin().listWorkers(request.setPageToken(token).build()),
            ListWorkersResponse::getNextPageToken)
        .stream()
        .flatMap(page -> page.getWorkersList().stream())
        .map(WorkerStatus::getId)
        .toList();
  }
}
