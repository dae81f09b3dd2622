package dev.casaba.it.chaos;

import static dev.casaba.support.Waits.PATIENCE;

import dev.casaba.client.Casaba;
import dev.casaba.client.Job;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Sends single jobs beside the main load: large ones, and those that provoke an event. */
final class SideClient implements AutoCloseable {
  private static final int INDEX = Client.COUNT;
  private static final int PAUSE_MILLIS = 1_000;

  private final Workload workload;
  private final Client client;
  private final Casaba casaba;

  SideClient(Cluster cluster, SplittableRandom random) throws IOException {
    workload = new Workload(INDEX, random.split());
    client = new Client(INDEX, cluster, new Traffic(), random.split());
    casaba = cluster.client(INDEX).deadline(PATIENCE).retryTime(PATIENCE).build();
  }

  void sendLargeJobs(BooleanSupplier isDone) throws InterruptedException {
    while (!isDone.getAsBoolean()) {
      sendLargeJob();
      Thread.sleep(PAUSE_MILLIS);
    }
  }

  private synchronized void sendLargeJob() throws InterruptedException {
    client.enqueue(List.of(workload.largeJob()));
  }

  synchronized Job<String> send(Function<Workload, Plan> job) throws InterruptedException {
    return casaba.job(client.send(List.of(job.apply(workload))).get(0).job(), Plan.TASK);
  }

  /** Keeps the large jobs back meanwhile, as they come faster than a slow link carries them. */
  synchronized void alone(Tasks.Work work) throws Exception {
    work.run();
  }

  void awaitYields() throws InterruptedException {
    client.awaitYields();
  }

  @Override
  public void close() throws IOException {
    casaba.close();
    client.close();
  }
}
