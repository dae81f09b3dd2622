package dev.casaba.it.chaos;

import static dev.casaba.support.Waits.PATIENCE;

import dev.casaba.client.Casaba;
import dev.casaba.client.OverloadedException;
import dev.casaba.client.Selection;
import dev.casaba.client.UnavailableException;
import dev.casaba.it.chaos.Event.Receipt;
import dev.casaba.it.chaos.Event.Verb;
import dev.casaba.v1.BulkResult;
import dev.casaba.v1.JobFilter;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/**
 * Enqueues jobs under a new tag, and applies one bulk verb to the tag while they are being worked.
 * The SDK repeats each page until it is answered. Nobody else touches these jobs, so the checker
 * can hold the verb's figures to the store.
 */
final class BulkOperator implements AutoCloseable {
  static final List<Verb> VERBS = List.of(Verb.CANCEL, Verb.MOVE, Verb.RETRY, Verb.DELETE);

  private static final int INDEX = Client.COUNT + 1;
  private static final int MOST_MILLIS_BEFORE = 600;
  private static final int MILLIS_AFTER = 1_000;

  private final SplittableRandom random;
  private final Workload workload;
  private final Client client;
  private final Journal journal;
  private final Casaba casaba;
  private int turns;

  BulkOperator(Cluster cluster, SplittableRandom random) throws IOException {
    this.random = random;
    workload = new Workload(INDEX, random.split());
    client = new Client(INDEX, cluster, new Traffic(), random.split());
    journal = new Journal(cluster.directory, "bulk-operator");
    casaba = cluster.client(INDEX).deadline(PATIENCE).retryTime(PATIENCE).build();
  }

  void run(BooleanSupplier isDone) throws InterruptedException {
    while (!isDone.getAsBoolean()) {
      Verb verb = VERBS.get(turns++ % VERBS.size());
      String tag = "bulk-" + turns;
      List<String> jobs =
          client.send(workload.taggedRequest(tag)).stream().map(Receipt::job).toList();
      Thread.sleep(random.nextInt(MOST_MILLIS_BEFORE));
      order(verb, tag, jobs);
      Thread.sleep(MILLIS_AFTER);
    }
  }

  private void order(Verb verb, String tag, List<String> jobs) {
    Selection tagged =
        casaba.admin().select(JobFilter.newBuilder().setQueue(Rules.PLAIN).addTags(tag).build());
    long sent = System.nanoTime();
    Event.Tally tally;
    try {
      BulkResult result =
          switch (verb) {
            case CANCEL -> tagged.cancel();
            case MOVE -> tagged.move(Rules.SIDE);
            case RETRY -> tagged.retry();
            case DELETE -> tagged.delete();
            default -> throw new IllegalArgumentException(verb + " is not for many jobs");
          };
      tally = new Event.Tally(result.getChanged(), result.getSkipped());
    } catch (UnavailableException | OverloadedException e) {
      tally = null;
    }
    journal.write(new Event.BulkOrdered(verb, jobs, sent, System.nanoTime(), tally));
  }

  @Override
  public void close() throws IOException {
    casaba.close();
    client.close();
    journal.close();
  }
}
