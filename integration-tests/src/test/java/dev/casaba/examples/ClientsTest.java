package dev.casaba.examples;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Admin;
import dev.casaba.client.Casaba;
import dev.casaba.client.Codec;
import dev.casaba.client.Job;
import dev.casaba.client.Notice;
import dev.casaba.client.Outcome;
import dev.casaba.client.Task;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.QueueSettings;
import dev.casaba.worker.Worker;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The examples of docs/clients.md. */
class ClientsTest extends Example {
  record Thumb(String url) {}

  record Resize(String url, int width) {}

  static final Task<Resize, Thumb> RESIZE = Task.of("resize", Resize.class, Thumb.class);

  @Test
  void yieldsAResult() {
    work(
        "images", 1, Worker.stateless().handle(RESIZE, order -> new Thumb("small " + order.url())));
    String address = address();
    List<Thumb> gallery = new ArrayList<>();

    try (var casaba = Casaba.connect(address)) {
      Job<Thumb> job = casaba.queue("images").async(RESIZE, new Resize("cat.png", 64));
      if (job.yield(ofSeconds(30)) instanceof Outcome.Succeeded<Thumb> done) {
        gallery.add(done.value());
      }
    }

    assertThat(gallery).containsExactly(new Thumb("small cat.png"));
  }

  @Test
  void hearsAChannel() {
    Set<String> cache = new HashSet<>(Set.of("users", "orders"));

    try (var notices = casaba.listen(Codec.json(String.class), "cache")) {
      casaba.notify("cache", Codec.json(String.class), "users");
      if (notices.next(ofSeconds(30)).orElseThrow() instanceof Notice.Message<String> message) {
        cache.remove(message.value());
      }
    }

    assertThat(cache).containsExactly("orders");
  }

  @Test
  void administers() {
    casaba.queue("dead").async(RESIZE, new Resize("icon.png", 16));
    Job<Thumb> poster = casaba.queue("dead").async(RESIZE, new Resize("poster.png", 900));

    Admin admin = casaba.admin();
    admin.startQueue(
        "images", QueueSettings.newBuilder().setMaxAttempts(5).setDeadLetterQueue("dead").build());
    admin.updateQueue(
        "images", QueueSettings.getDefaultInstance(), "max_attempts"); // back to the default

    JobFilter wide = JobFilter.newBuilder().setQueue("dead").setWhere("args.width > 64").build();
    List<String> ids = admin.filter(wide).limit(10).map(job -> job.getId()).toList();
    long moved = admin.select(wide).move("images").getChanged();

    assertThat(admin.queue("images").getSettings().getMaxAttempts()).isEqualTo(1);
    assertThat(ids).containsExactly(poster.id());
    assertThat(moved).isEqualTo(1);
  }
}
