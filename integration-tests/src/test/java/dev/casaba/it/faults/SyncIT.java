package dev.casaba.it.faults;

import static dev.casaba.support.Waits.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Job;
import dev.casaba.client.JobQueue;
import dev.casaba.it.harness.Server;
import dev.casaba.support.Tools;
import dev.casaba.worker.Worker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Killing a process leaves the page cache whole, so only its system calls can show the sync. */
class SyncIT extends FaultTest {
  private static final int JOBS = 10;
  private static final Pattern LOG_WRITE =
      Pattern.compile("\\d+ +pwrite64\\(\\d+<[^>]*(?<log>-wal|\\.redo)>.*");
  private static final Pattern LOG_SYNC =
      Pattern.compile("(\\d+) +f(data)?sync\\(\\d+<[^>]*(?<log>-wal|\\.redo)>.*");
  private static final Pattern SEND =
      Pattern.compile("\\d+ +(writev?|sendto|sendmsg)\\(\\d+<socket:.*");

  private final List<String> ids = new ArrayList<>();
  private List<String> calls;

  @Test
  void theLogIsSyncedBeforeAnIdADeliveryOrAResultIsSent() throws Exception {
    trace(Store.SQLITE.fresh(directory.resolve("store")));

    for (int i = 0; i < JOBS; i++) {
      assertThat(isSyncedBetween(args(i), ids.get(i))).as("the id of job %d", i).isTrue();
      assertThat(isSyncedBetween(args(i), args(i))).as("its delivery").isTrue();
      assertThat(isSyncedBetween(resultOf(args(i)), resultOf(args(i)))).as("its result").isTrue();
    }
  }

  @Tag("chaos")
  @Test
  void theSameReadingFindsOutAStoreThatDoesNotSync() throws Exception {
    trace(List.of("--store", "memory"));

    assertThat(isSyncedBetween(args(0), ids.get(0))).isFalse();
  }

  private void trace(List<String> store) throws Exception {
    Path trace = directory.resolve("trace");
    Server server =
        serve(
            List.of(
                Tools.require("strace"),
                "--follow-forks",
                "--seccomp-bpf",
                "--decode-fds=path",
                "--string-limit=8192",
                "--trace=pwrite64,fsync,fdatasync,write,writev,sendto,sendmsg",
                "--output=" + trace),
            store);
    JobQueue queue = queueAt(server.address());
    try (var pool = work(queue, Worker.stateless().handle(ECHO, SyncIT::resultOf), 1)) {
      for (int i = 0; i < JOBS; i++) {
        Job<String> job = queue.async(ECHO, args(i));
        ids.add(job.id());
        result(job);
      }
    }
    server.process().descendants().forEach(ProcessHandle::destroyForcibly);
    server.process().awaitExit();
    calls = Files.readAllLines(trace);
  }

  private static String args(int job) {
    return "arguments-of-" + job + "-";
  }

  private static String resultOf(String args) {
    return args.replace("arguments", "result");
  }

  /** Whether a sync began after the one text was first logged and ended before the other left. */
  private boolean isSyncedBetween(String logged, String sent) {
    int send = first(SEND, sent);
    int write = first(LOG_WRITE, logged);
    String log = LOG_WRITE.matcher(calls.get(write)).replaceFirst("${log}");
    for (int i = write; i < send; i++) {
      Matcher sync = LOG_SYNC.matcher(calls.get(i));
      if (sync.matches() && sync.group("log").equals(log)) {
        // A call that another thread's interrupts is finished on its own thread's next line.
        return calls.subList(i, send).stream()
            .filter(call -> call.startsWith(sync.group(1) + " "))
            .anyMatch(call -> call.contains("sync") && call.endsWith("= 0"));
      }
    }
    return false;
  }

  private int first(Pattern kind, String text) {
    return IntStream.range(0, calls.size())
        .filter(i -> calls.get(i).contains(text) && kind.matcher(calls.get(i)).matches())
        .findFirst()
        .orElseThrow(() -> new AssertionError("No call like " + kind + " holds " + text));
  }
}
