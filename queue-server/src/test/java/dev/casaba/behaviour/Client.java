package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.QUEUE;
import static dev.casaba.behaviour.Messages.ref;
import static dev.casaba.behaviour.Messages.request;
import static dev.casaba.behaviour.Messages.seconds;
import static dev.casaba.behaviour.Messages.span;
import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.v1.OutcomeStatus.OUTCOME_STATUS_NOT_FOUND;
import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.FieldMask;
import dev.casaba.v1.AdminServiceGrpc;
import dev.casaba.v1.AdminServiceGrpc.AdminServiceBlockingStub;
import dev.casaba.v1.AsyncRequest;
import dev.casaba.v1.AsyncResponse;
import dev.casaba.v1.CancelRequest;
import dev.casaba.v1.CancelResult;
import dev.casaba.v1.DeleteJobRequest;
import dev.casaba.v1.DeleteQueueRequest;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.DrainWorkersRequest;
import dev.casaba.v1.Enqueued;
import dev.casaba.v1.ErrorGroup;
import dev.casaba.v1.Event;
import dev.casaba.v1.FilterJobsRequest;
import dev.casaba.v1.FilterJobsResponse;
import dev.casaba.v1.GetErrorGroupsRequest;
import dev.casaba.v1.GetGroupRequest;
import dev.casaba.v1.GetJobRequest;
import dev.casaba.v1.GetQueueRequest;
import dev.casaba.v1.GetStatusRequest;
import dev.casaba.v1.Group;
import dev.casaba.v1.Job;
import dev.casaba.v1.JobCounts;
import dev.casaba.v1.JobError;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.JobRef;
import dev.casaba.v1.JobServiceGrpc;
import dev.casaba.v1.JobServiceGrpc.JobServiceBlockingStub;
import dev.casaba.v1.JobSpec;
import dev.casaba.v1.JobState;
import dev.casaba.v1.ListStepsRequest;
import dev.casaba.v1.ListStepsResponse;
import dev.casaba.v1.ListWorkersRequest;
import dev.casaba.v1.ListenRequest;
import dev.casaba.v1.ListenResponse;
import dev.casaba.v1.MoveJobRequest;
import dev.casaba.v1.Notification;
import dev.casaba.v1.NotifyRequest;
import dev.casaba.v1.Outcome;
import dev.casaba.v1.PauseScheduleRequest;
import dev.casaba.v1.Payload;
import dev.casaba.v1.Queue;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.QueueStatus;
import dev.casaba.v1.ReadLogRequest;
import dev.casaba.v1.ReadLogResponse;
import dev.casaba.v1.RecordStepsRequest;
import dev.casaba.v1.RedriveJobRequest;
import dev.casaba.v1.ResizeWorkersRequest;
import dev.casaba.v1.ResumeQueueRequest;
import dev.casaba.v1.RetryJobRequest;
import dev.casaba.v1.Rewind;
import dev.casaba.v1.Schedule;
import dev.casaba.v1.SetScheduleRequest;
import dev.casaba.v1.SignalRequest;
import dev.casaba.v1.SignalResponse;
import dev.casaba.v1.StartQueueRequest;
import dev.casaba.v1.Step;
import dev.casaba.v1.StepAnswer;
import dev.casaba.v1.StepRequest;
import dev.casaba.v1.StopQueueRequest;
import dev.casaba.v1.SuspendQueueRequest;
import dev.casaba.v1.UpdateQueueRequest;
import dev.casaba.v1.WatchRequest;
import dev.casaba.v1.WatchResponse;
import dev.casaba.v1.WorkerSelection;
import dev.casaba.v1.WorkerServiceGrpc;
import dev.casaba.v1.WorkerStatus;
import dev.casaba.v1.YieldRequest;
import dev.casaba.v1.YieldResponse;
import io.grpc.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The protocol's calls over raw stubs, each cut down to what a test has to say. */
abstract class Client {
  abstract Channel channel();

  JobServiceBlockingStub jobs() {
    return JobServiceGrpc.newBlockingStub(channel()).withDeadlineAfter(PATIENCE.multipliedBy(2));
  }

  AdminServiceBlockingStub admin() {
    return AdminServiceGrpc.newBlockingStub(channel()).withDeadlineAfter(PATIENCE.multipliedBy(2));
  }

  AsyncResponse submit(AsyncRequest.Builder request) {
    return jobs().async(request.build());
  }

  Enqueued enqueue(JobSpec.Builder job) {
    return submit(request(job)).getJobs(0);
  }

  String async(JobSpec.Builder job) {
    return enqueue(job).getId();
  }

  List<String> async(AsyncRequest.Builder request) {
    return submit(request).getJobsList().stream().map(Enqueued::getId).toList();
  }

  /** A yield that only looks. */
  Outcome outcome(String id) {
    return outcome(YieldRequest.newBuilder().setJob(ref(id)).setTimeout(seconds(0)));
  }

  Outcome outcome(YieldRequest.Builder request) {
    return jobs().yield(request.build()).getOutcome();
  }

  Outcome harvest(String id, String requestId) {
    return outcome(
        YieldRequest.newBuilder()
            .setJob(ref(id))
            .setTimeout(seconds(0))
            .setHarvest(true)
            .setRequestId(requestId));
  }

  /** Begins a yield that would outlast the test's patience, so that only a wake-up ends it. */
  Inbox<YieldResponse> yieldLater(String id) {
    return yieldLater(YieldRequest.newBuilder().setJob(ref(id)));
  }

  Inbox<YieldResponse> yieldLater(YieldRequest.Builder request) {
    var feed = new Feed<YieldResponse, YieldResponse>(List::of);
    JobServiceGrpc.newStub(channel()).yield(request.setTimeout(span(ofHours(24))).build(), feed);
    return feed.items;
  }

  Job get(String id) {
    return get(ref(id));
  }

  Job get(JobRef job) {
    return jobs()
        .getJob(
            GetJobRequest.newBuilder()
                .setJob(job)
                .setIncludeArgs(true)
                .setIncludeResult(true)
                .build())
        .getJob();
  }

  JobState state(String id) {
    return get(id).getState();
  }

  List<JobState> states(List<String> ids) {
    return ids.stream().map(this::state).toList();
  }

  JobError lastError(String id) {
    List<JobError> errors = get(id).getErrorsList();
    assertThat(errors).as("the errors of %s", id).isNotEmpty();
    return errors.get(errors.size() - 1);
  }

  boolean exists(String id) {
    return outcome(id).getStatus() != OUTCOME_STATUS_NOT_FOUND;
  }

  CancelResult cancel(String id) {
    return jobs().cancel(CancelRequest.newBuilder().setJob(ref(id)).build()).getResult();
  }

  CancelResult forceCancel(String id) {
    return jobs()
        .cancel(CancelRequest.newBuilder().setJob(ref(id)).setForce(true).build())
        .getResult();
  }

  Job move(String id, String queue) {
    return admin()
        .moveJob(MoveJobRequest.newBuilder().setJob(ref(id)).setToQueue(queue).build())
        .getJob();
  }

  Job retry(String id) {
    return admin().retryJob(RetryJobRequest.newBuilder().setJob(ref(id)).build()).getJob();
  }

  void delete(String id) {
    admin().deleteJob(DeleteJobRequest.newBuilder().setJob(ref(id)).build());
  }

  Queue start(QueueSettings.Builder settings) {
    return start(QUEUE, settings);
  }

  Queue start(String queue, QueueSettings.Builder settings) {
    return admin()
        .startQueue(StartQueueRequest.newBuilder().setName(queue).setSettings(settings).build())
        .getQueue();
  }

  QueueSettings update(QueueSettings.Builder settings, String... paths) {
    return update(QUEUE, settings, paths);
  }

  QueueSettings update(String queue, QueueSettings.Builder settings, String... paths) {
    var mask = FieldMask.newBuilder().addAllPaths(List.of(paths));
    return admin()
        .updateQueue(
            UpdateQueueRequest.newBuilder()
                .setName(queue)
                .setSettings(settings)
                .setUpdateMask(mask)
                .build())
        .getQueue()
        .getSettings();
  }

  Queue queue(String name) {
    return admin().getQueue(GetQueueRequest.newBuilder().setName(name).build()).getQueue();
  }

  Queue suspend(String queue) {
    return admin().suspendQueue(SuspendQueueRequest.newBuilder().setName(queue).build()).getQueue();
  }

  Queue resume(String queue) {
    return admin().resumeQueue(ResumeQueueRequest.newBuilder().setName(queue).build()).getQueue();
  }

  Queue stop(String queue) {
    return admin().stopQueue(StopQueueRequest.newBuilder().setName(queue).build()).getQueue();
  }

  long deleteQueue(String queue, boolean force) {
    return admin()
        .deleteQueue(DeleteQueueRequest.newBuilder().setName(queue).setForce(force).build())
        .getDeletedJobs();
  }

  QueueStatus status(String queue) {
    return admin().getStatus(GetStatusRequest.newBuilder().setQueue(queue).build()).getQueues(0);
  }

  void assertCounts(JobCounts.Builder expected) {
    assertCounts(QUEUE, expected);
  }

  void assertCounts(String queue, JobCounts.Builder expected) {
    assertThat(status(queue).getCounts()).as("the counts of %s", queue).isEqualTo(expected.build());
  }

  Optional<WorkerStatus> findWorker(String id) {
    return admin().listWorkers(ListWorkersRequest.getDefaultInstance()).getWorkersList().stream()
        .filter(worker -> worker.getId().equals(id))
        .findAny();
  }

  Group group(String id) {
    return jobs().getGroup(GetGroupRequest.newBuilder().setId(id).build()).getGroup();
  }

  List<String> find(JobFilter.Builder filter) {
    return filter(FilterJobsRequest.newBuilder().setFilter(filter)).stream()
        .map(Job::getId)
        .toList();
  }

  List<Job> filter(FilterJobsRequest.Builder request) {
    return pages(
            token -> admin().filterJobs(request.setPageToken(token).build()),
            FilterJobsResponse::getNextPageToken)
        .stream()
        .flatMap(page -> page.getJobsList().stream())
        .toList();
  }

  Schedule schedule(Schedule.Builder schedule) {
    return admin()
        .setSchedule(SetScheduleRequest.newBuilder().setSchedule(schedule).build())
        .getSchedule();
  }

  Schedule pause(String schedule) {
    return admin()
        .pauseSchedule(PauseScheduleRequest.newBuilder().setName(schedule).build())
        .getSchedule();
  }

  Job redrive(String id) {
    return admin().redriveJob(RedriveJobRequest.newBuilder().setJob(ref(id)).build()).getJob();
  }

  WorkerServiceGrpc.WorkerServiceBlockingStub workers() {
    return WorkerServiceGrpc.newBlockingStub(channel()).withDeadlineAfter(PATIENCE.multipliedBy(2));
  }

  List<StepAnswer> record(Delivery delivery, List<StepRequest.Builder> steps) {
    var request = RecordStepsRequest.newBuilder().setQueue(QUEUE);
    steps.forEach(step -> request.addSteps(step.setToken(delivery.getToken())));
    return workers().recordSteps(request.build()).getAnswersList();
  }

  StepAnswer ask(Delivery delivery, StepRequest.Builder step) {
    return record(delivery, List.of(step)).get(0);
  }

  /** Records a step that must not be refused. */
  Step record(Delivery delivery, StepRequest.Builder step) {
    StepAnswer answer = ask(delivery, step);
    assertThat(answer.hasStep()).as("a step in %s", answer).isTrue();
    return answer.getStep();
  }

  List<Step> steps(String id) {
    return pages(
            token ->
                jobs()
                    .listSteps(
                        ListStepsRequest.newBuilder().setJob(ref(id)).setPageToken(token).build()),
            ListStepsResponse::getNextPageToken)
        .stream()
        .flatMap(page -> page.getStepsList().stream())
        .toList();
  }

  SignalResponse signal(String id, String name, Payload value) {
    return jobs()
        .signal(SignalRequest.newBuilder().setJob(ref(id)).setName(name).setValue(value).build());
  }

  Job retry(String id, Rewind.Builder rewind) {
    return admin()
        .retryJob(RetryJobRequest.newBuilder().setJob(ref(id)).setRewind(rewind).build())
        .getJob();
  }

  ReadLogResponse log(String id, long position) {
    return jobs()
        .readLog(ReadLogRequest.newBuilder().setJob(ref(id)).setPosition(position).build());
  }

  List<ErrorGroup> errorGroups(String queue) {
    return admin()
        .getErrorGroups(GetErrorGroupsRequest.newBuilder().setQueue(queue).build())
        .getGroupsList();
  }

  List<String> drain(WorkerSelection.Builder workers) {
    return admin()
        .drainWorkers(DrainWorkersRequest.newBuilder().setWorkers(workers).build())
        .getWorkerIdsList();
  }

  int resize(WorkerSelection.Builder workers, int slots) {
    return admin()
        .resizeWorkers(
            ResizeWorkersRequest.newBuilder().setWorkers(workers).setSlots(slots).build())
        .getWorkers();
  }

  Feed<WatchResponse, Event> watch(WatchRequest.Builder request) {
    var feed = new Feed<>(WatchResponse::getEventsList);
    JobServiceGrpc.newStub(channel()).watch(request.build(), feed);
    assertThat(feed.messages.take().getEventsList()).isEmpty();
    return feed;
  }

  Feed<WatchResponse, Event> watchJob(String id) {
    return watch(WatchRequest.newBuilder().setJob(ref(id)));
  }

  Feed<WatchResponse, Event> watchQueue(String queue) {
    return watch(WatchRequest.newBuilder().setQueue(queue));
  }

  Inbox<Notification> listen(String... channels) {
    var feed = new Feed<>(ListenResponse::getNotificationsList);
    JobServiceGrpc.newStub(channel())
        .listen(ListenRequest.newBuilder().addAllChannels(List.of(channels)).build(), feed);
    assertThat(feed.messages.take().getNotificationsList()).isEmpty();
    return feed.items;
  }

  /** Sends a notification, and gives it as listeners should get it. */
  Notification announce(String channel, Payload payload) {
    jobs().notify(NotifyRequest.newBuilder().setChannel(channel).setPayload(payload).build());
    return Notification.newBuilder().setChannel(channel).setPayload(payload).build();
  }

  static <P> List<P> pages(Function<String, P> fetch, Function<P, String> nextToken) {
    var pages = new ArrayList<P>();
    String token = "";
    do {
      P page = fetch.apply(token);
      pages.add(page);
      token = nextToken.apply(page);
      assertThat(pages.size()).as("pages so far").isLessThan(1_000);
    } while (!token.isEmpty());
    return pages;
  }
}
