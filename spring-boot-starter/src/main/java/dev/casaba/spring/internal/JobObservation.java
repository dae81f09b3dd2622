package dev.casaba.spring.internal;

import dev.casaba.worker.Answer;
import dev.casaba.worker.JobContext;
import dev.casaba.worker.JobInterceptor;
import dev.casaba.worker.Nack;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.transport.Kind;
import io.micrometer.observation.transport.ReceiverContext;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Observes each run of a handler, as part of the trace that enqueued its job. */
@Order(Ordered.HIGHEST_PRECEDENCE)
record JobObservation(ObservationRegistry registry) implements JobInterceptor {
  private static final Set<Answer> FAILURES =
      Set.of(Answer.FAIL, Answer.RETRY, Answer.GIVE_UP, Answer.BAD_RESULT);

  @Override
  public void around(JobContext<?> job, Next next) throws Exception {
    Observation observation =
        Observation.createNotStarted("casaba.job", () -> contextOf(job), registry)
            .contextualName("process " + job.task())
            .lowCardinalityKeyValue("messaging.system", "casaba")
            .lowCardinalityKeyValue("queue", job.queue())
            .lowCardinalityKeyValue("task", job.task())
            .highCardinalityKeyValue("messaging.message.id", job.id())
            .highCardinalityKeyValue("casaba.attempt", Integer.toString(job.attempt()))
            .start();
    Answer answer = Answer.FAIL;
    try (Observation.Scope scope = observation.openScope()) {
      next.proceed();
      answer = Answer.ACK;
    } catch (Nack nack) {
      answer = nack.answer();
      if (FAILURES.contains(answer)) {
        observation.error(nack);
      }
      throw nack;
    } catch (Exception | Error e) {
      observation.error(e);
      throw e;
    } finally {
      observation.lowCardinalityKeyValue("outcome", answer.name().toLowerCase(Locale.ROOT)).stop();
    }
  }

  @Override
  public void aroundChunk(List<? extends JobContext<?>> jobs, Next next) throws Exception {
    around(jobs.get(0), next);
  }

  private static ReceiverContext<Map<String, String>> contextOf(JobContext<?> job) {
    var context = new ReceiverContext<Map<String, String>>(Map::get, Kind.CONSUMER);
    context.setCarrier(job.metadata());
    context.setRemoteServiceName("Casaba");
    return context;
  }
}
