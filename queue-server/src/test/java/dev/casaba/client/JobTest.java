package dev.casaba.client;

import static dev.casaba.client.LiveServer.DOUBLE;
import static dev.casaba.client.LiveServer.ECHO;
import static dev.casaba.client.LiveServer.FAIL;
import static dev.casaba.client.LiveServer.HANG;
import static dev.casaba.support.Waits.PATIENCE;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.casaba.v1.CancelResult;
import dev.casaba.v1.ErrorReason;
import dev.casaba.v1.Event;
import dev.casaba.v1.JobErrorKind;
import dev.casaba.v1.JobEventKind;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.JobSpec;
import dev.casaba.v1.JobState;
import dev.casaba.v1.Payload;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.ForwardingClientCallListener.SimpleForwardingClientCallListener;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Single jobs, from the SDK through a real server to a real worker. */
class JobTest {
  @RegisterExtension static final LiveServer server = new LiveServer();
  private static final JobOptions NONE = JobOptions.none();

  private final Casaba casaba = server.casaba();
  private final JobQueue queue = server.newQueue();

  @Test
  void aJobIsPendingThenSucceedsForAnyHandleUntilItIsHarvested() {
    Job<Integer> job = queue.async(DOUBLE, 21);
    assertThat(job.yield(Duration.ZERO)).isInstanceOf(Outcome.Pending.class);

    server.work(queue);

    assertThat(job.yield(PATIENCE).orElseThrow()).isEqualTo(42);
    assertThat(casaba.job(job.id(), DOUBLE).harvest(PATIENCE).orElseThrow()).isEqualTo(42);
    assertThat(job.yield()).isInstanceOf(Outcome.NotFound.class);
    assertThatThrownBy(job::get).isInstanceOf(NotFoundException.class);
  }

  @Test
  void whatFollowsAFutureMayBlock() {
    server.work(queue);

    var outcome =
        queue
            .asyncFuture(DOUBLE, 1)
            .thenCompose(job -> job.yieldFuture(PATIENCE))
            .thenApply(first -> queue.call(DOUBLE, first.orElseThrow(), PATIENCE));

    assertThat(outcome.join().orElseThrow()).isEqualTo(4);
  }

  @Test
  void futuresCancelAndHarvestAsTheBlockingFormsDo() {
    Job<Integer> job = queue.asyncAllFuture(DOUBLE, List.of(1)).join().get(0);

    assertThat(job.forceCancelFuture().join()).isEqualTo(CancelResult.CANCEL_RESULT_CANCELLED);
    var harvested = (Outcome.Cancelled<Integer>) job.harvestFuture(PATIENCE).join();
    assertThat(harvested.error().getKind()).isEqualTo(JobErrorKind.JOB_ERROR_KIND_CANCELLED);
    assertThat(job.yield()).isInstanceOf(Outcome.NotFound.class);
    assertThat(casaba.callOrCancelFuture(DOUBLE.job(1).in(queue.name()), Duration.ZERO).join())
        .isInstanceOf(Outcome.Cancelled.class);
  }

  @Test
  void aFailureCarriesItsError() {
    server.work(queue);

    Outcome<Void> outcome = queue.callFuture(FAIL, "no ink", PATIENCE).join();

    assertThat(((Outcome.Failed<Void>) outcome).error().getMessage()).isEqualTo("no ink");
    assertThatThrownBy(outcome::orElseThrow)
        .isInstanceOf(NoResultException.class)
        .hasMessageEndingWith("failed: no ink");
  }

  @Test
  void optionsAreStored() {
    Instant due = Instant.parse("2080-01-01T00:00:00Z");

    var job =
        queue
            .async(
                DOUBLE,
                1,
                NONE.priority(0)
                    .dueTime(due)
                    .maxAttempts(0)
                    .timeout(ofSeconds(3))
                    .tags("a")
                    .metadata("k", "v")
                    .key("key"))
            .getWithPayloads();

    assertThat(job.getState()).isEqualTo(JobState.JOB_STATE_SCHEDULED);
    assertThat(
            List.of(
                job.getPriority(),
                job.hasMaxAttempts(),
                job.getTimeout().getSeconds(),
                job.getTagsList(),
                job.getMetadataMap(),
                job.getKey(),
                job.getArgs().getJson()))
        .isEqualTo(List.of(0, true, 3L, List.of("a"), Map.of("k", "v"), "key", "1"));
    assertThat(ProtoTimes.fromProto(job.getDueTime())).isEqualTo(due);
  }

  @Test
  void onlyForceCancelsARunningJobAndAWatchEndsWithIt() {
    Job<Void> job = queue.async(HANG, null);
    try (Subscription<Event> events = job.watch()) {
      server.work(queue);
      assertThat(events.next(PATIENCE).orElseThrow().getJob().getKind())
          .isEqualTo(JobEventKind.JOB_EVENT_KIND_STARTED);

      assertThat(job.cancel()).isEqualTo(CancelResult.CANCEL_RESULT_IN_PROGRESS);
      assertThat(job.forceCancel()).isEqualTo(CancelResult.CANCEL_RESULT_CANCELLED);

      assertThat(events.stream().toList())
          .last()
          .extracting(event -> event.getJob().getState())
          .isEqualTo(JobState.JOB_STATE_CANCELLED);
      assertThat(events.hasEnded()).isTrue();
    }
  }

  @Test
  void aCallCanCancelOnTimeoutAndALongOneWorksToo() {
    assertThat(casaba.callOrCancel(DOUBLE.job(1).in(queue.name()), ofMillis(10)))
        .isInstanceOf(Outcome.Cancelled.class);

    server.work(queue);

    assertThat(casaba.callOrCancel(DOUBLE.job(2).in(queue.name()), ofHours(1)).orElseThrow())
        .isEqualTo(4);
  }

  @Test
  void aNameIsReturnedRejectedOrReplaced() {
    JobOptions named = NONE.name("n");
    Job<Integer> holder = queue.async(DOUBLE, 1, named);

    assertThat(holder.existing()).isFalse();
    assertThat(queue.async(DOUBLE, 2, named)).isEqualTo(holder).matches(Job::existing);
    assertThatThrownBy(
            () -> queue.async(DOUBLE, 3, named.unique(Uniqueness.standard().rejecting())))
        .isInstanceOf(ConflictException.class);
    queue.async(DOUBLE, 4, named.unique(Uniqueness.standard().replacing()));

    assertThat(queue.find("n", DOUBLE).orElseThrow().getWithPayloads().getArgs().getJson())
        .isEqualTo("4");
    assertThat(queue.find("other", DOUBLE)).isEmpty();
  }

  @Test
  void aUsersRequestIdMakesOneJob() {
    Job<Integer> job = queue.async(DOUBLE, 1, NONE.requestId("order-7"));

    assertThat(queue.async(DOUBLE, 1, NONE.requestId("order-7"))).isEqualTo(job);
    assertThatThrownBy(() -> queue.async(DOUBLE, 2, NONE.requestId("order-7")))
        .isInstanceOfSatisfying(
            InvalidRequestException.class,
            e -> assertThat(e.reason()).isEqualTo(ErrorReason.ERROR_REASON_REQUEST_ID_REUSED));
  }

  @Test
  void lostAnswersNeitherDoubleAJobNorLoseAHarvest() {
    server.work(queue);
    var channel =
        Grpc.newChannelBuilder(server.address(), InsecureChannelCredentials.create())
            .intercept(new EveryOtherAnswerLost())
            .build();
    try (Casaba flaky = Casaba.builder().channel(channel).build()) {
      assertThat(flaky.queue(queue.name()).call(DOUBLE, 1, PATIENCE).orElseThrow()).isEqualTo(2);
      assertThat(flaky.queue(queue.name()).async(DOUBLE, 2).harvest(PATIENCE).orElseThrow())
          .isEqualTo(4);
    } finally {
      channel.shutdownNow();
    }

    assertThat(casaba.admin().filter(JobFilter.newBuilder().setQueue(queue.name()).build()))
        .hasSize(1);
  }

  @Test
  void theLargestPayloadsComeBackAndLargerOnesAreRefusedByName() {
    server.work(queue);
    Payload large = text(3 << 20);
    Job<Payload> job = queue.async(ECHO, large);

    assertThat(job.yield(PATIENCE).orElseThrow().equals(large)).isTrue();
    assertThat(job.getWithPayloads().getResult().equals(large)).isTrue();
    assertThatThrownBy(() -> queue.async(ECHO, text((3 << 20) + 1)))
        .isInstanceOf(InvalidRequestException.class);
    assertThatThrownBy(() -> queue.asyncAll(ECHO, Collections.nCopies(6, large)))
        .isInstanceOf(InvalidRequestException.class)
        .hasMessageMatching("the request has 1887\\d{4} bytes, past the limit of 16777216 .*");
  }

  @Test
  void aBrokenNameIsNotTakenForAnother() {
    String similar = casaba.admin().startQueue(queue.name() + "?").getName();

    assertThatThrownBy(
            () -> casaba.admin().deleteQueue(queue.name() + Character.MIN_HIGH_SURROGATE))
        .hasMessageContaining("half a surrogate pair");
    assertThat(casaba.admin().queue(similar).getName()).isEqualTo(similar);
  }

  @Test
  void interceptorsChangeAJobAndLearnItsFate() {
    List<String> log = new CopyOnWriteArrayList<>();
    var recorder =
        new EnqueueInterceptor() {
          @Override
          public void beforeEnqueue(JobSpec.Builder job) {
            job.putMetadata("trace", "t1");
          }

          @Override
          public void enqueued(JobSpec job, String id) {
            log.add(id);
          }

          @Override
          public void failed(JobSpec job, Throwable failure) {
            log.add(failure.getClass().getSimpleName());
          }
        };
    try (Casaba traced =
        Casaba.builder().addresses(server.address()).interceptor(recorder).build()) {
      Job<Integer> job = traced.queue(queue.name()).async(DOUBLE, 1);
      String called = traced.queue(queue.name()).call(DOUBLE, 1, Duration.ZERO).jobId();
      casaba.admin().stopQueue(queue.name());
      assertThatThrownBy(() -> traced.queue(queue.name()).async(DOUBLE, 1))
          .isInstanceOf(ConflictException.class);

      assertThat(job.get().getMetadataMap()).containsEntry("trace", "t1");
      assertThat(log).containsExactly(job.id(), called, "ConflictException");
    }
  }

  @Test
  void aMessageThatDoesNotDecodeCostsNoOther() {
    try (var notices = casaba.listen(Codec.json(Integer.class), "numbers")) {
      casaba.notify("numbers", Codec.json(String.class), "seven");
      casaba.notify("numbers", Codec.json(Integer.class), 7);

      assertThatThrownBy(() -> notices.next(PATIENCE)).isInstanceOf(CodecException.class);
      var heard = (Notice.Message<Integer>) notices.next(PATIENCE).orElseThrow();
      assertThat(heard.channel()).isEqualTo("numbers");
      assertThat(heard.value()).isEqualTo(7);
    }
  }

  private static Payload text(int bytes) {
    return Payload.newBuilder().setJson('"' + "x".repeat(bytes - 2) + '"').build();
  }

  /** The server acts on every call, but the client hears only of each second one. */
  private static final class EveryOtherAnswerLost implements ClientInterceptor {
    private final AtomicInteger calls = new AtomicInteger();

    @Override
    public <Q, R> ClientCall<Q, R> interceptCall(
        MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
      if (calls.incrementAndGet() % 2 == 0) {
        return next.newCall(method, options);
      }
      return new SimpleForwardingClientCall<>(next.newCall(method, options)) {
        @Override
        public void start(Listener<R> listener, Metadata headers) {
          super.start(
              new SimpleForwardingClientCallListener<>(listener) {
                @Override
                public void onMessage(R lost) {}

                @Override
                public void onClose(Status status, Metadata trailers) {
                  super.onClose(Status.UNAVAILABLE, trailers);
                }
              },
              headers);
        }
      };
    }
  }
}
