package dev.casaba.benchmarks.steps;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;

/**
 * Usage: {@code WARM_UP=SECONDS StepBenchmark casaba|casaba-postgresql|dbos PORT}, with PostgreSQL
 * on that port of loopback.
 */
public final class StepBenchmark {
  private static final int STEPS_A_JOB = 10;
  private static final int ROUNDS = 3;
  private static final Duration ROUND = Duration.ofSeconds(3);
  private static final int LONGEST_JOB = 10_000;
  private static final int SAMPLE = 1_000;

  private StepBenchmark() {}

  public static void main(String[] args) throws Exception {
    String system = args[0];
    int port = Integer.parseInt(args[1]);
    try (StepRig rig =
        switch (system) {
          case "casaba" -> new CasabaSteps(null);
          case "casaba-postgresql" ->
              new CasabaSteps("postgresql://postgres@127.0.0.1:" + port + "/postgres");
          case "dbos" -> new DbosSteps(port);
          default -> throw new IllegalArgumentException("unknown system " + system);
        }) {
      stepsASecond(rig, Duration.ofSeconds(Long.parseLong(System.getenv("WARM_UP"))));
      rig.run(2 * SAMPLE, true);
      var rates = new long[ROUNDS];
      for (int round = 0; round < ROUNDS; round++) {
        rates[round] = stepsASecond(rig, ROUND);
      }
      long[] nanos = rig.run(LONGEST_JOB, true);
      System.out.println(system + "\tsteps_per_s\t" + median(rates));
      System.out.println(
          system + "\tstep_first_1000_p50_us\t" + median(Arrays.copyOf(nanos, SAMPLE)) / 1_000);
      System.out.println(
          system
              + "\tstep_last_1000_p50_us\t"
              + median(Arrays.copyOfRange(nanos, LONGEST_JOB - SAMPLE, LONGEST_JOB)) / 1_000);
    }
  }

  /** Each thread runs one job after another. */
  private static long stepsASecond(StepRig rig, Duration time)
      throws InterruptedException, ExecutionException {
    long start = System.nanoTime();
    Callable<Long> caller =
        () -> {
          long steps = 0;
          for (; System.nanoTime() - start < time.toNanos(); steps += STEPS_A_JOB) {
            rig.run(STEPS_A_JOB, false);
          }
          return steps;
        };
    ExecutorService threads = Executors.newFixedThreadPool(StepRig.JOBS_AT_ONCE);
    try {
      long steps = 0;
      for (Future<Long> each :
          threads.invokeAll(Collections.nCopies(StepRig.JOBS_AT_ONCE, caller))) {
        steps += each.get();
      }
      return Math.round(steps * 1e9 / (System.nanoTime() - start));
    } finally {
      threads.shutdownNow();
    }
  }

  private static long median(long[] figures) {
    return LongStream.of(figures).sorted().toArray()[figures.length / 2];
  }
}
