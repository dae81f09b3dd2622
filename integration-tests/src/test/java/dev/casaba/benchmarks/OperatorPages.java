package dev.casaba.benchmarks;

import dev.casaba.client.Batch;
import dev.casaba.client.Task;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.JobState;
import dev.casaba.worker.PoolOptions;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The dashboard's pages with 2,000,000 jobs stored, a tenth of them failed. Each is loaded once, so
 * none is cached.
 */
final class OperatorPages {
  private static final int JOBS = 2_000_000;
  private static final int QUEUES = 20;
  private static final int TASKS = 10;
  private static final Task<Integer, Void> LOGS = Task.of("logs", Integer.class, Void.class);

  private OperatorPages() {}

  static void run(Bench bench) throws Exception {
    List<WorkerPool> pools = fill(bench);
    try {
      measure(bench);
    } finally {
      pools.forEach(WorkerPool::close);
    }
  }

  private static void measure(Bench bench) throws IOException, InterruptedException {
    String logged = bench.producer.queue("q0").async(LOGS, 100_000).id();
    Batch workflow = bench.producer.newGroup("workflow");
    IntStream.range(0, 150).forEach(number -> workflow.add(task(0).job(number).in("q0")));
    String group = workflow.submit().group().id();
    String waiting = bench.producer.queue("unserved").async(LOGS, 0).id();
    bench.producer.job(logged).yield(Bench.PATIENCE).orElseThrow();

    String dashboard = bench.dashboard();
    var http = HttpClient.newHttpClient();
    load(http, dashboard + "/servers");
    var pages = new LinkedHashMap<String, String>();
    pages.put("errors", "/errors");
    pages.put("errors_of_a_queue", "/errors?queue=q1");
    pages.put("tasks", "/tasks");
    pages.put("tasks_of_a_week", "/tasks?range=7d");
    String error =
        bench
            .producer
            .admin()
            .filter(JobFilter.newBuilder().addStates(JobState.JOB_STATE_FAILED).build())
            .findFirst()
            .orElseThrow()
            .getErrorGroupId();
    pages.put("jobs_of_an_error", "/jobs?error=" + error);
    pages.put("preview_of_an_error", "/jobs/retry?error=" + error);
    pages.put("preview_of_a_search", "/jobs/retry?task=task0");
    pages.put("job_with_a_full_log", "/job?id=" + logged);
    pages.put("whole_log", "/job/log?id=" + logged);
    pages.put("waiting_job", "/job?id=" + waiting);
    pages.put("workflow", "/workflow?group=" + group);
    pages.put("settings", "/queue/settings?name=q0");
    for (Map.Entry<String, String> page : pages.entrySet()) {
      long start = System.nanoTime();
      load(http, dashboard + page.getValue());
      bench.report(page.getKey() + "_ms", (double) Bench.since(start).toMillis());
    }
  }

  private static Task<Integer, Void> task(int number) {
    return Task.of("task" + number, Integer.class, Void.class);
  }

  private static List<WorkerPool> fill(Bench bench) {
    var pools = new ArrayList<WorkerPool>();
    Worker<Void> worker =
        Worker.stateless()
            .handleJob(
                LOGS,
                job -> {
                  IntStream.range(0, job.args()).forEach(line -> job.log("line " + line));
                  return null;
                });
    for (int task = 0; task < TASKS; task++) {
      worker =
          worker.handleJob(
              task(task),
              job -> {
                if (job.args() % 10 == 0) {
                  throw job.fail(
                      "java.io.IOException: cause "
                          + (char) ('a' + job.args() / 10 % 23)
                          + " for user "
                          + job.args());
                }
                return null;
              });
    }
    for (int queue = 0; queue < QUEUES; queue++) {
      String name = "q" + queue;
      pools.add(
          WorkerPool.start(
              bench.consumer.queue(name),
              worker,
              PoolOptions.defaults().prefetch(Bench.BATCH).stopOnExit(false)));
      bench.enqueue(
          JOBS / QUEUES,
          bench.producer.queue(name)::batch,
          number -> task(number / Bench.BATCH % TASKS).job(number));
      Bench.until(
          () ->
              bench.counts(name).getSucceeded() + bench.counts(name).getFailed() == JOBS / QUEUES);
    }
    return pools;
  }

  private static void load(HttpClient http, String url) throws IOException, InterruptedException {
    int status =
        http.send(
                HttpRequest.newBuilder(URI.create(url)).build(),
                HttpResponse.BodyHandlers.discarding())
            .statusCode();
    if (status != 200) {
      throw new IllegalStateException(url + " answered " + status);
    }
  }
}
