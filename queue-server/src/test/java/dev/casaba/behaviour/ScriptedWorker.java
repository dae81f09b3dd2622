package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.hello;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.v1.Credit;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.Hello;
import dev.casaba.v1.LogReport;
import dev.casaba.v1.Progress;
import dev.casaba.v1.ProgressReport;
import dev.casaba.v1.QueueValues;
import dev.casaba.v1.Result;
import dev.casaba.v1.Revocation;
import dev.casaba.v1.RevocationReason;
import dev.casaba.v1.SlotReport;
import dev.casaba.v1.Welcome;
import dev.casaba.v1.WorkRequest;
import dev.casaba.v1.WorkResponse;
import dev.casaba.v1.WorkerServiceGrpc;
import dev.casaba.v1.WorkerStatus;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A worker's stream, driven by hand. All but {@link #post} return once the server has applied what
 * they sent.
 */
final class ScriptedWorker {
  final Feed<WorkResponse, Delivery> feed = new Feed<>(WorkResponse::getDeliveriesList);
  final Welcome welcome;
  final QueueValues firstValues;

  private final Node node;
  private final StreamObserver<WorkRequest> stream;
  private final Deque<Revocation> revocations = new ArrayDeque<>();
  private final Set<String> held = new HashSet<>();

  ScriptedWorker(Node node, Hello.Builder hello, int credit) {
    this.node = node;
    stream = WorkerServiceGrpc.newStub(node.channel()).work(feed);
    held.addAll(hello.getHeldTokensList());
    post(window(credit, 0).setHello(hello));
    WorkResponse first = feed.messages.take();
    assertThat(first.hasWelcome()).isTrue();
    welcome = first.getWelcome();
    firstValues = first.getValues();
    revocations.addAll(first.getRevocationsList());
  }

  String id() {
    return welcome.getWorkerId();
  }

  /** The hello that resumes this session. */
  Hello.Builder resuming(Delivery... deliveries) {
    return hello()
        .setSessionId(welcome.getSessionId())
        .addAllHeldTokens(Arrays.stream(deliveries).map(Delivery::getToken).toList());
  }

  Delivery take() {
    Delivery delivery = feed.items.take();
    held.add(delivery.getToken());
    return delivery;
  }

  /** Takes the next delivery, which must be of this job. */
  Delivery take(String jobId) {
    Delivery delivery = take();
    assertThat(delivery.getJobId()).as("the job delivered").isEqualTo(jobId);
    return delivery;
  }

  List<Delivery> take(int count) {
    return IntStream.range(0, count).mapToObj(i -> take()).toList();
  }

  Delivery run(String jobId, Result.Builder verdict) {
    Delivery delivery = take(jobId);
    answer(delivery, verdict);
    return delivery;
  }

  /** Acks the next deliveries one by one, and gives their jobs' ids. */
  List<String> ackNext(int count) {
    var ids = new ArrayList<String>();
    while (ids.size() < count) {
      Delivery delivery = take();
      answer(delivery, ack());
      ids.add(delivery.getJobId());
    }
    return ids;
  }

  void answer(Delivery delivery, Result.Builder verdict) {
    held.remove(delivery.getToken());
    send(WorkRequest.newBuilder().addResults(verdict.setToken(delivery.getToken())));
  }

  void progress(Delivery delivery, double fraction, String message) {
    var progress = Progress.newBuilder().setFraction(fraction).setMessage(message);
    send(
        WorkRequest.newBuilder()
            .addProgress(
                ProgressReport.newBuilder().setToken(delivery.getToken()).setProgress(progress)));
  }

  void log(Delivery delivery, String... lines) {
    var report = LogReport.newBuilder().setToken(delivery.getToken());
    Arrays.stream(lines)
        .forEach(line -> report.addLinesBuilder().setText(line).setTime(node.now()));
    send(WorkRequest.newBuilder().addLogs(report));
  }

  void credit(int jobs) {
    credit(jobs, 0);
  }

  void credit(int jobs, int prefetch) {
    send(window(jobs, prefetch));
  }

  /** A stream is applied in order, so a marked slot report shows when all before it has been. */
  void send(WorkRequest.Builder request) {
    post(request);
    String mark = UUID.randomUUID().toString();
    post(
        WorkRequest.newBuilder()
            .setSlots(SlotReport.newBuilder().setTotal(1).setInitializing(1).setInitError(mark)));
    eventually(() -> assertThat(listed().getInitError()).isEqualTo(mark));
  }

  void post(WorkRequest.Builder request) {
    stream.onNext(request.build());
  }

  /** This worker as operators see it. */
  WorkerStatus listed() {
    return node.findWorker(id()).orElseThrow(() -> new AssertionError(id() + " is not listed"));
  }

  /** The server has given it nothing beyond what the test has taken. */
  void assertGetsNothing() {
    send(WorkRequest.newBuilder());
    node.sweep();
    assertThat(listed().getJobCount())
        .as("jobs held by %s", listed())
        .isLessThanOrEqualTo(held.size());
    assertThat(feed.items.waiting()).isEmpty();
  }

  void assertRevoked(Delivery delivery, RevocationReason reason) {
    if (revocations.isEmpty()) {
      revocations.addAll(told(response -> response.getRevocationsCount() > 0).getRevocationsList());
    }
    assertThat(revocations.remove())
        .isEqualTo(Revocation.newBuilder().setToken(delivery.getToken()).setReason(reason).build());
  }

  /** Waits for the next response that matches. */
  WorkResponse told(Predicate<WorkResponse> wanted) {
    return feed.messages.takeFirst(wanted);
  }

  void leave() {
    stream.onCompleted();
    feed.assertEndsWell();
  }

  /** Breaks the stream, and waits until the server has noticed. */
  void cut() {
    stream.onError(Status.CANCELLED.asRuntimeException());
    eventually(() -> assertThat(listed().getServerId()).isEmpty());
  }

  static WorkRequest.Builder window(int jobs, int prefetch) {
    return WorkRequest.newBuilder()
        .setCredit(Credit.newBuilder().setJobs(jobs).setPrefetch(prefetch));
  }
}
