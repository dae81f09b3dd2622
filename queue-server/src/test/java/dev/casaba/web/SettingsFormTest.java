package dev.casaba.web;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Admin;
import dev.casaba.client.ProtoTimes;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.Rate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsFormTest {
  @AutoClose private final Site site = new Site(Site.open());
  private final Admin admin = site.casaba.admin();

  @Test
  void onlyEditedFieldsChange() {
    QueueSettings before =
        admin
            .startQueue(
                "mail",
                QueueSettings.newBuilder()
                    .setMaxAttempts(4)
                    .setOrdered(true)
                    .setMaxBacklog(9)
                    .putValues("k", "v")
                    .build())
            .getSettings();

    assertThat(
            site.visit()
                .act(
                    "/queue/settings",
                    "name=mail&was-attempts=1&attempts=1&was-ordered=on&was-backlog=9&rate=5&rate-period=1m"))
        .contains("Saved");

    assertThat(admin.queue("mail").getSettings())
        .isEqualTo(
            before.toBuilder()
                .setOrdered(false)
                .setMaxBacklog(0)
                .setRate(Rate.newBuilder().setStarts(5).setPeriod(ProtoTimes.toProto(ofMinutes(1))))
                .build());
  }

  @ParameterizedTest
  @CsvSource({
    "attempts=0, 'Attempts'' must be a whole number'",
    "timeout=soon, a duration such as",
    "rate=5, Rate: per",
    "jitter=NaN, 0 to 1",
    "block-key=on, needs an ordered queue",
    "dead-letter=a&move-to=b, not both",
    "dead-letter=mail, cycle"
  })
  void aBadValueComesBackWithItsReasonAndChangesNothing(String fields, String words) {
    QueueSettings before = admin.startQueue("mail").getSettings();

    Visit.Reply reply = site.visit().post("/queue/settings", "name=mail&limit=77&" + fields);

    assertThat(reply.text()).contains(words);
    assertThat(reply.body()).contains("value=\"77\"");
    assertThat(admin.queue("mail").getSettings()).isEqualTo(before);
  }
}
