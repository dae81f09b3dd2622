package dev.casaba.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.ByteString;
import dev.casaba.cli.common.Terminal;
import dev.casaba.client.LiveServer;
import dev.casaba.support.Waits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Runs commands in this process against a test's own server, and captures what they print. */
record Shell(Supplier<String> server, ByteString input, boolean screen) {
  static Shell on(LiveServer server) {
    return new Shell(server::address, ByteString.EMPTY, false);
  }

  Shell reading(byte[] bytes) {
    return new Shell(server, ByteString.copyFrom(bytes), screen);
  }

  Shell reading(String text) {
    return reading(text.getBytes(UTF_8));
  }

  Shell onScreen() {
    return new Shell(server, input, true);
  }

  /** Runs a command line that is split at spaces. Each {@code %} in it takes a value whole. */
  Run run(String line, Object... values) {
    return start(line, values).await();
  }

  Run start(String line, Object... values) {
    Iterator<Object> value = List.of(values).iterator();
    String[] args =
        Arrays.stream(line.split(" "))
            .filter(word -> !word.isEmpty())
            .map(word -> word.equals("%") ? value.next().toString() : word)
            .toArray(String[]::new);
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    var terminal =
        new Terminal(
            input.newInput(),
            out,
            err,
            Map.of("CASABA_SERVER", server.get()),
            screen,
            screen,
            screen);
    return new Run(
        CompletableFuture.supplyAsync(
            () -> Main.run(terminal, args), work -> new Thread(work).start()),
        out,
        err);
  }

  /** The output of a command that must succeed. */
  String ok(String line, Object... values) {
    return run(line, values).ok();
  }

  JsonNode json(String line, Object... values) {
    return parse(ok(line + " --json", values));
  }

  static JsonNode parse(String json) {
    try {
      return new ObjectMapper().readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  record Run(
      CompletableFuture<Integer> exit, ByteArrayOutputStream stdout, ByteArrayOutputStream stderr) {
    Run await() {
      assertThat(exit).succeedsWithin(Waits.PATIENCE.multipliedBy(4));
      return this;
    }

    String out() {
      return stdout.toString(UTF_8).stripTrailing();
    }

    String err() {
      return stderr.toString(UTF_8);
    }

    String ok() {
      assertThat(await().exit.join()).as(err()).isZero();
      return out();
    }

    /** Checks for the exit code, and for one line that holds all the words. */
    void fails(int code, String... words) {
      assertThat(await().exit.join()).as(err()).isEqualTo(code);
      assertThat(err())
          .hasLineCount(1)
          .startsWith("casaba: ")
          .contains(words)
          .doesNotContain("Exception");
    }
  }
}
