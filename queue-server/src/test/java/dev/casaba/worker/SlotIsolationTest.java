package dev.casaba.worker;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.casaba.client.Codec;
import dev.casaba.client.Job;
import dev.casaba.client.Task;
import dev.casaba.testing.TestJob;
import dev.casaba.v1.Payload;
import io.grpc.Context;
import io.opentelemetry.api.baggage.Baggage;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.MDC;

/** Nothing that user code throws or leaves behind harms its slot or reaches the next job. */
class SlotIsolationTest extends PoolTest {
  private static final Task<String, String> BAD = Task.of("bad", String.class, String.class);
  private static final Context.Key<String> TENANT = Context.key("tenant");

  @ParameterizedTest
  @EnumSource
  void aHandlersExceptionFailsItsJobAlone(Hostile hostile) {
    start(echo().handle(BAD, text -> raise(hostile.make())));

    assertThat(failure(queue.async(BAD, "x", attempts(1))).getMessage()).isNotBlank();

    assertThat(result(enqueue("next"))).isEqualTo("next");
  }

  @ParameterizedTest
  @EnumSource
  void soDoesACodecs(Hostile hostile) {
    var codec = new Throwing(hostile.make());
    var json = Codec.json(String.class);
    start(
        echo()
            .handle(Task.of("args", codec, json), text -> text)
            .handle(Task.of("result", json, codec), text -> text));

    assertThat(failure(queue.async(Task.of("args", json, json), "x", attempts(1))).getMessage())
        .contains("cannot be decoded");
    assertThat(failure(queue.async(Task.of("result", json, json), "x")).getMessage())
        .contains("cannot be sent");
    assertThat(result(enqueue("next"))).isEqualTo("next");
  }

  @Test
  void aCodecMayThrowWhatItDoesNotDeclare() {
    var json = Codec.json(String.class);
    start(echo().handle(Task.of("bad", new Throwing(new IOException("disk")), json), text -> text));

    assertThat(failure(queue.async(BAD, "x", attempts(1))).getMessage()).contains("disk");
    assertThat(result(enqueue("next"))).isEqualTo("next");
  }

  @ParameterizedTest
  @EnumSource
  void hooksListenersInitAndCloseChangeNothingByThrowing(Hostile hostile) {
    var inits = new AtomicInteger();
    start(
        Worker.<String>init(
                () -> inits.incrementAndGet() == 1 ? raise(hostile.make()) : "state",
                state -> raise(hostile.make()))
            .onInitFailure((error, failures) -> Optional.of(Duration.ZERO))
            .handle(ECHO, text -> text)
            .handle(BAD, text -> raise(new IllegalStateException("plain")))
            .onSuccess((job, result) -> raise(hostile.make()))
            .onFailure((job, error) -> raise(hostile.make()))
            .listen(
                new WorkerListener() {
                  @Override
                  public void jobStarted(JobContext<?> job) {
                    throw hostile.make();
                  }
                }));

    assertThat(failure(queue.async(BAD, "x", attempts(1))).getMessage()).contains("plain");
    assertThat(result(enqueue("next"))).isEqualTo("next");
  }

  @Test
  void anErrorInTheInitFailureHookDoesNotEndTheSlot() {
    var failed = new AtomicBoolean();
    start(
        Worker.<String>init(() -> failed.getAndSet(true) ? "state" : raise(new IOException()))
            .onInitFailure(
                (error, failures) -> {
                  throw new AssertionError();
                })
            .handle(ECHO, text -> text));

    assertThat(result(enqueue("x"))).isEqualTo("x");
  }

  @Test
  void everyJobOfAChunkIsAnswered() {
    start(echo().handleChunks(BAD, 2, PATIENCE, chunk -> raise(Hostile.MESSAGE_THROWS.make())));

    List<Job<String>> jobs =
        List.of(queue.async(BAD, "a", attempts(1)), queue.async(BAD, "b", attempts(1)));

    assertThat(jobs).allSatisfy(job -> assertThat(failure(job).getMessage()).contains("Throws"));
  }

  @Test
  void theNextJobFindsItsThreadAsInitLeftIt() {
    start(
        Worker.init(
                () -> {
                  MDC.put("from", "init");
                  return "state";
                })
            .handle(ECHO, text -> threadState())
            .handle(BAD, text -> spoilThread()));
    String before = result(enqueue(""));

    result(queue.async(BAD, ""));

    assertThat(result(enqueue(""))).isEqualTo(before).contains("init");
  }

  @Test
  void soDoesTheCallerOfTheTestKit() throws Exception {
    var seen = new CompletableFuture<List<String>>();
    new Thread(
            () -> {
              String before = threadState();
              TestJob.of(BAD, "").run(echo().handle(BAD, text -> spoilThread()));
              seen.complete(List.of(before, threadState()));
            })
        .start();

    assertThat(seen.get().get(1)).isEqualTo(seen.get().get(0));
  }

  @Test
  void aHandlersInterruptFlagDoesNotReachItsHook() {
    var interrupted = new AtomicReference<Boolean>();
    start(
        echo()
            .handle(BAD, text -> spoilThread())
            .onSuccess((job, result) -> interrupted.set(Thread.currentThread().isInterrupted())));

    result(queue.async(BAD, ""));

    assertThat(interrupted).hasValue(false);
  }

  @Test
  void anInterruptBetweenJobsDoesNotReachTheNext() {
    var slot = new AtomicReference<Thread>();
    start(
        Worker.stateless()
            .handle(
                ECHO,
                text -> {
                  slot.set(Thread.currentThread());
                  return threadState();
                }));
    String before = result(enqueue(""));

    slot.get().interrupt();

    assertThat(result(enqueue(""))).isEqualTo(before);
  }

  @Test
  void anInterceptorCannotRunAHandlerAfterItsJob() {
    var kept = new AtomicReference<JobInterceptor.Next>();
    start(
        echo()
            .intercept(
                (job, next) -> {
                  kept.set(next);
                  next.proceed();
                }));
    result(enqueue("x"));

    assertThatThrownBy(kept.get()::proceed).hasMessageContaining("has ended");
  }

  @Test
  void aResultStandsThoughItsHookHangs() throws Exception {
    var gate = new Gate();
    closeLater(gate::open);
    WorkerPool pool =
        start(
            echo().onSuccess((job, result) -> gate.passIgnoringInterrupts("")),
            ONE_SLOT.shutdownGrace(Duration.ZERO).interruptGrace(ofMillis(50)));
    Job<String> job = enqueue("x");
    gate.awaitArrivals(1);

    pool.close();

    assertThat(job.yield(Duration.ZERO).orElseThrow()).isEqualTo("x");
  }

  private static String threadState() {
    Thread thread = Thread.currentThread();
    return String.join(
        " ",
        thread.getName(),
        "priority " + thread.getPriority(),
        "loader " + thread.getContextClassLoader(),
        "interrupted " + thread.isInterrupted(),
        "mdc " + MDC.get("from") + MDC.get("user"),
        "grpc " + TENANT.get(),
        "baggage " + Baggage.current().asMap().keySet());
  }

  @SuppressWarnings({"ThreadPriorityCheck", "MustBeClosedChecker"})
  private static String spoilThread() {
    Thread thread = Thread.currentThread();
    thread.setName("renamed");
    thread.setPriority(Thread.MIN_PRIORITY);
    thread.setContextClassLoader(null);
    MDC.clear();
    MDC.put("user", "ann");
    var unusedContext = Context.current().withValue(TENANT, "acme").attach();
    var unusedScope = Baggage.builder().put("user", "ann").build().makeCurrent();
    thread.interrupt();
    return "";
  }

  @SuppressWarnings("unchecked")
  private static <E extends Throwable> String raise(Throwable error) throws E {
    throw (E) error;
  }

  private record Throwing(Throwable error) implements Codec<String> {
    @Override
    public Payload encode(String value, Codec.Context context) {
      return Payload.newBuilder().setJson(raise(error)).build();
    }

    @Override
    public String decode(Payload payload, Codec.Context context) {
      return raise(error);
    }
  }
}
