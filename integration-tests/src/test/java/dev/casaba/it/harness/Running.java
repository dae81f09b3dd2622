package dev.casaba.it.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.support.Waits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** A process that a test started. Its output goes to files, which outlast a failed run. */
public final class Running {
  private final Process process;
  private final Path out;
  private final Path err;

  Running(ProcessBuilder builder, Path out, Path err) throws IOException {
    this.process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    this.out = out;
    this.err = err;
    process.getOutputStream().close();
  }

  public String out() {
    return read(out);
  }

  public String err() {
    return read(err);
  }

  /** Waits for a whole line of output that starts with the prefix, and returns the rest of it. */
  public String awaitLine(String prefix) {
    return awaitLineOrExit(prefix)
        .orElseThrow(() -> new AssertionError("No line '" + prefix + "' from " + this));
  }

  /** As {@link #awaitLine}, but empty if the process ends without that line. */
  public Optional<String> awaitLineOrExit(String prefix) {
    Waits.eventually(
        () -> assertThat(!process.isAlive() || line(prefix).isPresent()).as("%s", this).isTrue());
    return line(prefix);
  }

  public int awaitExit() throws InterruptedException {
    assertThat(process.waitFor(Waits.PATIENCE.toSeconds(), TimeUnit.SECONDS))
        .as("the end of %s", this)
        .isTrue();
    return process.exitValue();
  }

  /** Waits for an exit with status 0, and returns the output without its last newline. */
  public String awaitSuccess() throws InterruptedException {
    assertThat(awaitExit()).as("the status of %s", this).isZero();
    return out().stripTrailing();
  }

  /** None once it has ended, as its id may then be another process's. */
  public List<ProcessHandle> descendants() {
    return process.isAlive() ? process.descendants().toList() : List.of();
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Sends a signal by its short name, such as STOP or CONT. */
  public void signal(String name) throws IOException, InterruptedException {
    signal(process.toHandle(), name);
  }

  public static void signal(ProcessHandle process, String name)
      throws IOException, InterruptedException {
    assertThat(process.isAlive()).as("process %d lives", process.pid()).isTrue();
    var kill = new ProcessBuilder("sh", "-c", "kill -s \"$0\" " + process.pid(), name);
    assertThat(kill.start().waitFor()).as("the status of kill -s %s", name).isZero();
  }

  /** Sends SIGTERM. */
  public void terminate() {
    process.destroy();
  }

  /** Sends SIGKILL, and waits for the end. */
  public void kill() {
    // For a process that ended long ago, onExit would wait for whichever has its id now.
    if (process.isAlive()) {
      process.destroyForcibly().onExit().join();
    }
  }

  @Override
  public String toString() {
    return "the process of " + err + ", which says:\n" + err();
  }

  private Optional<String> line(String prefix) {
    String text = out();
    return text.substring(0, text.lastIndexOf('\n') + 1)
        .lines()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()))
        .findFirst();
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
