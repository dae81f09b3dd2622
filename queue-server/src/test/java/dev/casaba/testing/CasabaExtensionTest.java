package dev.casaba.testing;

import static dev.casaba.support.Waits.eventually;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.casaba.client.NotFoundException;
import dev.casaba.client.Task;
import dev.casaba.worker.Worker;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;

class CasabaExtensionTest {
  private static final Task<Void, Void> NOTHING = Task.of("nothing", Void.class, Void.class);
  private static final List<TestServer> given = new ArrayList<>();

  @ExtendWith(CasabaExtension.class)
  static class OneEach {
    @BeforeEach
    void before(TestServer server) {
      given.add(server);
      server.queue("q").async(NOTHING, null);
    }

    @RepeatedTest(2)
    void test(TestServer server) {
      server.jobs(NOTHING).assertCount(1);
    }

    @AfterEach
    void after(TestServer server) {
      server.jobs(NOTHING).assertCount(1);
    }
  }

  static class Shared {
    @RegisterExtension
    static final CasabaExtension casaba =
        new CasabaExtension(
            TestServer.builder()
                .startTime(Instant.parse("2001-02-03T04:05:06Z"))
                .strictQueues(true));

    @BeforeAll
    static void before(TestServer server) {
      given.add(server);
    }

    @RepeatedTest(2)
    void test(TestServer server) {
      assertThat(given).containsExactly(server);
      assertThat(server.clock().instant()).isEqualTo("2001-02-03T04:05:06Z");
      assertThatThrownBy(() -> server.queue("q").async(NOTHING, null))
          .isInstanceOf(NotFoundException.class);
    }
  }

  @ExtendWith(CasabaExtension.class)
  record InConstructor(TestServer server) {
    @Test
    void test() {
      given.add(server);
    }
  }

  @ExtendWith(CasabaExtension.class)
  static class LeavesWorkRunning {
    @Test
    void test(TestServer server) throws InterruptedException {
      var began = new CountDownLatch(1);
      server.runInline("inline", Worker.stateless().handle(NOTHING, none -> null));
      server.startPool(
          "pool",
          Worker.stateless()
              .handle(
                  NOTHING,
                  none -> {
                    began.countDown();
                    new CountDownLatch(1).await();
                    return null;
                  }));
      server.queue("inline").async(NOTHING, null);
      server.queue("pool").async(NOTHING, null);
      began.await();
      throw new AssertionError("as planned");
    }
  }

  @BeforeEach
  void forget() {
    given.clear();
  }

  @Test
  void eachTestGetsAServerOfItsOwn() {
    assertThat(failuresOf(OneEach.class)).isEmpty();
    assertThat(given)
        .hasSize(2)
        .doesNotHaveDuplicates()
        .allSatisfy(CasabaExtensionTest::assertClosed);
  }

  @Test
  void aServerFromBeforeAllLastsForTheClass() {
    assertThat(failuresOf(Shared.class)).isEmpty();
    assertThat(given).singleElement().satisfies(CasabaExtensionTest::assertClosed);
  }

  @Test
  void aConstructorIsToldWhereToAsk() {
    assertThat(failuresOf(InConstructor.class))
        .singleElement()
        .asString()
        .endsWith("take it in a @BeforeEach method or in the test");
  }

  @Test
  void aFailedTestLeavesNoThreadBehind() {
    Set<Thread> before = Thread.getAllStackTraces().keySet();

    assertThat(failuresOf(LeavesWorkRunning.class))
        .map(Throwable::getMessage)
        .containsExactly("as planned");

    // The client SDK and the JDK keep idle daemons that every client of the JVM shares.
    eventually(
        () ->
            assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> !before.contains(thread))
                .map(Thread::getName)
                .allMatch(
                    name ->
                        name.matches(
                            "casaba-client|CompletableFutureDelayScheduler|ForkJoinPool.*|grpc-.*")));
  }

  private static List<Throwable> failuresOf(Class<?> tests) {
    var results = EngineTestKit.engine("junit-jupiter").selectors(selectClass(tests)).execute();
    assertThat(results.testEvents().started().count()).isPositive();
    return results.allEvents().failed().stream()
        .map(event -> event.getRequiredPayload(TestExecutionResult.class).getThrowable())
        .flatMap(Optional::stream)
        .toList();
  }

  private static void assertClosed(TestServer server) {
    assertThatThrownBy(() -> server.advance(ofSeconds(1))).hasMessage("the test server is closed");
  }
}
