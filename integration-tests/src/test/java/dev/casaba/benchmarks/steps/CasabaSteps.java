package dev.casaba.benchmarks.steps;

import dev.casaba.cli.process.Sandbox;
import dev.casaba.client.Casaba;
import dev.casaba.client.Task;
import dev.casaba.worker.PoolOptions;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** A server process, and a caller and a pool in this one. */
final class CasabaSteps implements StepRig {
  record Args(int steps, boolean timed) {}

  private static final Task<Args, long[]> STEPS = Task.of("steps", Args.class, long[].class);

  private final Sandbox sandbox = new Sandbox();
  private final Casaba casaba;
  private final WorkerPool pool;

  /** With a null URL the store is embedded. */
  CasabaSteps(String postgres) throws IOException {
    casaba =
        Casaba.connect(
            sandbox
                .serve(
                    List.of(
                        "--store",
                        postgres != null
                            ? postgres
                            : sandbox.directory().resolve("store").toString()))
                .address());
    var worker =
        Worker.stateless()
            .handleJob(
                STEPS,
                job ->
                    StepRig.takeSteps(
                        job.args().steps(),
                        job.args().timed(),
                        name -> job.step(name, Value.class, Value::next)));
    pool =
        WorkerPool.start(
            casaba.queue("steps"),
            worker,
            PoolOptions.defaults().slots(JOBS_AT_ONCE).stopOnExit(false));
  }

  @Override
  public long[] run(int steps, boolean timed) {
    return casaba
        .queue("steps")
        .call(STEPS, new Args(steps, timed), Duration.ofMinutes(1))
        .orElseThrow();
  }

  @Override
  public void close() {
    pool.close();
    casaba.close();
    sandbox.close();
  }
}
