package dev.casaba.engine.workers;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.engine.batch.Batch;
import dev.casaba.engine.batch.Budget;
import dev.casaba.engine.batch.KnownQueues;
import dev.casaba.engine.batch.Needs;
import dev.casaba.engine.batch.Policy;
import dev.casaba.engine.batch.StoreClock;
import dev.casaba.model.Ids;
import dev.casaba.model.JobState;
import dev.casaba.model.Payload;
import dev.casaba.model.Session;
import dev.casaba.model.Token;
import dev.casaba.model.Verdict;
import dev.casaba.store.sqlite.CountingTransaction;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ReportCommandTest {
  private static final long SECRET = 7;
  private static final String RUNNING_JOBS =
      """
      WITH RECURSIVE ids (id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM ids WHERE id < %d)
      INSERT INTO jobs (id, revision, queue, state, permit, attempts, runs, losses, worker, secret,
        first_due_at, due_at, enqueued_at, task, priority, args)
      SELECT id, 1, 'work', 4, 0, 1, 1, 0, 1, %d, 0, 0, 0, 'task', 5, CAST('j0' AS blob) FROM ids;
      """;

  @Test
  void resultsWithoutCopiesTakeAsManyQueriesAsOne() throws Exception {
    assertThat(queriesToAck(200)).isEqualTo(queriesToAck(1));
  }

  private static int queriesToAck(int jobs) throws Exception {
    List<Report.Result> acks =
        LongStream.rangeClosed(1, jobs)
            .mapToObj(
                id -> new Report.Result(new Token(id, SECRET), new Verdict.Ack(Payload.NULL), null))
            .toList();
    try (var transaction = new CountingTransaction(RUNNING_JOBS.formatted(jobs, SECRET))) {
      var session =
          new Session(
              new Token(1, 1),
              1,
              "work",
              "",
              "",
              transaction.now(),
              1,
              null,
              Session.Slots.NONE,
              false);
      var policy =
          new Policy(
              ofSeconds(10), ofSeconds(5), ofMinutes(10), false, null, Budget.USUAL_SHARE, true);
      var batch =
          new Batch(
              transaction,
              new Needs(new KnownQueues(true)),
              new Ids(0, 0),
              policy,
              new StoreClock(true),
              new Batch.Timing(0, () -> 0, () -> 0, Budget.USUAL_SHARE));
      var report = new Report(null, acks, Map.of(), List.of(), List.of(), null, 0);

      new ReportCommand(session, report, List.of()).apply(batch);

      assertThat(batch.counts().of("work").of(JobState.SUCCEEDED)).isEqualTo(jobs);
      return transaction.queries();
    }
  }
}
