package dev.casaba.it.power;

import static dev.casaba.support.Waits.PATIENCE;

import dev.casaba.client.Casaba;
import dev.casaba.client.Codec;
import dev.casaba.client.Job;
import dev.casaba.client.Outcome;
import dev.casaba.client.Task;
import dev.casaba.client.UnavailableException;
import dev.casaba.v1.CancelResult;
import dev.casaba.worker.PoolOptions;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Clients that enqueue, yield and cancel until their server is gone, and a worker. */
final class Load implements AutoCloseable {
  private static final Task<byte[], String> TASK =
      Task.of("power", Codec.bytes(), Codec.json(String.class));
  private static final String WORKED = "worked";
  private static final String UNWORKED = "unworked";

  /** Such arguments go into a file, and such results bring a checkpoint within a hundred jobs. */
  private static final int LARGE = 400_000;

  private static final int SMALL = 3_000;

  private final Casaba casaba;
  private final Confirmed confirmed;
  private final WorkerPool pool;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final CountDownLatch oneOfEach = new CountDownLatch(3);
  private final List<Future<?>> clients;
  private volatile boolean serverIsGone;

  Load(String address, Confirmed confirmed, SplittableRandom random) {
    this.confirmed = confirmed;
    casaba =
        Casaba.builder().addresses(address).deadline(PATIENCE).retryTime(Duration.ZERO).build();
    // No two runs give the same result, so a second run cannot stand in for a lost one.
    pool =
        WorkerPool.start(
            casaba.queue(WORKED),
            Worker.stateless()
                .handle(
                    TASK,
                    arguments -> UUID.randomUUID() + ".".repeat(arguments.length % 2 * LARGE)),
            PoolOptions.defaults().slots(2).shutdownGrace(Duration.ZERO));
    clients =
        Stream.<Consumer<SplittableRandom>>of(
                own -> enqueue(UNWORKED, LARGE, own), this::yieldOnOne, this::cancelOne)
            .<Future<?>>map(step -> repeat(step, random.split()))
            .toList();
  }

  /** Waits until an enqueue, a result and a cancel have been confirmed, or a client has ended. */
  void awaitOneOfEach() throws InterruptedException {
    oneOfEach.await();
  }

  private Future<?> repeat(Consumer<SplittableRandom> step, SplittableRandom random) {
    return threads.submit(
        () -> {
          try {
            step.accept(random);
          } finally {
            oneOfEach.countDown();
          }
          while (true) {
            step.accept(random);
          }
        });
  }

  private Job<String> enqueue(String queue, int mostBytes, SplittableRandom random) {
    var arguments = new byte[mostBytes / 10 + random.nextInt(mostBytes)];
    random.nextBytes(arguments);
    Job<String> job = casaba.queue(queue).async(TASK, arguments);
    confirmed.enqueue(job.id(), arguments);
    return job;
  }

  private void yieldOnOne(SplittableRandom random) {
    Job<String> job = enqueue(WORKED, SMALL, random);
    Outcome<String> outcome;
    do {
      // Brief, as a yield outlasts its server.
      outcome = job.yield(Duration.ofMillis(200));
    } while (outcome instanceof Outcome.Pending && !serverIsGone);
    if (outcome instanceof Outcome.Succeeded<String> succeeded) {
      confirmed.result(job.id(), succeeded.value());
    }
  }

  private void cancelOne(SplittableRandom random) {
    Job<String> job = enqueue(UNWORKED, SMALL, random);
    if (job.cancel() == CancelResult.CANCEL_RESULT_CANCELLED) {
      confirmed.cancel(job.id());
    }
  }

  /** For when the server has ended. Fails if a client stopped for any other reason. */
  @Override
  public void close() throws Exception {
    serverIsGone = true;
    try {
      for (Future<?> client : clients) {
        try {
          client.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException e) {
          if (!(e.getCause() instanceof UnavailableException)) {
            throw e;
          }
        }
      }
    } finally {
      // The pool waits some seconds for a server to take its last results.
      threads.execute(
          () -> {
            pool.close();
            casaba.close();
          });
      threads.shutdown();
    }
  }
}
