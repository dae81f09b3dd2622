package dev.casaba.client;

import dev.casaba.client.internal.Servers;
import io.grpc.MethodDescriptor;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Makes calls, with deadlines, retries and failover.
 *
 * @param deadline how long a call may take, beyond any wait that it asks for
 * @param retryTime how long a call is retried after its first failure
 * @param contact whether any server has ever been reached
 */
record Rpc(
    Servers servers,
    Watchdog watchdog,
    AsyncStreams streams,
    AtomicBoolean contact,
    Duration deadline,
    Duration retryTime) {
  static Rpc over(Servers servers, Duration deadline, Duration retryTime) {
    return new Rpc(
        servers,
        new Watchdog(servers),
        new AsyncStreams(),
        new AtomicBoolean(),
        deadline,
        retryTime);
  }

  Rpc withDeadline(Duration deadline) {
    return new Rpc(servers, watchdog, streams, contact, deadline, retryTime);
  }

  <Q, R> Answer<R> call(MethodDescriptor<Q, R> method, Repeat repeat, Q request) {
    return waiting(method, repeat, Duration.ZERO, left -> request);
  }

  /** Makes a call that is safe to repeat, and waits for its answer. */
  <Q, R> R repeatable(MethodDescriptor<Q, R> method, Q request) {
    return call(method, Repeat.FREELY, request).await();
  }

  /** Makes a call that must not act twice, and waits for its answer. */
  <Q, R> R once(MethodDescriptor<Q, R> method, Q request) {
    return call(method, Repeat.NEVER, request).await();
  }

  /** Makes a call that carries a request id, and waits for its answer. */
  <Q, R> R underRequestId(MethodDescriptor<Q, R> method, Q request) {
    return call(method, Repeat.UNDER_REQUEST_ID, request).await();
  }

  /** The items of a paged list, given the request for each page's token. */
  <Q, R, T> Stream<T> list(
      MethodDescriptor<Q, R> method,
      Function<String, Q> request,
      Function<R, List<T>> items,
      Function<R, String> nextToken) {
    return Pages.stream(token -> repeatable(method, request.apply(token)), items, nextToken);
  }

  /** A call that the server holds. Each attempt's request is made from what is left of the wait. */
  <Q, R> Answer<R> waiting(
      MethodDescriptor<Q, R> method, Repeat repeat, Duration wait, Function<Duration, Q> request) {
    return Answer.from(new Exchange<>(this, method, repeat, wait, request, null).start());
  }

  /** Opens a stream, trying for at least {@code patience}. The future ends when it is open. */
  <Q, R> CompletableFuture<R> open(
      MethodDescriptor<Q, R> method, Q request, Duration patience, Attempt.Sink<R> sink) {
    return new Exchange<>(this, method, Repeat.FREELY, patience, left -> request, sink).start();
  }
}
