package dev.casaba.testing;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.casaba.client.Codec;
import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.JobQueue;
import dev.casaba.client.Task;
import dev.casaba.worker.Worker;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class JobQueryTest {
  record Address(String city, String postCode) {}

  record Mail(String to, double weight, List<Address> route) {}

  private static final Task<Mail, Void> SEND = Task.of("send", Mail.class, Void.class);
  private static final Task<Mail, Void> RESEND = Task.of("resend", Mail.class, Void.class);
  private static final Mail ADA = new Mail("ada", 2, List.of(new Address("London", "W1")));
  private static final Mail BOB = new Mail("bob", 3.5, List.of());
  private static final String ADA_JSON =
      "{\"to\":\"ada\",\"weight\":2.0,\"route\":[{\"city\":\"London\",\"postCode\":\"W1\"}]}";
  private static final String BOB_JSON = "{\"to\":\"bob\",\"weight\":3.5,\"route\":[]}";

  @AutoClose private final TestServer server = TestServer.start();
  private final JobQueue mail = server.queue("mail");
  private final JobQuery<Mail, Void> sent = server.jobs(SEND);

  @Test
  void matchesByASubsetOfTheArguments() {
    mail.async(SEND, BOB);
    Job<Void> ada = mail.async(SEND, ADA);

    assertThat(sent.withArgsContaining(Map.of("weight", 2)).assertEnqueued()).isEqualTo(ada);
    sent.withArgsContaining(Map.of("route", List.of(Map.of("city", "London")))).assertCount(1);
    sent.withArgsContaining(Map.of("to", "ada", "weight", 3.5)).assertNotEnqueued();
    sent.withArgsContaining(Map.of("weight", "2.0")).assertNotEnqueued();
    sent.withArgsContaining(Collections.singletonMap("cc", null)).assertNotEnqueued();
    assertThat(sent.withArgsContaining(Map.of("route", List.of())).args()).containsExactly(BOB);
    assertThat(sent.withArgs(ADA).in("mail").args()).containsExactly(ADA);
  }

  @Test
  void exactArgumentsAllowNoOtherField() {
    mail.async(
        Task.of("send", Object.class, Void.class),
        Map.of("route", List.of(), "weight", 3.5, "to", "bob", "cc", "eve"));

    assertThatThrownBy(() -> sent.withArgs(BOB).assertEnqueued())
        .hasMessageContaining("but args.cc is \"eve\", not absent.\n");
  }

  @Test
  void aMissPrintsTheNearestJobAndTheQueue() {
    String bob = mail.async(SEND, BOB).id();
    String ada = mail.async(SEND, ADA, JobOptions.none().delay(ofHours(1))).id();

    assertThatThrownBy(
            () ->
                sent.in("mail")
                    .withArgs(new Mail("ada", 2, List.of(new Address("Paris", "W1"))))
                    .assertEnqueued())
        .isInstanceOf(AssertionError.class)
        .hasMessage(
            """
            Expected a job of task 'send', in queue 'mail', with arguments %s, but found none.
            The nearest is job %s, but args.route[0].city is "London", not "Paris".
            Enqueued:
              %s  send %s in 'mail', ready
              %s  send %s in 'mail', scheduled for 2030-01-01T01:00:00Z""",
            ADA_JSON.replace("London", "Paris"), ada, bob, BOB_JSON, ada, ADA_JSON);
  }

  @Test
  void aNearMissMayBeInAnotherQueueAtAnotherTimeOrOfAnotherTask() {
    assertThatThrownBy(sent::assertEnqueued)
        .hasMessage("Expected a job of task 'send', but found none.\nNo job has been enqueued.");
    mail.async(SEND, BOB).cancel();

    assertThatThrownBy(() -> sent.in("post").dueAt(Instant.EPOCH).unfinished().assertEnqueued())
        .hasMessageContaining(
            "but it is in queue 'mail'; it was enqueued for 2030-01-01T00:00:00Z; its state is cancelled.");
    assertThatThrownBy(() -> server.jobs(RESEND).withArgs(BOB).assertEnqueued())
        .hasMessageContaining("but its task is 'send'.");
  }

  @Test
  void anUnwantedJobIsMarkedAndComesFirstInALongList() {
    mail.asyncAll(RESEND, Collections.nCopies(30, ADA));
    String bob = mail.async(SEND, BOB).id();

    assertThatThrownBy(sent::assertNotEnqueued)
        .hasMessageStartingWith(
            """
            Expected no job of task 'send', but found 1.
            Enqueued, with * on a match:
            * %s  send %s in 'mail', ready
            """,
            bob, BOB_JSON)
        .hasMessageEndingWith("\n  and 11 more");
    assertThatThrownBy(() -> sent.assertCount(2))
        .hasMessageStartingWith("Expected 2 jobs of task 'send', but found 1.");
  }

  @Test
  void aJobThatTheStoreHasForgottenWasStillEnqueued() {
    mail.async(SEND, ADA, JobOptions.none().stateless());
    server.client().admin().delete(mail.async(SEND, BOB).id());
    server.drain("mail", Worker.stateless().handle(SEND, letter -> null));
    server.advance(ofDays(30));

    assertThat(sent.args()).containsExactly(ADA, BOB);
    sent.unfinished().assertNotEnqueued();
  }

  @Test
  void largeAndBinaryArgumentsAreComparedWholeAndPrintedShort() {
    Task<byte[], Void> store = Task.of("store", Codec.bytes(), Codec.json(Void.class));
    var large = new Mail("\u009b" + "x".repeat(500_000), 1, List.of());
    mail.async(store, new byte[100]);
    mail.async(SEND, large);
    server.drain("mail", Worker.stateless().handle(SEND, letter -> null));

    sent.withArgs(large).assertEnqueued();
    server.jobs(store).withArgs(new byte[100]).assertEnqueued();
    assertThatThrownBy(() -> server.jobs(store).withArgs(new byte[] {10}).assertEnqueued())
        .hasMessageContaining("args is <100 bytes: " + "00".repeat(16) + "...>, not <1 bytes: 0a>")
        .hasMessageContaining("{\"to\":\"\\u009bxxx")
        .message()
        .hasSizeLessThan(1000);
  }

  @Test
  void theApplicationsMapperNamesTheFields() {
    var mapper = new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);
    Task<Address, Void> visit = Task.of("visit", Address.class, Void.class);
    try (var own = TestServer.builder().client(client -> client.mapper(mapper)).start()) {
      own.queue("q").async(visit, ADA.route().get(0));

      own.jobs(visit).withArgsContaining(Map.of("post_code", "W1")).assertEnqueued();
      assertThat(own.jobs(visit).args()).isEqualTo(ADA.route());
    }
  }
}
