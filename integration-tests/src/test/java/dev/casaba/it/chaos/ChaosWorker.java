package dev.casaba.it.chaos;

import static java.time.Duration.ofMillis;

import dev.casaba.client.Casaba;
import dev.casaba.it.chaos.Event.Ending;
import dev.casaba.worker.Answer;
import dev.casaba.worker.JobContext;
import dev.casaba.worker.PoolOptions;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerListener;
import dev.casaba.worker.WorkerPool;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** A worker JVM with a pool for each queue. It takes its journal's directory, name and servers. */
public final class ChaosWorker implements WorkerListener {
  static final String READY = "Working";

  private static final Duration TICK = ofMillis(25);
  private static final Duration PAUSE = ofMillis(150);

  private final Journal journal;
  private final String name;
  private final String queue;

  private ChaosWorker(Journal journal, String name, String queue) {
    this.journal = journal;
    this.name = name;
    this.queue = queue;
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    String name = args[1];
    var journal = new Journal(Path.of(args[0]), name);
    var casaba = Casaba.connect(args[2]);
    for (String queue : Rules.QUEUES) {
      var pool = new ChaosWorker(journal, name, queue);
      WorkerPool.start(
          casaba.queue(queue),
          Worker.stateless().handleJob(Plan.TASK, pool::handle).listen(pool),
          PoolOptions.defaults()
              .name(name)
              .slots(queue.equals(Rules.PLAIN) ? 4 : 16)
              .prefetch(queue.equals(Rules.PLAIN) ? 500 : 0)
              .shutdownGrace(ofMillis(500)));
    }
    WorkerPool.start(
        casaba.queue(Flows.QUEUE),
        Flows.worker(journal),
        PoolOptions.defaults().name(name).shutdownGrace(ofMillis(500)));
    System.out.println(READY);
    notePauses(journal, name);
  }

  private static void notePauses(Journal journal, String name) throws InterruptedException {
    for (long last = System.nanoTime(); ; ) {
      Thread.sleep(TICK.toMillis());
      long now = System.nanoTime();
      if (now - last > PAUSE.toNanos()) {
        journal.write(new Event.Paused(name, last, now));
      }
      last = now;
    }
  }

  private String handle(JobContext<Plan.Input> job) throws InterruptedException {
    Plan.Args args = job.args().args();
    journal.write(
        new Event.Began(
            name, queue, job.id(), args.serial(), job.run(), job.attempt(), System.nanoTime()));
    if (args.millis() > 0) {
      Thread.sleep(args.millis());
    }
    String word = job.args().equals(Plan.Input.of(args)) ? args.word(job.run()) : "damaged";
    String result = Padding.add(word, args.bytes());
    return switch (args.script()) {
      case SUCCEED -> result;
      case FAIL_ALWAYS -> throw job.fail(word);
      case FAIL_ONCE -> {
        if (job.attempt() == 1) {
          throw job.fail(word);
        }
        yield result;
      }
      case RELEASE_ONCE, SNOOZE_ONCE -> {
        if (job.run() == 1) {
          throw args.script() == Plan.Script.RELEASE_ONCE ? job.release() : job.snooze(TICK);
        }
        yield result;
      }
    };
  }

  @Override
  public void jobEnded(JobContext<?> job, Answer answer, Duration took) {
    Ending ending =
        switch (answer) {
          case ACK -> Ending.ACKED;
          case RELEASE -> job.isCancelled() ? Ending.INTERRUPTED : Ending.HANDED_BACK;
          case SNOOZE -> Ending.HANDED_BACK;
          default -> Ending.FAILED;
        };
    journal.write(new Event.Ended(name, job.id(), job.run(), ending, System.nanoTime()));
  }

  @Override
  public void connected(String workerId) {
    journal.write(new Event.Connected(name, queue, workerId, System.nanoTime()));
  }

  @Override
  public void disconnected(Throwable cause) {
    journal.write(new Event.Disconnected(name, queue, System.nanoTime()));
    if (String.valueOf(cause.getMessage()).contains("silent for its lease")) {
      journal.write(new Event.TakenForDead(name, queue, System.nanoTime()));
    }
  }
}
