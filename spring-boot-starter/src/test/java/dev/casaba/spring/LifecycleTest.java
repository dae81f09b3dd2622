package dev.casaba.spring;

import static dev.casaba.spring.Applications.ECHO;
import static dev.casaba.spring.Applications.EMBEDDED;
import static dev.casaba.support.Waits.eventually;
import static dev.casaba.support.Waits.result;
import static dev.casaba.v1.Dispatcher.DISPATCHER_MOST_RECENTLY_USED;
import static dev.casaba.v1.JobState.JOB_STATE_READY;
import static dev.casaba.v1.JobState.JOB_STATE_RUNNING;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.casaba.client.Admin;
import dev.casaba.client.Casaba;
import dev.casaba.server.CasabaServer;
import dev.casaba.support.Certificates;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.Schedule;
import dev.casaba.v1.WorkerStatus;
import dev.casaba.worker.WorkerPool;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.actuate.health.Status;
import org.springframework.context.ApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;

class LifecycleTest {
  @RegisterExtension final Applications applications = new Applications();

  static class Digest {
    @JobHandler(
        task = "digest",
        queue = "mail",
        cron = "${when:0 0 7 * * *}",
        zone = "Europe/Lisbon")
    void send() {}
  }

  private static Health health(ApplicationContext context) {
    return context.getBean("casabaHealthIndicator", HealthIndicator.class).health();
  }

  @Test
  void settingsAndSchedulesAreStoredAndWhatOperatorsDidStays() {
    try (var server = CasabaServer.inMemory().listen("127.0.0.1:0").start()) {
      String at = "casaba.server=" + server.address();
      Admin admin =
          applications
              .start(
                  at,
                  Digest.class,
                  "casaba.queues.mail.max-attempts=5",
                  "casaba.queues.mail.max-running=3",
                  "casaba.queues.mail.backoff.base=2s",
                  "casaba.queues.mail.rate.starts=7",
                  "casaba.queues.mail.failed-retention.max-age=30d",
                  "casaba.queues.mail.dispatcher=most-recently-used",
                  "casaba.queues.mail.values.from=shop",
                  "casaba.queues.mail.dead-letter-queue=dead",
                  "casaba.queues.mail.slots=3",
                  "casaba.queues[a.b].ordered=true")
              .getBean(Casaba.class)
              .admin();
      eventually(
          () ->
              assertThat(admin.workers("mail"))
                  .extracting(WorkerStatus::getSlots)
                  .containsExactly(3));
      admin.pauseSchedule("digest");
      admin.stopQueue("a.b");

      var second =
          applications.start(
              at,
              Digest.class,
              "casaba.queues.mail.max-running=0",
              "casaba.queues[a.b].ordered=false",
              "casaba.worker.enabled=false");

      assertThat(admin.queue("mail").getSettings())
          .returns(5, QueueSettings::getMaxAttempts)
          .returns(0, QueueSettings::getMaxRunning)
          .returns(2L, settings -> settings.getBackoff().getBase().getSeconds())
          .returns(7, settings -> settings.getRate().getStarts())
          .returns(30 * 86_400L, settings -> settings.getFailedRetention().getMaxAge().getSeconds())
          .returns(DISPATCHER_MOST_RECENTLY_USED, QueueSettings::getDispatcher)
          .returns(Map.of("from", "shop"), QueueSettings::getValuesMap)
          .returns("dead", QueueSettings::getDeadLetterQueue);
      assertThat(admin.queue("a.b"))
          .returns(true, queue -> queue.getStopped())
          .returns(false, queue -> queue.getSettings().getOrdered());
      assertThat(admin.schedules())
          .singleElement()
          .returns("Europe/Lisbon", Schedule::getZone)
          .returns(true, Schedule::getPaused)
          .returns("mail", schedule -> schedule.getJob().getQueue());
      assertThat(second.getBean(CasabaWorkers.class).pool("mail")).isEmpty();
      applications.afterEach(null);
    }
  }

  @Test
  void aTypoOrABadValueStopsTheStart() {
    Map.of(
            "casaba.worker.slot=1",
            "casaba.worker.slot",
            "casaba.queues.q.max-attempts=-1",
            "casaba.queues.q is refused",
            "casaba.worker.slots=-1",
            "slots must be",
            "casaba.embedded.store=datasource",
            "HikariCP",
            "casaba.embedded.tokens.ops.roles=boss",
            "'boss'")
        .forEach(
            (property, complaint) ->
                assertThatThrownBy(
                        () -> applications.start(EMBEDDED, Applications.Echo.class, property))
                    .hasStackTraceContaining(complaint));
  }

  @Test
  void theApplicationStartsWhileTheServerIsAway() {
    String address = Applications.addressOfAStoppedServer();
    var context =
        applications.start(
            "casaba.server=" + address,
            Applications.Echo.class,
            "casaba.queues.default.max-attempts=4");
    assertThat(health(context).getStatus()).isEqualTo(Status.DOWN);

    try (var server = CasabaServer.inMemory().listen(address).start()) {
      eventually(
          () ->
              assertThat(health(context).toString()).contains("UP", "default=ready with 10 slots"));
      Casaba casaba = context.getBean(Casaba.class);
      assertThat(casaba.admin().queue("default").getSettings().getMaxAttempts()).isEqualTo(4);
      assertThat(result(casaba.async(ECHO.job("a")))).isEqualTo("a");
      context.close();
    }
  }

  @Test
  void aScheduleThatIsRefusedAfterTheStartShowsInTheHealthAndThePoolsStillStart() {
    String address = Applications.addressOfAStoppedServer();
    var context = applications.start("casaba.server=" + address, Digest.class, "when=never");

    try (var server = CasabaServer.inMemory().listen(address).start()) {
      eventually(
          () ->
              assertThat(health(context).toString()).contains("DOWN", "Digest.send", "mail=ready"));
      context.close();
    }
  }

  @Test
  void aPoolThatItsServerRefusesShowsInTheHealth() {
    String secret = "the-secret-of-a-client";
    String[] tokens = {
      "casaba.embedded.tokens.app.secret=" + secret, "casaba.embedded.tokens.app.roles=client"
    };
    var context =
        applications.start(
            EMBEDDED, Applications.Echo.class, tokens[0], tokens[1], "casaba.token=" + secret);

    eventually(
        () ->
            assertThat(health(context).toString())
                .contains("DOWN", "default=stopped")
                .doesNotContain(secret));
    assertThatThrownBy(
            () ->
                applications.start(
                    EMBEDDED, Digest.class, tokens[0], tokens[1], "casaba.token=" + secret))
        .hasStackTraceContaining("casaba.declare=false");
    assertThat(
            result(
                applications
                    .start(EMBEDDED, Applications.Echo.class, tokens[0], tokens[1])
                    .getBean(Casaba.class)
                    .async(ECHO.job("a"))))
        .as("with a token of its own making")
        .isEqualTo("a");
  }

  static class Slow implements SmartLifecycle, ApplicationRunner {
    final List<String> events = new CopyOnWriteArrayList<>();
    final CountDownLatch begun = new CountDownLatch(1);
    @Autowired Casaba casaba;
    @Autowired ObjectProvider<CasabaWorkers> workers;

    @Override
    public void run(ApplicationArguments arguments) {
      casaba.async(ECHO.job("a"));
      events.add("pool before ready: " + workers.getObject().pool("default").isPresent());
    }

    @JobHandler(task = "echo")
    void work() {
      WorkerPool pool = workers.getObject().pool("default").orElseThrow();
      begun.countDown();
      eventually(() -> assertThat(pool.slots()).isZero());
      events.add("job ended, and enqueued " + casaba.async(ECHO.job("b")).get().getTask());
    }

    @Override
    public void start() {}

    @Override
    public void stop() {
      events.add("others stop");
    }

    @Override
    public boolean isRunning() {
      return true;
    }

    @Override
    public int getPhase() {
      return DEFAULT_PHASE - 1;
    }
  }

  @Test
  void poolsStartLastAndStopFirst() throws InterruptedException {
    var context = applications.start(EMBEDDED, Slow.class);
    Slow slow = context.getBean(Slow.class);
    slow.begun.await();

    context.close();

    assertThat(slow.events)
        .containsExactly("pool before ready: false", "job ended, and enqueued echo", "others stop");
  }

  static class Endless {
    @JobHandler(task = "echo")
    void work() throws InterruptedException {
      new CountDownLatch(1).await();
    }
  }

  @Test
  void aJobThatOutlastsTheShutdownPhaseIsHandedBackWithinIt() {
    try (var server = CasabaServer.inMemory().listen("127.0.0.1:0").start();
        var casaba = Casaba.connect(server.address())) {
      var context =
          applications.start(
              "casaba.server=" + server.address(), Endless.class, "casaba.worker.shutdown-grace=0");
      var job = casaba.async(ECHO.job("a"));
      eventually(() -> assertThat(job.get().getState()).isEqualTo(JOB_STATE_RUNNING));

      context.close();

      assertThat(job.get())
          .returns(JOB_STATE_READY, stored -> stored.getState())
          .returns(0, stored -> stored.getAttempts())
          .returns(0, stored -> stored.getLosses());
    }
  }

  @Test
  void poolsComeBackWhenAStoppedContextIsStarted() {
    var context = applications.start(EMBEDDED, Applications.Echo.class);
    context.stop();
    assertThat(context.getBean(CasabaWorkers.class).pool("default")).isEmpty();

    context.start();

    assertThat(result(context.getBean(Casaba.class).async(ECHO.job("a")))).isEqualTo("a");
  }

  static class Own {
    @Bean
    Casaba mine(Casaba.Builder client) {
      return client.interceptor(job -> job.addTags("mine")).build();
    }

    @Bean
    CasabaBuilderCustomizer client() {
      return client -> client.interceptor(job -> job.addTags("customized"));
    }

    @Bean
    CasabaServerCustomizer server() {
      return server -> server.maxPayloadBytes(1024);
    }
  }

  @Test
  void theApplicationsOwnBeansAreUsed() {
    Casaba casaba = applications.start(EMBEDDED, Own.class).getBean(Casaba.class);

    assertThat(casaba.async(ECHO.job("a")).get().getTagsList())
        .containsExactly("customized", "mine");
    assertThatThrownBy(() -> casaba.async(ECHO.job("a".repeat(1024)))).hasMessageContaining("1024");
    assertThat(applications.start("casaba.enabled=false").getBeansOfType(Casaba.class)).isEmpty();
  }

  @Test
  void theEmbeddedServerKeepsJobsInADirectoryAndServesItsDashboard(@TempDir Path directory)
      throws IOException {
    String store = "casaba.embedded.store=" + directory;
    var first = applications.start(store, "casaba.embedded.web=127.0.0.1:0");
    String id = first.getBean(Casaba.class).async(ECHO.job("kept")).id();
    try (var page =
        first
            .getBean(CasabaServer.class)
            .webUrl()
            .orElseThrow()
            .resolve("/job?id=" + id)
            .toURL()
            .openStream()) {
      assertThat(new String(page.readAllBytes(), UTF_8)).contains("kept");
    }
    first.close();

    var second = applications.start(store, Applications.Echo.class);

    assertThat(result(second.getBean(Casaba.class).job(id, ECHO))).isEqualTo("kept");
    second.close();
  }

  @Test
  void mutualTlsComesFromABundle(@TempDir Path directory) throws Exception {
    Path pem = Certificates.selfSigned(directory, "server", "EC");
    String bundle = "spring.ssl.bundle.pem.jobs.";

    var context =
        applications.start(
            EMBEDDED,
            Applications.Echo.class,
            "casaba.embedded.tls.certificate=" + pem,
            "casaba.embedded.tls.key=" + pem,
            "casaba.embedded.tls.client-ca=" + pem,
            bundle + "truststore.certificate=file:" + pem,
            bundle + "keystore.certificate=file:" + pem,
            bundle + "keystore.private-key=file:" + pem,
            "casaba.ssl.bundle=jobs");

    assertThat(result(context.getBean(Casaba.class).async(ECHO.job("a")))).isEqualTo("a");
  }

  static class Threaded {
    @JobHandler(task = "echo")
    String thread() {
      return Thread.currentThread().toString();
    }
  }

  @Test
  void slotsAreVirtualThreadsIfAskedForAndIfJavaHasThem() {
    Casaba casaba =
        applications
            .start(EMBEDDED, Threaded.class, "spring.threads.virtual.enabled=true")
            .getBean(Casaba.class);

    assertThat(result(casaba.async(ECHO.job(""))))
        .startsWith(Runtime.version().feature() >= 21 ? "VirtualThread" : "Thread");
  }
}
