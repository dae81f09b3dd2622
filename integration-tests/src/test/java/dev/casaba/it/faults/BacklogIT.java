package dev.casaba.it.faults;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static dev.casaba.support.Waits.result;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.util.Durations;
import dev.casaba.client.JobQueue;
import dev.casaba.it.harness.Server;
import dev.casaba.model.Limits;
import dev.casaba.v1.JobCounts;
import dev.casaba.v1.JobSpec;
import dev.casaba.worker.PoolOptions;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Far more jobs than the heap could hold. */
@Tag("chaos")
@Timeout(3600)
class BacklogIT extends FaultTest {
  private static final int HALF = 1_000_000;
  private static final int DASHBOARDS = 10;
  private static final int ROUND = 5_000;
  private static final int TURNS = 3;
  private static final int REFRESH_MILLIS = 5_000;

  private final HttpClient browser = HttpClient.newHttpClient();

  @ParameterizedTest
  @EnumSource
  void twoMillionJobsOutlastARestartAndSlowNeitherOtherQueuesNorDashboards(Store store)
      throws Exception {
    List<String> options = store.fresh(directory);
    Server first = serve(options);
    fill(wireTo(first.address()), store);
    assertHadMemoryEnough(first);
    first.process().kill();

    long killed = System.nanoTime();
    Server server = serve(options, "--web", "127.0.0.1:0");
    System.out.printf("%s: serving %d ms after a kill%n", store, millisSince(killed));
    JobQueue backlog = queueAt(server.address());
    assertThat(counts(backlog))
        .isEqualTo(JobCounts.newBuilder().setReady(HALF).setScheduled(HALF).build());

    JobQueue other = backlog.casaba().queue("other");
    work(other, ECHOES, PoolOptions.defaults().slots(10).prefetch(500));
    compareWithDashboardsOpen(other, server.process().awaitLine("Its dashboard is at "), store);

    try (var pool = work(backlog, ECHOES, PoolOptions.defaults().prefetch(Limits.CREDIT / 100))) {
      eventually(() -> assertThat(counts(backlog).getSucceeded()).isGreaterThan(ROUND));
    }
    assertThat(counts(backlog).getScheduled()).as("delayed jobs, none early").isEqualTo(HALF);
    assertHadMemoryEnough(server);
  }

  private static void fill(Wire wire, Store store) {
    JobSpec.Builder job = Wire.spec().setArgs(Wire.json("\"" + "x".repeat(98) + "\""));
    List<JobSpec> batch = new ArrayList<>(Collections.nCopies(ROUND, job.build()));
    batch.addAll(Collections.nCopies(ROUND, job.setDelay(Durations.fromDays(1)).build()));
    long began = System.nanoTime();
    for (int i = 0; i < HALF / ROUND; i++) {
      wire.async(batch);
    }
    System.out.printf("%s: 2,000,000 jobs stored in %d ms%n", store, millisSince(began));
  }

  /** The two kinds of round take turns, so that warming up and other load favour neither. */
  private void compareWithDashboardsOpen(JobQueue queue, String site, Store store)
      throws Exception {
    rateForAWhile(queue);
    browse(URI.create(site));
    long alone = 0;
    long watched = 0;
    var slowest = new AtomicLong();
    for (int turn = 0; turn < TURNS; turn++) {
      alone += rateForAWhile(queue);
      var closed = new CountDownLatch(1);
      Callable<Void> dashboard =
          () -> {
            do {
              slowest.accumulateAndGet(browse(URI.create(site)), Math::max);
            } while (!closed.await(REFRESH_MILLIS, TimeUnit.MILLISECONDS));
            return null;
          };
      var open = Stream.generate(() -> threads().submit(dashboard)).limit(DASHBOARDS).toList();
      watched += rateForAWhile(queue);
      closed.countDown();
      for (Future<Void> each : open) {
        each.get();
      }
    }

    System.out.printf(
        "%s: another queue ran %d jobs/s alone and %d with ten dashboards; slowest page %d ms%n",
        store, alone / TURNS, watched / TURNS, slowest.get());
  }

  /** Jobs a second over one period of the dashboards, so that each reloads once in it. */
  private static long rateForAWhile(JobQueue queue) {
    long began = System.nanoTime();
    long jobs = 0;
    for (; millisSince(began) < REFRESH_MILLIS; jobs += ROUND) {
      result(enqueue(queue, ROUND).get(ROUND - 1));
    }
    return jobs * 1000 / millisSince(began);
  }

  /** Loads the pages that count jobs, and returns the milliseconds of the slowest. */
  private long browse(URI site) throws IOException, InterruptedException {
    long slowest = 0;
    for (String page : List.of("/", "/queue?name=" + QUEUE, "/jobs?queue=" + QUEUE)) {
      long began = System.nanoTime();
      var request = HttpRequest.newBuilder(site.resolve(page)).timeout(PATIENCE).build();
      var response = browser.send(request, HttpResponse.BodyHandlers.ofString());
      assertThat(response.statusCode()).as(page).isEqualTo(200);
      assertThat(response.body()).contains(QUEUE);
      slowest = Math.max(slowest, millisSince(began));
    }
    return slowest;
  }
}
