package dev.casaba.it;

import dev.casaba.client.Casaba;
import dev.casaba.client.Job;
import dev.casaba.client.Task;
import dev.casaba.worker.JobContext;
import dev.casaba.worker.PoolOptions;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/**
 * A worker whose jobs pass many points between and inside their steps, and say so. With "stall",
 * each job stops for good at the point that its arguments name.
 */
public final class StepWorker {
  static final Task<Integer, String> FLOW =
      Task.of("flow", Integer.class, String.class).withQueue("flows");
  static final Task<String, String> CHILD = Task.of("child", String.class, String.class);
  static final int POINTS = 10;

  private final JobContext<Integer> job;
  private final boolean stalls;

  private StepWorker(JobContext<Integer> job, boolean stalls) {
    this.job = job;
    this.stalls = stalls;
  }

  public static void main(String[] args) throws InterruptedException {
    boolean stalls = args[1].equals("stall");
    var worker =
        Worker.stateless()
            .handle(CHILD, parent -> parent)
            .handleJob(FLOW, job -> new StepWorker(job, stalls).run());
    WorkerPool.start(
            Casaba.connect(args[0]).queue("flows"),
            worker,
            PoolOptions.defaults().slots(3 * POINTS))
        .awaitTermination();
  }

  private String run() throws InterruptedException {
    pass(0);
    int first = job.step("first", Integer.class, () -> body("first", 1));
    pass(2);
    job.checkpoint("cursor");
    pass(3);
    Job<String> child = job.spawn("child", CHILD.job(job.id()));
    pass(4);
    job.sleep("nap", Duration.ofMillis(10));
    pass(5);
    String signal = job.awaitSignal("go", String.class);
    pass(6);
    String echo = job.await(child).orElseThrow();
    pass(7);
    int last = job.step("last", Integer.class, () -> body("last", 8));
    pass(9);
    return first
        + " "
        + last
        + " "
        + signal
        + " "
        + echo
        + " "
        + job.lastCheckpoint(String.class).orElseThrow();
  }

  private int body(String step, int point) throws InterruptedException {
    System.out.println("Body " + job.id() + " " + step + " " + job.run());
    pass(point);
    return job.run();
  }

  private void pass(int point) throws InterruptedException {
    if (stalls && job.args() == point) {
      System.out.println("Stalled " + job.id());
      new CountDownLatch(1).await();
    }
  }
}
