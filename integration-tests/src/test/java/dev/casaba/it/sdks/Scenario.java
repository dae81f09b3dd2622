package dev.casaba.it.sdks;

import static dev.casaba.it.sdks.Adapter.JSON;
import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.casaba.it.harness.Proxy;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * One run of one scenario, with a queue and a proxy of its own. The suite's README has the format.
 */
final class Scenario {
  static final String TOKEN = "the-secret-of-the-suite";

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final AtomicInteger QUEUES = new AtomicInteger();

  private final Map<String, Adapter> roles;
  private final String webUrl;
  private final Map<String, String> variables = new HashMap<>();
  private final Map<String, CompletableFuture<JsonNode>> later = new HashMap<>();
  private final Proxy proxy;
  private final Proxy dead = Proxy.to(Proxy.NOWHERE);
  private volatile boolean refuses;

  Scenario(Map<String, Adapter> roles, String address, String webUrl) {
    this.roles = roles;
    this.webUrl = webUrl;
    int port = Integer.parseInt(address.replaceFirst(".*:", ""));
    proxy = new Proxy(() -> refuses ? Proxy.NOWHERE : port);
    variables.putAll(
        Map.of(
            "queue",
            "q" + QUEUES.incrementAndGet(),
            "direct",
            address,
            "proxy",
            proxy.address(),
            "dead",
            dead.address(),
            "burn",
            System.getProperty("sdks.burn", "5")));
  }

  void run(JsonNode moves) throws Exception {
    roles.values().forEach(adapter -> adapter.events.clear());
    try (proxy;
        dead) {
      try {
        for (JsonNode move : moves) {
          make(resolve(move));
        }
      } finally {
        refuses = false;
        proxy.heal();
        for (Adapter adapter : roles.values()) {
          send(adapter, "stop", JSON.createObjectNode())
              .get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        }
      }
    }
  }

  private ObjectNode resolve(JsonNode move) throws JsonProcessingException {
    return (ObjectNode)
        JSON.readTree(
            Pattern.compile("\\$(\\w+)")
                .matcher(move.toString())
                .replaceAll(name -> requireNonNull(variables.get(name.group(1)), name.group())));
  }

  private void make(ObjectNode move) throws Exception {
    String kind = move.fieldNames().next();
    String subject = move.get(kind).asText();
    switch (kind) {
      case "proxy" -> strike(subject);
      case "await" -> check(move, later.get(subject));
      case "event" ->
          eventually(
              () -> {
                long times =
                    roles.values().stream()
                        .distinct()
                        .flatMap(adapter -> adapter.events.stream())
                        .filter(subject::equals)
                        .count();
                assertThat(times)
                    .as("%s", move)
                    .isEqualTo(move.has("times") ? move.get("times").asLong() : Math.max(1, times));
              });
      case "rpc" ->
          eventually(
              () -> assertMatches(move, move.path("expect"), call(subject, move.get("request"))));
      default -> {
        CompletableFuture<JsonNode> answer = send(roles.get(kind), subject, move.deepCopy());
        if (move.has("later")) {
          later.put(move.get("later").asText(), answer);
        } else {
          check(move, answer);
        }
      }
    }
  }

  private CompletableFuture<JsonNode> send(Adapter adapter, String op, ObjectNode command)
      throws IOException {
    command
        .put("op", op)
        .put("queue", variables.get("queue"))
        .putIfAbsent("token", TextNode.valueOf(TOKEN));
    command.putIfAbsent("server", JSON.createArrayNode().add(proxy.address()));
    return adapter.send(command);
  }

  private void strike(String fault) {
    switch (fault) {
      case "cut" -> proxy.cut();
      case "black_hole" -> proxy.blackHoleOpenConnections();
      case "lose_answers" -> proxy.loseAnswers();
      case "refuse" -> {
        refuses = true;
        proxy.cut();
      }
      case "heal" -> {
        refuses = false;
        proxy.heal();
      }
      default -> throw new IllegalArgumentException(fault);
    }
  }

  private JsonNode call(String method, JsonNode request) throws IOException, InterruptedException {
    HttpResponse<String> response =
        HTTP.send(
            HttpRequest.newBuilder(URI.create(webUrl + "/casaba.v1." + method))
                .headers("Content-Type", "application/json", "Authorization", "Bearer " + TOKEN)
                .POST(HttpRequest.BodyPublishers.ofString(request.toString()))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return JSON.readTree(response.body());
  }

  private void check(JsonNode move, CompletableFuture<JsonNode> coming) {
    JsonNode answer =
        coming
            .copy()
            .completeOnTimeout(
                JSON.createObjectNode().put("error", "no answer"),
                PATIENCE.toSeconds(),
                TimeUnit.SECONDS)
            .join();
    assertThat(answer.path("error").asText()).as("%s", move).isEqualTo(move.path("error").asText());
    assertMatches(move, move.path("expect"), answer.path("value"));
    if (move.has("save")) {
      variables.put(move.get("save").asText(), answer.at("/value/id").asText());
    }
  }

  private static void assertMatches(JsonNode move, JsonNode wanted, JsonNode got) {
    assertThat(matches(wanted, got)).as("%s, which got %s", move, got).isTrue();
  }

  /** Protobuf's JSON leaves out a zero, which a null stands for. */
  private static boolean matches(JsonNode wanted, JsonNode got) {
    return switch (wanted.getNodeType()) {
      case MISSING -> true;
      case NULL -> got.isNull() || got.isMissingNode();
      case OBJECT ->
          got.isObject()
              && wanted
                  .propertyStream()
                  .allMatch(field -> matches(field.getValue(), got.path(field.getKey())));
      case ARRAY ->
          got.isArray()
              && wanted.size() == got.size()
              && IntStream.range(0, wanted.size())
                  .allMatch(index -> matches(wanted.get(index), got.get(index)));
      default ->
          wanted.asText().startsWith("~")
              ? got.asText().contains(wanted.asText().substring(1))
              : wanted.equals(got);
    };
  }
}
