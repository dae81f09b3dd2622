package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.BLOCKED;
import static dev.casaba.behaviour.Messages.READY;
import static dev.casaba.behaviour.Messages.after;
import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.counted;
import static dev.casaba.behaviour.Messages.delayed;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.keyed;
import static dev.casaba.behaviour.Messages.settings;
import static dev.casaba.behaviour.StepRequests.awaitJobs;
import static dev.casaba.behaviour.StepRequests.awaitSignal;
import static dev.casaba.behaviour.StepRequests.parkFor;
import static dev.casaba.behaviour.StepRequests.parkForJobs;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.casaba.model.Ids;
import dev.casaba.support.Invocation;
import dev.casaba.support.ManualClock;
import dev.casaba.support.StoreKind;
import dev.casaba.v1.AsyncResponse;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.GroupSpec;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code casaba check}, on a store that is being served and on one that is not. */
@ParameterizedClass(name = "{0}, served {1}")
@MethodSource("cases")
class CheckTest extends Node {
  @Parameter(0)
  StoreKind store;

  @Parameter(1)
  boolean served;

  @TempDir Path directory;
  private Database database;

  CheckTest() {
    super(new ManualClock());
  }

  static Stream<Arguments> cases() {
    return Stream.of(StoreKind.SQLITE, StoreKind.POSTGRES)
        .flatMap(store -> Stream.of(Arguments.of(store, true), Arguments.of(store, false)));
  }

  @BeforeEach
  void startServer() throws SQLException {
    assumeTrue(StoreKind.selected().anyMatch(store::equals));
    database = new Database(store, directory);
    boot(database.config);
    sweep();
  }

  @AfterEach
  void stopServer() throws SQLException {
    close();
    if (database != null) {
      database.close();
    }
  }

  private Invocation check(String... flags) {
    return Invocation.of(
        Map.of(),
        Stream.concat(Stream.of("check", "--store", database.address), Stream.of(flags)).toArray());
  }

  private void damage(String... statements) throws SQLException {
    if (!served) {
      close();
    }
    database.run(
        (database.isPostgres ? "SET search_path = casaba;" : "") + String.join(";", statements));
  }

  private void assertFoundAndRepaired(String... problems) {
    Invocation found = check();
    assertThat(found.exit()).isOne();
    assertThat(found.out()).contains(problems).contains("found " + problems.length + " problem");
    assertThat(check().out()).as("a second look").isEqualTo(found.out());

    assertThat(check("--repair").ok()).contains(problems).endsWith("The store is sound now.\n");

    assertThat(check().ok()).contains("found no problem");
    if (!served) {
      boot(database.config);
    }
    sweep();
  }

  private static String row(String id) {
    return " WHERE id = " + Ids.parse(id);
  }

  /** As a server of the first format left it after a step back of the clock. */
  private List<String> aStuckKey() throws SQLException {
    start(settings().setOrdered(true));
    List<String> ids = async(copies(3, keyed("k")));
    damage(
        "DELETE FROM jobs" + row(ids.get(0)),
        "UPDATE counts SET ready = ready - 1",
        "UPDATE jobs SET due_at = due_at + 3600000000, first_due_at = first_due_at + 3600000000");
    return ids.subList(1, 3);
  }

  @Test
  void aKeyWithWaitersAndNoHolder() throws SQLException {
    List<String> waiting = aStuckKey();

    assertFoundAndRepaired("the key 'k' of queue 'q' has jobs waiting and no holder");

    assertThat(worker(1).ackNext(2)).isEqualTo(waiting);
  }

  @Test
  void aParkedJobThatNothingWouldWake() throws SQLException {
    List<String> ids = async(copies(3, job()));
    var worker = worker(3);
    List<Delivery> deliveries = worker.take(3);
    worker.answer(deliveries.get(0), parkFor(record(deliveries.get(0), awaitSignal("lost"))));
    worker.answer(deliveries.get(1), parkFor(record(deliveries.get(1), awaitSignal("kept"))));
    ask(deliveries.get(2), awaitJobs(ids.subList(1, 2)));
    worker.answer(deliveries.get(2), parkForJobs());
    worker.leave();
    damage(
        "UPDATE job_steps SET state = 'TIMED_OUT' WHERE name = 'lost'",
        "UPDATE job_links SET awaited = 0");

    assertFoundAndRepaired(
        ids.get(0) + " in queue 'q' is parked", ids.get(2) + " in queue 'q' is parked");

    assertThat(states(ids)).containsExactly(READY, BLOCKED, READY);
  }

  @Test
  void aServerFreesStuckKeysWhenItStarts() throws SQLException {
    List<String> waiting = aStuckKey();

    close();
    boot(database.config);

    assertThat(worker(1).ackNext(2)).isEqualTo(waiting);
  }

  @Test
  void jobsInAQueueThatIsGone() throws SQLException {
    List<String> ids = async(copies(2, job()));
    damage("DELETE FROM queues");

    assertFoundAndRepaired("queue 'q' has unfinished jobs, but does not exist");

    assertThat(worker(1).ackNext(2)).isEqualTo(ids);
  }

  @Test
  void aJobThatCannotBeReadIsNamed() throws SQLException {
    String id = async(job());
    damage("UPDATE jobs SET options = '{'");

    check().failed(4, "job " + id + " is damaged");
  }

  /** A server of the first format counts the dependency again, and knows nothing of cascades. */
  @Test
  void aFailureThatAnOlderServerHasRetriedCancelsNoMoreDependants() throws SQLException {
    assumeTrue(store == StoreKind.POSTGRES);
    String parent = async(job());
    String dependant = async(after(parent));
    String failure =
        "{\"id\":1,\"root\":1,\"job\":%d,\"kind\":\"FAILED\"}".formatted(Ids.parse(parent));
    damage(
        "UPDATE jobs SET notes = replace(notes, '\"waitingOn\":1', '\"waitingOn\":2')"
            + row(dependant),
        "INSERT INTO cascades VALUES (1, 1, %d, 0, '%s')".formatted(Ids.parse(parent), failure),
        "UPDATE store_info SET cascades = 1");
    if (!served) {
      boot(database.config);
    }

    sweep();

    assertThat(worker(1).ackNext(2)).containsExactly(parent, dependant);
  }

  @Test
  void wrongCounts() throws SQLException {
    AsyncResponse group =
        submit(
            copies(2, job())
                .setGroup(GroupSpec.newBuilder().setSeal(true).setCallback(job("after"))));
    damage("UPDATE jobs SET state = 6, finished_at = due_at, result = args WHERE queue = 'q'");

    assertFoundAndRepaired(
        "queue 'q' counts 2 ready jobs, but has 0",
        "queue 'q' counts 0 succeeded jobs, but has 2",
        "group " + group.getGroupId() + " counts 2 unfinished jobs, but has 0");

    assertCounts(counted().setSucceeded(2));
    assertThat(state(group.getCallbackJobId())).isEqualTo(READY);
  }

  @Test
  void jobsThatNothingWouldMoveOn() throws SQLException {
    String dependant = async(after(async(job("parent"))));
    String delayed = async(delayed(5));
    String running = async(job("running"));
    var worker = worker("running", 1);
    worker.take(running);
    worker.cut();
    String named = async(job("names").setName("n"));
    damage(
        "DELETE FROM jobs WHERE queue IN ('parent', 'names')",
        "DELETE FROM counts WHERE queue IN ('parent', 'names')",
        "UPDATE jobs SET wake_at = NULL" + row(delayed),
        "DELETE FROM sessions");

    assertFoundAndRepaired(
        "job " + dependant + " in queue 'q' waits for 1 of its dependencies, but 0 are unfinished",
        "job " + delayed + " in queue 'q' is scheduled, but has no time at which to wake",
        "job " + running + " in queue 'running' is running on a worker that is gone",
        "the name 'n' in queue 'names' is kept for job " + named + ", which is gone");

    advance(ofSeconds(5));
    assertThat(states(List.of(dependant, delayed, running))).containsOnly(READY);
  }

  @Test
  void whatIsNoStoreIsRefusedAndNotCreated() {
    assumeTrue(served);
    Path nowhere = directory.resolve("nowhere");

    Invocation.of(
            Map.of(),
            "check",
            "--repair",
            "--store",
            database.isPostgres ? database.address : nowhere,
            "--schema",
            "nowhere")
        .failed(4, "there is no store");

    assertThat(nowhere).doesNotExist();
  }
}
