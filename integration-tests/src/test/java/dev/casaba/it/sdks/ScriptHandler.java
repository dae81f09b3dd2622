package dev.casaba.it.sdks;

import com.fasterxml.jackson.databind.JsonNode;
import dev.casaba.client.Job;
import dev.casaba.client.Outcome;
import dev.casaba.client.Task;
import dev.casaba.worker.JobContext;
import dev.casaba.worker.Nack;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The Java adapter's one task: it takes the actions that its arguments list. */
final class ScriptHandler {
  static final Task<JsonNode, Object> SCRIPT = Task.of("script", JsonNode.class, Object.class);
  static final Set<String> OPEN_GATES = ConcurrentHashMap.newKeySet();

  private final List<Object> values = new ArrayList<>();
  private final int state;
  private final JobContext<JsonNode> job;

  private ScriptHandler(int state, JobContext<JsonNode> job) {
    this.state = state;
    this.job = job;
  }

  static Object run(int state, JobContext<JsonNode> job) throws InterruptedException {
    var handler = new ScriptHandler(state, job);
    for (JsonNode action : job.args()) {
      if (action.path("run").asInt(job.run()) == job.run()) {
        handler.act(action);
      }
    }
    return handler.values;
  }

  private void act(JsonNode action) throws InterruptedException {
    String kind = action.fieldNames().next();
    JsonNode operand = action.get(kind);
    String text = operand.asText();
    switch (kind) {
      case "give" -> values.add(operand);
      case "text" -> values.add("x".repeat(operand.asInt()));
      case "say" -> JavaAdapter.event(text);
      case "gate" -> awaitGate(text);
      case "log" -> job.log(text);
      case "progress" -> job.progress(operand.asDouble());
      case "throw" -> throw new IllegalStateException(text);
      case "nack" -> throw nack(text, action);
      case "attempt" -> values.add(job.attempt());
      case "state" -> values.add(state);
      case "dependency" -> values.add(job.dependency(text, SCRIPT).orElseThrow());
      case "step" ->
          values.add(
              job.step(
                  text,
                  Object.class,
                  () -> {
                    JavaAdapter.event("body " + text);
                    return action.has("text")
                        ? "x".repeat(action.get("text").asInt())
                        : action.get("value");
                  }));
      case "sleep" -> job.sleep(text, JavaAdapter.seconds(action.get("seconds")));
      case "signal" ->
          values.add(
              action.has("timeout")
                  ? job.awaitSignal(text, Object.class, JavaAdapter.seconds(action.get("timeout")))
                      .orElse("timed out")
                  : job.awaitSignal(text, Object.class));
      case "children" -> values.add(children(operand.asInt()));
      case "checkpoint" -> job.checkpoint(operand);
      case "last_checkpoint" -> values.add(job.lastCheckpoint(Object.class).orElseThrow());
      case "burn" -> {
        for (long start = System.nanoTime();
            System.nanoTime() - start < JavaAdapter.seconds(operand).toNanos(); ) {
          Thread.onSpinWait();
        }
      }
      default -> throw new IllegalArgumentException(kind);
    }
  }

  private void awaitGate(String name) throws InterruptedException {
    try {
      while (!OPEN_GATES.contains(job.queue() + name)) {
        Thread.sleep(5);
      }
    } catch (InterruptedException e) {
      JavaAdapter.event("cancelled");
      throw e;
    }
  }

  private Nack nack(String verb, JsonNode action) {
    return switch (verb) {
      case "release" -> job.release();
      case "snooze" -> job.snooze(JavaAdapter.seconds(action.get("after")));
      case "retry" -> job.retryAfter(JavaAdapter.seconds(action.get("after")), verb);
      case "move" -> job.move(action.get("to").asText());
      case "give_up" -> job.giveUp(verb);
      case "cancel" -> job.cancel(verb);
      default -> job.fail(verb);
    };
  }

  private List<Object> children(int count) {
    List<Job<Object>> children =
        IntStream.range(0, count)
            .mapToObj(
                number ->
                    job.spawn(
                        "child " + number,
                        SCRIPT.job(JavaAdapter.JSON.valueToTree(List.of(Map.of("give", number))))))
            .toList();
    return job.awaitAll(children).stream().map(Outcome::orElseThrow).toList();
  }
}
