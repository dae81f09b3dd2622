package dev.casaba.examples;

import static dev.casaba.testing.RunOutcome.SUCCEEDED;
import static java.time.Duration.ofDays;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.casaba.client.Casaba;
import dev.casaba.client.JobOptions;
import dev.casaba.client.JobQueue;
import dev.casaba.client.Task;
import dev.casaba.testing.CasabaExtension;
import dev.casaba.testing.Handled;
import dev.casaba.testing.TestJob;
import dev.casaba.testing.TestServer;
import dev.casaba.worker.Answer;
import dev.casaba.worker.Worker;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The examples of docs/testing.md. */
@ExtendWith(CasabaExtension.class)
class TestKitTest {
  @Test
  void aSignupSendsAWelcome(TestServer server) {
    new Signups(server.client()).register("ada@example.com");

    server.jobs(SEND).withArgsContaining(Map.of("template", "welcome")).assertEnqueued();
    assertThat(server.drain("mail", mailer).counts()).isEqualTo(Map.of(SUCCEEDED, 1));
  }

  @Test
  void tipsFollowAfterThreeDays(TestServer server) {
    server.runInline("mail", mailer);

    new Signups(server.client()).register("ada@example.com");
    assertThat(sent).containsExactly("welcome");
    server.advance(ofDays(3));
    assertThat(sent).containsExactly("welcome", "tips");
  }

  @Test
  void aBadAddressIsNotRetried() {
    Handled<Void> run = TestJob.of(SEND, new Mail("nobody", "welcome")).attempt(2).run(mailer);

    assertThat(run.answer()).isEqualTo(Answer.GIVE_UP);
    assertThat(run.message()).contains("not an address");
  }

  @Test
  void theFailureInTheDocsIsTheRealOne(TestServer server) {
    new Signups(server.client()).register("ada@example.com");

    var typo = server.jobs(SEND).withArgsContaining(Map.of("template", "welcom"));
    String message = catchThrowable(typo::assertEnqueued).getMessage();

    String welcome = server.jobs(SEND).assertEnqueued().id();
    String tips =
        server.jobs(SEND).withArgsContaining(Map.of("template", "tips")).assertEnqueued().id();
    assertThat(Path.of("../docs/testing.md"))
        .content()
        .contains(message.replace(welcome, "JOB1").replace(tips, "JOB2"));
  }

  record Mail(String to, String template) {}

  record Signups(Casaba casaba) {
    void register(String address) {
      JobQueue mail = casaba.queue("mail");
      mail.async(SEND, new Mail(address, "welcome"));
      mail.async(SEND, new Mail(address, "tips"), JobOptions.none().delay(ofDays(3)));
    }
  }

  private static final Task<Mail, Void> SEND = Task.of("send", Mail.class, Void.class);

  private final List<String> sent = new CopyOnWriteArrayList<>();
  private final Worker<Void> mailer =
      Worker.stateless()
          .handleJob(
              SEND,
              job -> {
                if (!job.args().to().contains("@")) {
                  throw job.giveUp("not an address");
                }
                sent.add(job.args().template());
                return null;
              });
}
