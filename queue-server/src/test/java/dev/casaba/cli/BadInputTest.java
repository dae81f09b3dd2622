package dev.casaba.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.cli.common.Exit;
import dev.casaba.client.LiveServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each mistake gets one line that names it, and its exit code. */
class BadInputTest {
  @RegisterExtension static final LiveServer server = new LiveServer();

  private final Shell shell = Shell.on(server);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      asyn                                       | 2 | did you mean 'async'
      queue                                      | 2 | subcommand
      async q                                    | 2 | TASK
      async q t 1 2                              | 2 | unexpected argument '2'
      async q t --dealy 5s                       | 2 | --delay
      async q t {bad                             | 2 | malformed at column 2
      async q t --delay 5                        | 2 | 500ms, 5s
      async q t --at 2030-01-01T09:00            | 2 | expected a time
      async q t --delay 1s --at 2030-01-01T09:00Z | 2 | not both
      async q t --priority 10                    | 2 | 0 to 9
      async q t --attempts 0                     | 2 | unlimited
      async q t --on-conflict skip               | 2 | return, reject, replace
      async q t --file no-such-file              | 2 | no such file
      async q t 1 --file -                       | 2 | not both
      async q t --file - --name n                | 2 | one job of the whole file
      async q t --after nobody                   | 5 | nobody
      async q t --server http://localhost        | 2 | such as localhost:7450
      call q t --timeout 2d                      | 2 | 24 hours
      yield                                      | 2 | ID
      yield --queue q --name nobody              | 5 | no queue
      show nobody                                | 5 | nobody
      cancel nobody                              | 5 | nobody
      retry nobody                               | 5 | nobody
      move nobody q                              | 5 | nobody
      delete                                     | 2 | --all
      delete id --state failed                   | 2 | not both
      delete --state failed --task=              | 2 | --task must not be empty
      delete --task t --state=,                  | 2 | --state must be one of
      filter nowhere                             | 5 | nowhere
      filter --queue nowhere                     | 5 | nowhere
      filter q --queue q                         | 2 | not both
      filter --state done                        | 2 | succeeded, failed
      filter --where args.a>>1                   | 2 | >
      status nowhere                             | 5 | nowhere
      watch nowhere                              | 5 | nowhere
      watch                                      | 2 | --job
      queue update nowhere --limit 1             | 5 | nowhere
      queue update q                             | 2 | give a setting
      queue start q --limit -1                   | 2 | -1
      queue start q --rate fast                  | 2 | 100/1m
      queue start q --rate 100/.5s               | 2 | got '.5s'
      queue start q --rate 100/5                 | 2 | got '5'
      queue start q --reset colour               | 2 | backlog
      queue start q --limit 1 --reset limit      | 2 | twice
      queue start q --move-to q                  | 2 | q
      work q --prefetch -1 -- cat                | 2 | prefetch must be from 0
      workers resize q                           | 2 | number of slots
      workers reinit --worker nobody             | 5 | nobody
      cron set c @fortnightly q t                | 2 | @fortnightly
      cron set c @daily q t --zone Mars/Olympus  | 2 | Mars/Olympus
      cron delete nobody                         | 5 | nobody
      group show nobody                          | 5 | nobody
      group create title q                       | 2 | TASK
      """)
  void aCommandLine(String line, int code, String words) {
    shell.run(line).fails(code, words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {"jobs": [                                                        | ends too soon
      []                                                                | must be a JSON object
      {"jobs": []}                                                      | at least one job
      {"jobs": [{"task": "t"}]}                                         | jobs[0] of standard input needs a "queue"
      {"jobs": [{"task": "t", "task": "u"}]}                            | Duplicate field 'task'
      {"queue": "q", "jobs": [{"task": "t", "afterr": []}]}             | unknown key 'afterr'
      {"queue": "q", "jobs": [{"task": "t", "after": "a"}]}             | a list of strings
      {"queue": "q", "jobs": [{"task": "t", "delay": "soon"}]}          | 'soon'
      {"queue": "q", "jobs": [{"task": "t", "after": ["ghost"]}]}       | ghost
      """)
  void aWorkflow(String file, String words) {
    shell.reading(file).run("workflow submit -").fails(Exit.USAGE, words);
  }

  @Test
  void aRequestPastTheLimit() {
    String job = "{\"task\": \"t\", \"args\": \"" + "€".repeat(1_000_000) + "\"}";
    String file =
        "{\"queue\": \"q\", \"jobs\": [" + String.join(",", Collections.nCopies(6, job)) + "]}";

    shell
        .reading(file)
        .run("workflow submit -")
        .fails(Exit.USAGE, "the request has 180", "past the limit of 16777216");
  }

  @Test
  void aServerThatIsNotThere() throws IOException {
    try (var reserved = new Socket()) {
      reserved.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      String address = "127.0.0.1:" + reserved.getLocalPort();

      shell
          .run("call q t --timeout 1h --server %", address)
          .fails(Exit.REFUSED, address, "casaba serve");
      assertThat(shell.ok("status --server %", address + "," + server.address()))
          .startsWith("QUEUE");
    }
  }

  @Test
  void anArgumentThatTheLocaleSpoiled() {
    shell.run("async % t", "caf" + (char) 0xfffd).fails(Exit.USAGE, "LC_ALL");
  }

  @Test
  void noCommandGetsTheListAndEachHasHelp() {
    Shell.Run bare = shell.run("");

    assertThat(bare.exit()).isCompletedWithValue(Exit.USAGE);
    for (String name : Subcommands.NAMES) {
      assertThat(bare.err()).contains("  " + name + " ");
      assertThat(shell.ok(name + " --help")).contains("Usage: casaba " + name);
    }
  }
}
