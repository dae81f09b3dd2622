package dev.casaba.client;

import static dev.casaba.client.ScriptedServer.refusal;
import static dev.casaba.v1.JobServiceGrpc.getAsyncMethod;
import static dev.casaba.v1.JobServiceGrpc.getYieldMethod;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.casaba.v1.AdminServiceGrpc;
import dev.casaba.v1.AsyncRequest;
import dev.casaba.v1.AsyncResponse;
import dev.casaba.v1.DeleteJobResponse;
import dev.casaba.v1.DeleteQueueResponse;
import dev.casaba.v1.Enqueued;
import dev.casaba.v1.FilterJobsResponse;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.JobServiceGrpc;
import dev.casaba.v1.ListenResponse;
import dev.casaba.v1.Notification;
import dev.casaba.v1.OutcomeStatus;
import dev.casaba.v1.Payload;
import dev.casaba.v1.RetryJobRequest;
import dev.casaba.v1.RetryJobResponse;
import dev.casaba.v1.YieldRequest;
import dev.casaba.v1.YieldResponse;
import io.grpc.InsecureServerCredentials;
import io.grpc.Status.Code;
import io.grpc.stub.ServerCallStreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the client does when servers refuse, vanish or freeze. */
@Timeout(120)
class RetryTest {
  private static final Task<String, String> ECHO = Task.of("echo", String.class, String.class);
  private static final AsyncResponse ENQUEUED =
      AsyncResponse.newBuilder().addJobs(Enqueued.newBuilder().setId("j1")).build();
  private static final YieldResponse DONE =
      YieldResponse.newBuilder()
          .setOutcome(
              dev.casaba.v1.Outcome.newBuilder()
                  .setStatus(OutcomeStatus.OUTCOME_STATUS_SUCCEEDED)
                  .setResult(Payload.newBuilder().setJson("\"done\"")))
          .build();

  private ScriptedServer first;
  private ScriptedServer second;
  private Casaba casaba;

  @BeforeEach
  void start() throws IOException {
    first = new ScriptedServer();
    second = new ScriptedServer();
  }

  @AfterEach
  void stop() {
    casaba.close();
    first.close();
    second.close();
  }

  @Test
  void anEnqueueIsRepeatedUnchangedAndInterceptedOnce() {
    first.answer(
        getAsyncMethod(),
        request -> ENQUEUED,
        refusal(Code.UNAVAILABLE, "STORE_UNAVAILABLE"),
        refusal(Code.RESOURCE_EXHAUSTED, "OVERLOADED"));
    var seen = new AtomicInteger();
    casaba =
        Casaba.builder()
            .addresses(first.address())
            .interceptor(job -> seen.incrementAndGet())
            .build();

    assertThat(casaba.queue("q").async(ECHO, "x").id()).isEqualTo("j1");

    assertThat(first.requests).hasSize(3).containsOnly(first.requests.get(0));
    assertThat(((AsyncRequest) first.requests.get(0)).getRequestId()).isNotEmpty();
    assertThat(seen).hasValue(1);
  }

  @Test
  void aRetryIsRepeatedUnderItsId() {
    first.answer(
        AdminServiceGrpc.getRetryJobMethod(),
        request -> RetryJobResponse.getDefaultInstance(),
        refusal(Code.UNAVAILABLE, "STORE_UNAVAILABLE"));
    casaba = Casaba.connect(first.address());

    casaba.admin().retry("j1");

    assertThat(first.requests).hasSize(2).containsOnly(first.requests.get(0));
    assertThat(((RetryJobRequest) first.requests.get(0)).getRequestId()).isNotEmpty();
  }

  @Test
  void aVerbThatCouldActTwiceIsNotRepeated() {
    first.answer(
        AdminServiceGrpc.getDeleteQueueMethod(),
        request -> DeleteQueueResponse.getDefaultInstance(),
        refusal(Code.UNAVAILABLE, "STORE_UNAVAILABLE"));
    second.answer(
        AdminServiceGrpc.getDeleteQueueMethod(),
        request -> DeleteQueueResponse.getDefaultInstance());
    casaba = Casaba.connect(first.address(), second.address());

    assertThatThrownBy(() -> casaba.admin().deleteQueue("q"))
        .isInstanceOf(UnavailableException.class);

    assertThat(first.requests).hasSize(1);
    assertThat(second.requests).isEmpty();
  }

  @Test
  void aVerbThatNeverLeftGoesToTheNextServer() {
    first.close();
    second.answer(
        AdminServiceGrpc.getDeleteQueueMethod(),
        request -> DeleteQueueResponse.getDefaultInstance());
    casaba = Casaba.connect(first.address() + ", " + second.address());

    casaba.admin().deleteQueue("q");

    assertThat(second.requests).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "INVALID_ARGUMENT, LIMIT_EXCEEDED, InvalidRequestException",
    "NOT_FOUND, QUEUE_NOT_FOUND, NotFoundException",
    "ALREADY_EXISTS, NAME_TAKEN, ConflictException",
    "FAILED_PRECONDITION, QUEUE_STOPPED, ConflictException",
    "RESOURCE_EXHAUSTED, BACKLOG_FULL, OverloadedException",
    "UNAUTHENTICATED, UNAUTHENTICATED, AccessDeniedException",
    "INTERNAL, INTERNAL, CasabaException"
  })
  void aRefusalIsTypedAndFinal(Code code, String reason, String type) {
    first.answer(getAsyncMethod(), request -> ENQUEUED, refusal(code, reason));
    casaba = Casaba.connect(first.address());

    assertThatThrownBy(() -> casaba.queue("q").async(ECHO, "x"))
        .hasMessageContaining("refused: " + reason)
        .isInstanceOfSatisfying(
            CasabaException.class,
            e -> {
              assertThat(e.getClass().getSimpleName()).isEqualTo(type);
              assertThat(e.reason().name()).endsWith(reason);
            });
    assertThat(first.requests).hasSize(1);
  }

  @Test
  void withNoServerEvenALongYieldFailsAndNamesEveryAddress() {
    first.close();
    second.close();
    casaba = Casaba.connect(first.address(), second.address());

    assertThatThrownBy(() -> casaba.job("j1").yield(ofHours(1)))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContainingAll(
            first.address(), second.address(), "Connection refused", "casaba serve");
  }

  @Test
  void retriesEndWhenTheirTimeHasPassed() {
    first.on(
        getAsyncMethod(),
        (request, out) -> out.onError(refusal(Code.UNAVAILABLE, "STORE_UNAVAILABLE")));
    casaba =
        Casaba.builder()
            .addresses(first.address())
            .deadline(ofHours(1))
            .retryTime(ofMillis(100))
            .build();

    assertThatThrownBy(() -> casaba.queue("q").async(ECHO, "x"))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining("STORE_UNAVAILABLE");
    assertThatThrownBy(() -> Casaba.builder().retryTime(ofMinutes(10)))
        .hasMessageContaining("at most 5 minutes");
  }

  @Test
  void aSilentServerMeetsTheDeadline() {
    first.on(getAsyncMethod(), (request, out) -> {});
    first.on(JobServiceGrpc.getWatchMethod(), (request, out) -> {});
    casaba = Casaba.connect(first.address()).withDeadline(ofMillis(200));

    assertThatThrownBy(() -> casaba.queue("q").async(ECHO, "x"))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining("deadline");
    assertThatThrownBy(() -> casaba.queue("q").watch())
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining("deadline");
  }

  @Test
  void aYieldOutlastsARestartAndWaitsOnlyForWhatIsLeft() throws IOException {
    first.on(getYieldMethod(), (request, out) -> {});
    casaba = Casaba.builder().addresses(first.address()).retryTime(Duration.ZERO).build();
    var outcome = casaba.job("j1", ECHO).yieldFuture(ofHours(1));
    await().until(() -> !first.requests.isEmpty());

    first.close();
    first =
        new ScriptedServer(
            first.port(),
            InsecureServerCredentials.create(),
            server -> server.answer(getYieldMethod(), request -> DONE));

    assertThat(outcome.join().orElseThrow()).isEqualTo("done");
    assertThat(((YieldRequest) first.requests.get(0)).getTimeout().getSeconds())
        .isBetween(3400L, 3599L);
  }

  @Test
  void callsLeaveAServerThatFreezesOrNeverGreets() throws IOException {
    first.on(getYieldMethod(), (request, out) -> {});
    first.freeze();
    second.answer(getYieldMethod(), request -> DONE);
    second.answer(
        AdminServiceGrpc.getDeleteJobMethod(), request -> DeleteJobResponse.getDefaultInstance());
    casaba = Casaba.connect(first.address(), second.address());
    var outcome = casaba.job("j1", ECHO).yieldFuture(ofHours(1));

    try (var mute = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
        Casaba other = Casaba.connect("127.0.0.1:" + mute.getLocalPort(), second.address())) {
      other.admin().delete("j2");
    }

    assertThat(outcome.join().orElseThrow()).isEqualTo("done");
    assertThat(second.requests).hasSize(2);
  }

  @Test
  void givingUpOnAWaitEndsItOnTheServer() {
    var cancelled = new AtomicBoolean();
    var held = new AtomicBoolean();
    first.on(
        getYieldMethod(),
        (request, out) -> {
          ((ServerCallStreamObserver<YieldResponse>) out)
              .setOnCancelHandler(() -> cancelled.set(true));
          held.set(true);
        });
    casaba = Casaba.connect(first.address());
    var outcome = casaba.job("j1").yieldFuture(ofHours(1));
    await().untilTrue(held);

    outcome.cancel(true);

    await().untilTrue(cancelled);
  }

  @Test
  void anInterruptEndsAWaitAndStaysSet() {
    first.on(getYieldMethod(), (request, out) -> {});
    casaba = Casaba.connect(first.address());

    Thread.currentThread().interrupt();

    assertThatThrownBy(() -> casaba.job("j1").yield(ofHours(1)))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void closingFailsWaitsAndLaterCalls() {
    first.on(getYieldMethod(), (request, out) -> {});
    casaba = Casaba.connect(first.address());
    var outcome = casaba.job("j1").yieldFuture(ofHours(1));
    await().until(() -> !first.requests.isEmpty());

    casaba.close();

    assertThatThrownBy(outcome::join).hasRootCauseMessage("the Casaba client is closed");
    assertThatThrownBy(() -> casaba.job("j1").get()).hasMessage("the Casaba client is closed");
  }

  @Test
  void aSubscriptionFailsOverAndReportsTheGap() {
    listenerHears(first, "1");
    listenerHears(second, "2");
    casaba = Casaba.connect(first.address(), second.address());

    try (var notices = casaba.listen(Codec.json(Integer.class), "c")) {
      assertThat(notices.next(ofMinutes(1))).contains(message(1));
      first.close();
      assertThat(notices.stream().limit(2)).containsExactly(new Notice.Missed<>(0), message(2));
    }
  }

  @Test
  void aFilterFetchesPagesOnlyAsTheyAreReached() {
    first.answer(
        AdminServiceGrpc.getFilterJobsMethod(),
        request -> {
          var page = FilterJobsResponse.newBuilder().setNextPageToken(request.getPageToken() + "x");
          return (request.getPageToken().isEmpty()
                  ? page
                  : page.addJobs(dev.casaba.v1.Job.newBuilder().setId(request.getPageToken())))
              .build();
        });
    casaba = Casaba.connect(first.address());

    var jobs = casaba.admin().filter(JobFilter.getDefaultInstance());
    assertThat(first.requests).isEmpty();

    assertThat(jobs.limit(2).map(dev.casaba.v1.Job::getId).toList()).containsExactly("x", "xx");
    assertThat(first.requests).hasSize(3);
  }

  private static void listenerHears(ScriptedServer server, String json) {
    server.on(
        JobServiceGrpc.getListenMethod(),
        (request, out) -> {
          out.onNext(ListenResponse.getDefaultInstance());
          out.onNext(
              ListenResponse.newBuilder()
                  .addNotifications(
                      Notification.newBuilder()
                          .setChannel("c")
                          .setPayload(Payload.newBuilder().setJson(json)))
                  .build());
        });
  }

  private static Notice<Integer> message(int value) {
    var payload = Payload.newBuilder().setJson(String.valueOf(value));
    return new Notice.Message<>(
        value, Notification.newBuilder().setChannel("c").setPayload(payload).build());
  }
}
