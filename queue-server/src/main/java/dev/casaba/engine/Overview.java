package dev.casaba.engine;

import dev.casaba.engine.batch.Batch;
import dev.casaba.engine.loop.CommitLoop;
import dev.casaba.engine.loop.Readers;
import dev.casaba.model.Caller;
import dev.casaba.model.Ids;
import dev.casaba.model.Member;
import dev.casaba.model.News;
import dev.casaba.model.Queue;
import dev.casaba.model.Refusal;
import dev.casaba.model.Session;
import dev.casaba.model.Text;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The cluster as operators see it, and their word to its workers. */
public final class Overview {
  /** Queues, and the servers that serve them. */
  public record Status(Page<QueueStatus> queues, List<Member> servers) {}

  private final CommitLoop loop;
  private final Readers readers;

  Overview(CommitLoop loop, Readers readers) {
    this.loop = loop;
    this.readers = readers;
  }

  /** Of one queue or, with null, of a page of all. */
  public CompletableFuture<Status> status(
      Caller caller, @Nullable String queue, String cursor, int size) {
    if (queue != null) {
      caller.requireAccess(queue);
    }
    return readers.read(
        tables -> {
          Instant now = tables.now();
          Page<Queue> queues =
              queue != null
                  ? new Page<>(List.of(tables.queues().require(queue)), Queue::name, "")
                  : Page.byName(
                      tables.queues()::after,
                      cursor,
                      size,
                      Queue::name,
                      each -> caller.mayUse(each.name()));
          List<QueueStatus> statuses =
              queues.items().stream().map(each -> QueueStatus.of(tables, each, now)).toList();
          return new Status(
              new Page<>(statuses, status -> status.queue().name(), queues.next()),
              tables.servers().all());
        });
  }

  /** Of one queue or, with null, of all. */
  public CompletableFuture<Page<WorkerView>> workers(
      Caller caller, @Nullable String queue, String cursor, int size) {
    if (queue != null) {
      caller.requireAccess(queue);
    }
    long after = Page.idAt(cursor, Ids.NONE);
    return readers.read(
        tables -> {
          if (queue != null) {
            tables.queues().require(queue);
          }
          Page<Session> sessions =
              Page.of(
                  tables.sessions().after(queue, after, size),
                  size,
                  session -> Ids.format(session.id()),
                  session -> caller.mayUse(session.queue()));
          return new Page<>(
              WorkerView.of(tables, sessions.items()),
              view -> Ids.format(view.session().id()),
              sessions.next());
        });
  }

  /**
   * Asks one connected worker to resize or, with null, to reinitialize.
   *
   * @return how many were asked
   */
  public CompletableFuture<Integer> instructWorker(
      Caller caller, String id, @Nullable Integer slots) {
    return loop.submit(
        batch -> {
          Session session = batch.tables().sessions().find(Ids.parse(id));
          if (session == null || session.server() == Ids.NONE || !caller.mayUse(session.queue())) {
            throw Refusal.Reason.WORKER_NOT_FOUND.refusal(
                "there is no connected worker %s", Text.quote(id));
          }
          return instruct(batch, List.of(session), slots);
        });
  }

  /** As {@link #instructWorker}, for every connected worker of a queue. */
  public CompletableFuture<Integer> instructWorkersOf(
      Caller caller, String queue, @Nullable Integer slots) {
    caller.requireAccess(queue);
    return loop.submit(
        batch -> {
          batch.queues().require(queue);
          return instruct(
              batch, batch.tables().sessions().after(queue, Ids.NONE, Integer.MAX_VALUE), slots);
        });
  }

  private static int instruct(Batch batch, List<Session> sessions, @Nullable Integer slots) {
    List<Session> connected =
        sessions.stream().filter(session -> session.server() != Ids.NONE).toList();
    connected.forEach(
        session -> batch.news().instructions().add(new News.Instruction(session.id(), slots)));
    return connected.size();
  }
}
