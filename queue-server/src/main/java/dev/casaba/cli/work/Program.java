package dev.casaba.cli.work;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.casaba.model.Limits;
import dev.casaba.model.Text;
import dev.casaba.worker.JobContext;
import dev.casaba.worker.Worker;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** Runs a command once for each job, with no shell between. */
final class Program {
  private static final int ERROR_TAIL_CHARS = 4096;
  private static final Set<Integer> ENDED_BY_HUP_INT_OR_TERM = Set.of(129, 130, 143);

  private final List<String> command;
  private final CountDownLatch stopping;
  private final ProcessGroups groups;
  // A pipe cannot be interrupted, so the slot's thread leaves them to others.
  private final ExecutorService pipes = Executors.newCachedThreadPool(Program::daemon);

  /** The latch opens when this JVM is told to stop. */
  Program(List<String> command, ProcessGroups groups, CountDownLatch stopping) {
    this.groups = groups;
    this.command = List.copyOf(command);
    this.stopping = stopping;
  }

  /** A worker that gives the program every job, whatever its task. */
  Worker<Void> worker() {
    var pipe = new PipeCodec();
    return Worker.stateless().fallback(pipe, pipe, this::handle);
  }

  private ByteString handle(JobContext<ByteString> job)
      throws IOException, InterruptedException, ExecutionException {
    Process process = groups.start(command, environment(job));
    try {
      return converse(process, job);
    } finally {
      try {
        if (process.isAlive()) {
          end(process);
        }
      } finally {
        groups.kill(process);
      }
    }
  }

  private ByteString converse(Process process, JobContext<ByteString> job)
      throws InterruptedException, ExecutionException {
    pipes.execute(() -> feed(process, job.args()));
    Future<String> errors = pipes.submit(() -> relayErrors(process));
    CompletableFuture<ByteString> reading =
        CompletableFuture.supplyAsync(() -> readOutput(process), pipes);
    CompletableFuture.anyOf(reading, process.onExit()).get();
    ByteString output = afterExit(process, reading);
    if (output.size() > Limits.PAYLOAD_BYTES) {
      // The program may never end, and the codec refuses this result whatever follows.
      return output;
    }
    int status = process.waitFor();
    if (status == 0) {
      return output;
    }
    // A supervisor may signal the program as well as this worker, and that is not the job's fault.
    if (ENDED_BY_HUP_INT_OR_TERM.contains(status) && stopping.await(1, TimeUnit.SECONDS)) {
      throw job.release();
    }
    String said = afterExit(process, errors);
    throw job.fail(
        command.get(0) + " exited with status " + status + (said.isEmpty() ? "" : ": " + said));
  }

  /** A child that the program has left behind may hold a pipe open. It gets a second to finish. */
  private <T> T afterExit(Process process, Future<T> pipe)
      throws InterruptedException, ExecutionException {
    try {
      return pipe.get(1, TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      groups.kill(process);
      return pipe.get();
    }
  }

  private static Map<String, String> environment(JobContext<?> job) {
    var variables =
        new HashMap<>(
            Map.of(
                "CASABA_QUEUE",
                job.queue(),
                "CASABA_TASK",
                job.task(),
                "CASABA_JOB_ID",
                job.id(),
                "CASABA_ATTEMPT",
                Integer.toString(job.attempt()),
                "CASABA_RUN",
                Integer.toString(job.run())));
    for (String key : List.of("traceparent", "tracestate")) {
      String value = job.metadata().get(key);
      // W3C allows only printable ASCII, and a NUL would keep the program from starting.
      if (value != null && value.matches("[ -~]+")) {
        variables.put(key.toUpperCase(Locale.ROOT), value);
      }
    }
    return variables;
  }

  private static void feed(Process process, ByteString input) {
    try (OutputStream stdin = process.getOutputStream()) {
      input.writeTo(stdin);
    } catch (IOException expected) {
      // A program need not read its input.
    }
  }

  private static ByteString readOutput(Process process) {
    try {
      return ByteString.copyFrom(process.getInputStream().readNBytes(Limits.PAYLOAD_BYTES + 1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Copies the program's errors to ours, and returns the last of them. */
  private static String relayErrors(Process process) throws IOException {
    StringBuilder tail = new StringBuilder();
    BufferedReader stderr = process.errorReader(UTF_8);
    char[] buffer = new char[ERROR_TAIL_CHARS];
    for (int length; (length = stderr.read(buffer)) >= 0; ) {
      String text = new String(buffer, 0, length);
      System.err.print(
          String.join("\n", Stream.of(text.split("\n", -1)).map(Text::escape).toList()));
      tail.append(text).delete(0, Math.max(0, tail.length() - ERROR_TAIL_CHARS));
    }
    return tail.toString().strip();
  }

  /** Asks the program and its descendants to stop, and a second later kills what is left. */
  private void end(Process process) throws InterruptedException {
    List<ProcessHandle> tree =
        Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
    groups.terminate(process);
    tree.forEach(ProcessHandle::destroy);
    try {
      if (!process.waitFor(1, TimeUnit.SECONDS)) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
      }
    } finally {
      tree.forEach(ProcessHandle::destroyForcibly);
    }
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "casaba-pipe");
    thread.setDaemon(true);
    return thread;
  }
}
