package example.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.casaba.client.Task;
import dev.casaba.spring.test.CasabaTest;
import dev.casaba.testing.TestServer;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@CasabaTest(properties = "casaba.test.use-data-source=true")
class ShopTest {
  @Autowired Orders orders;

  @Test
  void anOrderGetsAReceipt(TestServer server) {
    orders.place("melon");

    assertThat(server.jobs(Receipt.TASK).assertEnqueued().yield().orElseThrow())
        .isEqualTo("Thank you for buying a melon");
  }

  @Test
  void anOrderThatIsRolledBackGetsNone(TestServer server) {
    assertThatThrownBy(() -> orders.place("durian")).hasMessageContaining("sold out");

    server.jobs(Receipt.TASK).assertNotEnqueued();
  }

  @Test
  void theDigestGoesOutEachMorning(TestServer server) {
    server.advance(Duration.ofDays(2));

    server.jobs(Task.raw("digest")).assertCount(2);
  }
}
