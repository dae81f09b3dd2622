package dev.casaba.server;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.casaba.client.Casaba;
import dev.casaba.client.JobOptions;
import dev.casaba.client.Outcome;
import dev.casaba.client.Task;
import dev.casaba.worker.PoolOptions;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class DispatcherTest {
  private static final Task<Void, String> WHERE = Task.of("where", Void.class, String.class);

  private final AtomicReference<Dispatcher> dispatcher = new AtomicReference<>();
  private final CasabaServer server =
      CasabaServer.inMemory()
          .listen("127.0.0.1:0")
          .dispatcher((job, candidates) -> dispatcher.get().pick(job, candidates))
          .start();
  private final Casaba casaba = Casaba.connect(server.address());
  private final List<WorkerPool> pools = new ArrayList<>();
  private final Logger logger = (Logger) LoggerFactory.getLogger(Dispatcher.class);
  private final ListAppender<ILoggingEvent> log = new ListAppender<>();

  @BeforeEach
  void start() {
    log.start();
    logger.addAppender(log);
    logger.setLevel(Level.WARN);
    logger.setAdditive(false);
    for (String host : List.of("north", "south")) {
      var worker = Worker.stateless().handle(WHERE, none -> host);
      pools.add(
          WorkerPool.start(
              casaba.queue("q"),
              worker,
              PoolOptions.defaults().slots(1).host(host).name(host + "ern")));
    }
    eventually(
        () ->
            assertThat(casaba.admin().workers())
                .filteredOn(worker -> worker.getIdle() == 1)
                .hasSize(2));
  }

  @AfterEach
  void stop() {
    pools.forEach(WorkerPool::close);
    casaba.close();
    server.close();
    logger.detachAppender(log);
  }

  @Test
  void seesTheJobAndTheWorkersAndIsObeyed() {
    var seen = new CopyOnWriteArrayList<String>();
    dispatcher.set(
        (job, candidates) -> {
          Dispatcher.Candidate south =
              candidates.stream()
                  .filter(worker -> worker.host().equals("south"))
                  .findAny()
                  .orElseThrow();
          seen.add(
              List.of(
                      job.id(),
                      job.queue(),
                      job.task(),
                      job.priority(),
                      job.key(),
                      job.tags(),
                      job.metadata(),
                      south.id(),
                      south.name(),
                      south.room(),
                      south.lastTurn())
                  .toString());
          return south;
        });

    Outcome<String> first =
        call(JobOptions.none().priority(2).key("k").tags("t").metadata("a", "b"));
    Outcome<String> second = call(JobOptions.none());

    assertThat(List.of(first, second)).map(Outcome::orElseThrow).containsOnly("south");
    String south =
        casaba
            .admin()
            .workers()
            .filter(worker -> worker.getHost().equals("south"))
            .findAny()
            .orElseThrow()
            .getId();
    assertThat(seen)
        .containsExactly(
            "["
                + first.jobId()
                + ", q, where, 2, Optional[k], [t], {a=b}, "
                + south
                + ", southern, 1, 0]",
            "["
                + second.jobId()
                + ", q, where, 5, Optional.empty, [], {}, "
                + south
                + ", southern, 1, 1]");
    assertThat(log.list).isEmpty();
  }

  @Test
  void aFaultyOneLeavesJobsToRoundRobinAndIsLoggedOnce() {
    var stale = new AtomicReference<Dispatcher.Candidate>();
    List<Dispatcher> faults =
        List.of(
            (job, candidates) -> {
              stale.set(candidates.get(0));
              return null;
            },
            (job, candidates) -> stale.get(),
            (job, candidates) -> candidates.remove(0),
            (job, candidates) -> {
              throw new StackOverflowError();
            });

    var hosts = new ArrayList<String>();
    for (Dispatcher faulty : faults) {
      dispatcher.set(faulty);
      hosts.add(call(JobOptions.none()).orElseThrow());
    }

    assertThat(hosts).containsExactlyInAnyOrder("north", "south", "north", "south");
    assertThat(log.list)
        .map(line -> line.getThrowableProxy().getMessage())
        .containsExactly("expected one of this call's candidates, got null");
  }

  private Outcome<String> call(JobOptions options) {
    return casaba.call(WHERE.job(null).in("q").with(options), PATIENCE);
  }
}
