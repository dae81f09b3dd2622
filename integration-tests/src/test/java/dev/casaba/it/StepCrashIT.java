package dev.casaba.it;

import static dev.casaba.support.Waits.PATIENCE;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.client.Job;
import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Running;
import dev.casaba.it.harness.Server;
import dev.casaba.support.Postgres;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.Step;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Kills the worker, and the server too, while one job stands at each point of a handler and
 * hundreds are in mid-call.
 */
class StepCrashIT {
  private static final int IN_FLIGHT = 300;
  private static final int NO_POINT = -1;

  @AutoClose private final Processes processes = new Processes();
  @TempDir private Path directory;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noRecordedStepRunsAgainAndEachChildIsEnqueuedOnce(boolean onPostgres) throws Exception {
    String[] options =
        onPostgres
            ? new String[] {
              "--lease", "2s", "--store", Postgres.url(), "--schema", Postgres.freshSchema()
            }
            : new String[] {"--lease", "2s", "--store", directory.toString()};
    Server server = processes.serve(options);
    Running doomed = processes.main(StepWorker.class, server.address(), "stall");
    try (var casaba =
        Casaba.builder()
            .addresses(server.address())
            .retryTime(PATIENCE)
            .deadline(PATIENCE)
            .build()) {
      casaba.admin().startQueue("flows", QueueSettings.newBuilder().setMaxLosses(100).build());
      var jobs = new ArrayList<Job<String>>();
      IntStream.range(0, StepWorker.POINTS).forEach(point -> jobs.add(begin(casaba, point)));
      jobs.forEach(job -> doomed.awaitLine("Stalled " + job.id()));

      for (int i = 0; i < IN_FLIGHT; i++) {
        jobs.add(begin(casaba, NO_POINT));
        if (i == IN_FLIGHT / 2) {
          server.process().kill();
          server = processes.serveOn(server.address(), options);
        }
      }
      doomed.kill();
      server.process().kill();
      processes.serveOn(server.address(), options);
      Running heir = processes.main(StepWorker.class, server.address(), "finish");

      for (Job<String> job : jobs) {
        String result = job.yield(PATIENCE).orElseThrow();
        Map<String, Integer> recordedBy = job.steps().collect(toMap(Step::getName, Step::getRun));
        assertThat(result)
            .isEqualTo(
                "%d %d signalled %s cursor",
                recordedBy.get("first"), recordedBy.get("last"), job.id());
        assertThat(
                (doomed.out() + heir.out())
                    .lines()
                    .filter(line -> line.startsWith("Body " + job.id()))
                    .map(line -> line.split(" ", -1)))
            .isNotEmpty()
            .allMatch(body -> Integer.parseInt(body[3]) <= recordedBy.get(body[2]));
      }
      assertThat(
              casaba
                  .admin()
                  .filter(JobFilter.newBuilder().setTask("child").build())
                  .map(dev.casaba.v1.Job::getParentJobId))
          .containsExactlyInAnyOrderElementsOf(jobs.stream().map(Job::id).toList());
    }
  }

  private static Job<String> begin(Casaba casaba, int point) {
    Job<String> job = casaba.async(StepWorker.FLOW.job(point));
    job.signal("go", "signalled");
    return job;
  }
}
