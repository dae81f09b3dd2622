package dev.casaba.it.chaos;

import static java.time.Duration.ofSeconds;

import dev.casaba.client.Casaba;
import dev.casaba.client.ConflictException;
import dev.casaba.client.NotFoundException;
import dev.casaba.client.OverloadedException;
import dev.casaba.client.UnavailableException;
import dev.casaba.it.chaos.Event.Effect;
import dev.casaba.it.chaos.Event.Verb;
import dev.casaba.v1.CancelResult;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/**
 * Cancels, moves and retries recent jobs, and suspends queues. Each call goes once to one server,
 * so that the journal has every attempt that might take effect.
 */
final class Operator implements AutoCloseable {
  private static final int PAUSE_MILLIS = 40;
  private static final int ONE_SUSPENSION_IN = 25;
  private static final int MOST_PAUSES_SUSPENDED = 50;

  private final Traffic traffic;
  private final SplittableRandom random;
  private final Journal journal;
  private final List<Casaba> servers;
  private final Casaba anyServer;
  private final Yields yields;

  Operator(Cluster cluster, Traffic traffic, SplittableRandom random) throws IOException {
    this.traffic = traffic;
    this.random = random;
    journal = new Journal(cluster.directory, "operator");
    servers =
        cluster.clientLinks.proxies().stream()
            .map(link -> Casaba.builder().addresses(link.address()))
            .map(builder -> builder.deadline(ofSeconds(2)).retryTime(Duration.ZERO).build())
            .toList();
    anyServer = cluster.client(0).build();
    yields = new Yields(anyServer, journal);
  }

  void run(BooleanSupplier isDone) throws InterruptedException {
    while (!isDone.getAsBoolean()) {
      List<Traffic.Made> request = traffic.recentRequest(random);
      if (random.nextInt(ONE_SUSPENSION_IN) == 0) {
        suspendBriefly(Rules.QUEUES.get(random.nextInt(Rules.QUEUES.size())));
      } else if (!request.isEmpty()) {
        meddleWith(request.get(random.nextInt(request.size())), request);
      }
      Thread.sleep(PAUSE_MILLIS);
    }
  }

  /** A suspend that went unanswered may have taken effect after its resume. */
  void resumeAll() throws InterruptedException {
    for (String queue : Rules.QUEUES) {
      resume(queue);
    }
  }

  void awaitYields() throws InterruptedException {
    yields.awaitAll();
  }

  private void meddleWith(Traffic.Made job, List<Traffic.Made> request)
      throws InterruptedException {
    // The checker knows what keys, names and dependencies demand of first generations only.
    boolean standsAlone =
        job.plan().key().isEmpty()
            && job.plan().name().isEmpty()
            && request.stream().allMatch(made -> made.plan().parent() == Plan.NO_PARENT);
    List<Verb> verbs = List.of(Verb.CANCEL, Verb.FORCE_CANCEL, Verb.MOVE, Verb.RETRY);
    yields.follow(job.id());
    order(aServer(), verbs.get(random.nextInt(standsAlone ? 4 : 2)), job.id());
    yields.follow(job.id());
  }

  private void suspendBriefly(String queue) throws InterruptedException {
    if (order(aServer(), Verb.SUSPEND, queue) == Effect.DONE) {
      // Long enough for new jobs to be held back, unless the clients are waiting for old ones.
      long enough = traffic.requests() + 2 * Client.COUNT;
      for (int i = 0; i < MOST_PAUSES_SUSPENDED && traffic.requests() < enough; i++) {
        Thread.sleep(PAUSE_MILLIS);
      }
    }
    resume(queue);
  }

  private void resume(String queue) throws InterruptedException {
    while (true) {
      Casaba server = aServer();
      // A resume that goes unanswered leaves the next suspensions beyond the checker's judgement.
      if (answers(server, queue) && order(server, Verb.RESUME, queue) == Effect.DONE) {
        return;
      }
      Thread.sleep(PAUSE_MILLIS);
    }
  }

  private static boolean answers(Casaba server, String queue) {
    try {
      server.admin().queue(queue);
      return true;
    } catch (UnavailableException | OverloadedException e) {
      return false;
    }
  }

  private Casaba aServer() {
    return servers.get(random.nextInt(servers.size()));
  }

  private Effect order(Casaba casaba, Verb verb, String target) {
    long sent = System.nanoTime();
    Effect effect = Effect.DONE;
    int generation = 0;
    try {
      switch (verb) {
        case CANCEL -> effect = effectOf(casaba.job(target).cancel());
        case FORCE_CANCEL -> effect = effectOf(casaba.job(target).forceCancel());
        case MOVE -> generation = casaba.admin().move(target, Rules.SIDE).getGeneration();
        case RETRY -> generation = casaba.admin().retry(target).getGeneration();
        case DELETE -> throw new IllegalArgumentException("jobs are deleted only in bulk");
        case SUSPEND -> casaba.admin().suspend(target);
        case RESUME -> casaba.admin().resume(target);
      }
    } catch (ConflictException | NotFoundException | OverloadedException e) {
      effect = Effect.REFUSED;
    } catch (UnavailableException e) {
      effect = Effect.UNKNOWN;
    }
    journal.write(new Event.Ordered(verb, target, sent, System.nanoTime(), effect, generation));
    return effect;
  }

  private static Effect effectOf(CancelResult result) {
    return result == CancelResult.CANCEL_RESULT_CANCELLED ? Effect.DONE : Effect.REFUSED;
  }

  @Override
  public void close() throws IOException {
    servers.forEach(Casaba::close);
    anyServer.close();
    journal.close();
  }
}
