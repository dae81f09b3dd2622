package dev.casaba.spring.test;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.casaba.client.Casaba;
import dev.casaba.client.Task;
import dev.casaba.spring.CasabaAutoConfiguration;
import dev.casaba.spring.CasabaWorkers;
import dev.casaba.spring.JobHandler;
import dev.casaba.support.Postgres;
import dev.casaba.testing.RunOutcome;
import dev.casaba.testing.TestServer;
import dev.casaba.worker.JobContext;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

@CasabaTest(
    properties = {
      "casaba.queues.mail.max-attempts=2",
      "casaba.embedded.store=postgresql://nowhere.invalid/unused"
    })
class CasabaTestTest {
  private static final Task<String, String> SEND =
      Task.of("send", String.class, String.class).withQueue("mail");

  @Autowired Casaba casaba;

  @SpringBootConfiguration
  @ImportAutoConfiguration(CasabaAutoConfiguration.class)
  static class Application {
    final AtomicInteger digests = new AtomicInteger();

    @Bean
    ApplicationRunner enqueuesAtTheStart(Casaba casaba) {
      return arguments -> casaba.async(SEND.job("at the start"));
    }

    @Bean
    HikariDataSource database() {
      var database = new HikariDataSource();
      database.setJdbcUrl("jdbc:" + Postgres.url().replace("postgres@", ""));
      database.setUsername("postgres");
      return database;
    }

    @JobHandler(task = "send", queue = "mail")
    String send(JobContext<String> job) {
      if (job.attempt() == 1) {
        throw job.fail("not yet");
      }
      return job.args();
    }

    @JobHandler(task = "digest", queue = "mail", cron = "@daily")
    void digest() {
      digests.incrementAndGet();
    }
  }

  @RepeatedTest(2)
  void eachTestHasAnEmptyServerWithTheSettingsSchedulesAndHandlers(TestServer server) {
    server.jobs(SEND).assertNotEnqueued();

    var job = casaba.async(SEND.job("a"));
    assertThat(job.get().getAttempts()).isOne();
    server.advance(Duration.ofMinutes(1));

    assertThat(job.yield().orElseThrow()).isEqualTo("a");
    server.advance(Duration.ofDays(1));
    server.jobs(Task.raw("digest")).assertCount(1);
  }

  @Nested
  @CasabaTest(properties = "casaba.test.use-data-source=true")
  class InlineOnPostgres {
    @Test
    void aJobHasRunWhenItsCommitReturns(
        @Autowired Casaba casaba,
        @Autowired HikariDataSource database,
        @Autowired Application application) {
      application.digests.set(0);
      for (int job = 1; job <= 20; job++) {
        new TransactionTemplate(new JdbcTransactionManager(database))
            .executeWithoutResult(status -> casaba.async(Task.raw("digest").job(null).in("mail")));

        assertThat(application.digests).hasValue(job);
      }
    }
  }

  @Nested
  @CasabaTest(inline = false, properties = "casaba.test.use-data-source=true")
  class ByHandOnPostgres {
    @RepeatedTest(2)
    void aJobJoinsTheTransactionAndRunsWhenDrained(
        TestServer server,
        @Autowired Casaba casaba,
        @Autowired CasabaWorkers workers,
        @Autowired HikariDataSource database) {
      String id =
          new TransactionTemplate(new JdbcTransactionManager(database))
              .execute(status -> casaba.async(SEND.job("a")).id());

      assertThat(server.jobs(SEND).assertEnqueued().id()).isEqualTo(id);
      assertThat(server.drain("mail", workers.worker("mail")).counts())
          .containsOnlyKeys(RunOutcome.FAILED);
    }
  }
}
