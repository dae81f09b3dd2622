package dev.casaba.spring;

import static dev.casaba.spring.Applications.ECHO;
import static dev.casaba.spring.Applications.EMBEDDED;
import static dev.casaba.spring.Applications.bean;
import static dev.casaba.support.Waits.eventually;
import static dev.casaba.support.Waits.result;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.casaba.client.Casaba;
import dev.casaba.v1.LogLine;
import dev.casaba.worker.JobContext;
import dev.casaba.worker.JobInterceptor;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.handler.PropagatingReceiverTracingObservationHandler;
import io.micrometer.tracing.otel.bridge.OtelCurrentTraceContext;
import io.micrometer.tracing.otel.bridge.OtelPropagator;
import io.micrometer.tracing.otel.bridge.OtelTracer;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

class ObservationTest {
  private static final Logger log = LoggerFactory.getLogger("shop");

  @RegisterExtension final Applications applications = new Applications();

  static class Chatty {
    @JobHandler(task = "echo")
    void work(JobContext<String> job) {
      log.warn("left out");
      log.error("no {}", job.args(), new IOException("why"));
      switch (job.args()) {
        case "throws" -> throw new IllegalStateException();
        case "snoozes" -> throw job.snooze(Duration.ofDays(1));
        default -> {}
      }
    }
  }

  @Test
  void eachRunIsObservedWithinTheTraceThatEnqueuedIt() {
    var telemetry =
        SdkTracerProvider.builder()
            .addSpanProcessor(SimpleSpanProcessor.create(SpanExporter.composite()))
            .build()
            .get("test");
    var tracer = new OtelTracer(telemetry, new OtelCurrentTraceContext(), event -> {});
    var propagator =
        new OtelPropagator(
            ContextPropagators.create(W3CTraceContextPropagator.getInstance()), telemetry);
    var meters = new SimpleMeterRegistry();
    var registry = ObservationRegistry.create();
    registry
        .observationConfig()
        .observationHandler(new PropagatingReceiverTracingObservationHandler<>(tracer, propagator))
        .observationHandler(DefaultMeterObservationHandler.builder(meters).build());
    var traces = new CopyOnWriteArrayList<String>();
    JobInterceptor spy =
        (job, next) -> {
          traces.add(tracer.currentSpan().context().traceId());
          next.proceed();
        };
    Casaba casaba =
        applications
            .start(
                EMBEDDED,
                Chatty.class,
                bean("tracer", tracer),
                bean("propagator", propagator),
                bean("registry", registry),
                bean("spy", spy))
            .getBean(Casaba.class);

    var request = tracer.nextSpan().start();
    try (var scope = tracer.withSpan(request)) {
      casaba.queue("default").asyncAll(ECHO, List.of("fine", "throws", "snoozes"));
    }

    eventually(
        () ->
            assertThat(meters.find("casaba.job").tags("queue", "default", "task", "echo").timers())
                .extracting(
                    timer -> timer.getId().getTag("outcome") + " " + timer.getId().getTag("error"))
                .containsExactlyInAnyOrder(
                    "ack none", "fail IllegalStateException", "snooze none"));
    assertThat(traces).hasSize(3).containsOnly(request.context().traceId());
  }

  @Test
  void aHandlersLinesAreCopiedToItsJobOnlyIfAskedFor() {
    var copied =
        applications
            .start(EMBEDDED, Chatty.class, "casaba.worker.copy-logs=error")
            .getBean(Casaba.class)
            .async(ECHO.job("melon"));
    var plain =
        applications
            .start(EMBEDDED, Chatty.class, "casaba.worker.copy-logs=false")
            .getBean(Casaba.class)
            .async(ECHO.job("melon"));
    result(copied);
    result(plain);

    assertThat(copied.log())
        .singleElement()
        .extracting(LogLine::getText)
        .asString()
        .startsWith("no melon\njava.io.IOException: why");
    assertThat(plain.log()).isEmpty();
  }

  @Test
  void thePropertiesHaveMetadataForIdes() throws IOException {
    JsonNode metadata =
        new ObjectMapper()
            .readTree(
                Path.of("target/classes/META-INF/spring-configuration-metadata.json").toFile());

    assertThat(metadata.get("properties"))
        .allSatisfy(
            property ->
                assertThat(property.path("description").asText()).as("%s", property).isNotEmpty())
        .extracting(property -> property.get("name").asText())
        .contains(
            "casaba.server",
            "casaba.worker.shutdown-grace",
            "casaba.embedded.store",
            "casaba.embedded.tls.key");
  }
}
