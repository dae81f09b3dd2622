package dev.casaba.examples;

import static dev.casaba.support.Waits.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.client.Task;
import dev.casaba.client.TracePropagator;
import dev.casaba.worker.TracingInterceptor;
import dev.casaba.worker.Worker;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The example of docs/operations.md. */
class TracesTest extends Example {
  private static final Task<Void, String> TRACE = Task.of("trace", Void.class, String.class);

  @AutoClose private final OpenTelemetrySdk openTelemetry = OpenTelemetrySdk.builder().build();

  @Test
  void aRunJoinsItsCallersTrace() {
    var worker =
        Worker.stateless().handle(TRACE, none -> Span.current().getSpanContext().getTraceId());

    var builder = Casaba.builder().interceptor(new TracePropagator());
    var traced = worker.intercept(new TracingInterceptor(openTelemetry));

    work("mail", 1, traced);
    Span request = openTelemetry.getTracer("shop").spanBuilder("request").startSpan();
    try (var client = builder.addresses(address()).build();
        var scope = request.makeCurrent()) {
      assertThat(result(client.queue("mail").async(TRACE, null)))
          .isEqualTo(request.getSpanContext().getTraceId());
    }
  }
}
