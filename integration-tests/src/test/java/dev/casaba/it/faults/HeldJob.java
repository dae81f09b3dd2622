package dev.casaba.it.faults;

import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerListener;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;

/** A worker whose jobs wait to be let go, and a record of what befell it. */
final class HeldJob implements WorkerListener {
  final AtomicInteger runs = new AtomicInteger();
  final AtomicInteger connections = new AtomicInteger();
  final AtomicInteger disconnections = new AtomicInteger();
  private final Semaphore door = new Semaphore(0);

  /** Its jobs ignore interruption, and all give this result. */
  Worker<Void> worker(String result) {
    return Worker.stateless()
        .handle(
            FaultTest.ECHO,
            text -> {
              runs.incrementAndGet();
              door.acquireUninterruptibly();
              door.release();
              return result;
            })
        .listen(this);
  }

  void awaitRuns(int count) {
    eventually(() -> assertThat(runs).hasValue(count));
  }

  void letGo() {
    door.release();
  }

  @Override
  public void connected(String workerId) {
    connections.incrementAndGet();
  }

  @Override
  public void disconnected(Throwable cause) {
    disconnections.incrementAndGet();
  }
}
