package dev.casaba.it.sdks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A running adapter of the conformance suite. */
final class Adapter implements AutoCloseable {
  static final ObjectMapper JSON = new ObjectMapper();

  /** What its handlers have said since this was last cleared. */
  final List<String> events = new CopyOnWriteArrayList<>();

  private final String language;
  private final Process process;
  private final Map<Integer, CompletableFuture<JsonNode>> unanswered = new ConcurrentHashMap<>();
  private int commands;

  Adapter(String language, ProcessBuilder program, Path log) throws IOException {
    this.language = language;
    program.environment().keySet().removeIf(variable -> variable.startsWith("CASABA_"));
    process = program.redirectError(log.toFile()).start();
    var reader = new Thread(this::read, language + "-adapter");
    reader.setDaemon(true);
    reader.start();
  }

  CompletableFuture<JsonNode> send(ObjectNode command) throws IOException {
    var answer = new CompletableFuture<JsonNode>();
    unanswered.put(++commands, answer);
    process.getOutputStream().write((command.put("id", commands) + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
    return answer;
  }

  private void read() {
    try (MappingIterator<JsonNode> messages =
        JSON.readerFor(JsonNode.class).readValues(process.getInputStream())) {
      messages.forEachRemaining(
          message -> {
            if (message.has("event")) {
              events.add(message.get("event").asText());
            } else {
              unanswered.remove(message.get("id").asInt()).complete(message);
            }
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      unanswered
          .values()
          .forEach(
              answer ->
                  answer.completeExceptionally(
                      new AssertionError("the " + language + " adapter has ended")));
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public String toString() {
    return language;
  }
}
