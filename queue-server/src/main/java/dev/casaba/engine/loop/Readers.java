package dev.casaba.engine.loop;

import dev.casaba.model.Refusal;
import dev.casaba.store.Store;
import dev.casaba.store.Tables;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;

/** A few threads that read the store beside the commit loop, with a bounded line of callers. */
public final class Readers implements AutoCloseable {
  private static final int THREADS = 2;
  private static final int WAITING_LIMIT = 50_000;

  private final Store store;
  private final ExecutorService threads;

  public Readers(Store store, Scheduler scheduler, String name) {
    this.store = store;
    this.threads = scheduler.pool(name, THREADS, WAITING_LIMIT);
  }

  public <T> CompletableFuture<T> read(Function<Tables, T> reading) {
    var answer = new CompletableFuture<T>();
    try {
      threads.execute(() -> read(reading, answer));
    } catch (RejectedExecutionException e) {
      answer.completeExceptionally(
          threads.isShutdown()
              ? Refusal.shuttingDown()
              : Refusal.Reason.OVERLOADED.refusal(
                  "the server is overloaded, with %d reads waiting; back off and repeat",
                  WAITING_LIMIT));
    }
    return answer;
  }

  private <T> void read(Function<Tables, T> reading, CompletableFuture<T> answer) {
    try {
      answer.complete(store.read(reading));
    } catch (RuntimeException | VirtualMachineError e) {
      answer.completeExceptionally(e);
    }
  }

  @Override
  public void close() {
    Threads.stop(threads);
  }
}
