package dev.casaba.worker;

import static dev.casaba.worker.ScriptedServer.delivery;
import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.client.ProtoTimes;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.Result;
import dev.casaba.v1.Revocation;
import dev.casaba.v1.WorkResponse;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** What a worker says of a handler that ended before, or after, its delivery was revoked. */
class RunTimeTest extends PoolTest {
  private static final Delivery.Builder TIMED =
      delivery("a").setTimeout(ProtoTimes.toProto(ofHours(1)));
  private static final WorkResponse.Builder REVOCATION =
      WorkResponse.newBuilder().addRevocations(Revocation.newBuilder().setToken("a"));

  private final Gate gate = new Gate();

  @Test
  void onlyADeliveryWithATimeoutGetsARunTime() throws Exception {
    long start = System.nanoTime();
    var stream = deliverTo(echo());
    stream.send(WorkResponse.newBuilder().addDeliveries(delivery("b")));

    assertThat(ProtoTimes.fromProto(stream.nextResult().getRunTime()))
        .isPositive()
        .isLessThan(Duration.ofNanos(System.nanoTime() - start));
    assertThat(stream.nextResult().hasRunTime()).isFalse();
  }

  @Test
  void aHandlerThatWasRevokedHasNone() throws Exception {
    var stream = deliverTo(gate.echo());
    gate.awaitArrivals(1);

    stream.send(REVOCATION);

    Result result = stream.nextResult();
    assertThat(result.hasRelease()).isTrue();
    assertThat(result.hasRunTime()).isFalse();
  }

  @Test
  void norHasOneWhoseExceptionHangsAsItIsRead() throws Exception {
    var hanging =
        new RuntimeException() {
          @Override
          public String getMessage() {
            return gate.passIgnoringInterrupts("");
          }
        };
    var stream =
        deliverTo(
            Worker.stateless()
                .handle(
                    ECHO,
                    text -> {
                      throw hanging;
                    }));
    gate.awaitArrivals(1);

    stream.send(REVOCATION);

    assertThat(stream.nextResult().hasRunTime()).isFalse();
    gate.open();
  }

  @Test
  void aRevocationDoesNotReplaceTheResultsOfAChunkThatHasEnded() throws Exception {
    var revoked = new AtomicReference<JobContext<?>>();
    var stream =
        connect(
            Worker.stateless()
                .handleChunks(ECHO, 2, PATIENCE, chunk -> revoked.set(chunk.jobs().get(1)))
                .onSuccess((job, result) -> gate.passIgnoringInterrupts("")));
    stream.send(WorkResponse.newBuilder().addDeliveries(delivery("first")).addDeliveries(TIMED));
    gate.awaitArrivals(1);

    stream.send(REVOCATION);
    eventually(() -> assertThat(revoked.get().isCancelled()).isTrue());
    gate.open();

    assertThat(stream.nextResult().getToken()).isEqualTo("first");
    Result result = stream.nextResult();
    assertThat(result.hasAck()).isTrue();
    assertThat(result.hasRunTime()).isTrue();
  }

  private ScriptedServer.Stream deliverTo(Worker<?> worker) throws Exception {
    var stream = connect(worker);
    stream.send(WorkResponse.newBuilder().addDeliveries(TIMED));
    return stream;
  }

  private ScriptedServer.Stream connect(Worker<?> worker) throws Exception {
    var scripted = closeLater(new ScriptedServer());
    start(closeLater(Casaba.connect(scripted.address())), worker, ONE_SLOT);
    var stream = scripted.accept();
    stream.welcome(ofHours(1));
    return stream;
  }
}
