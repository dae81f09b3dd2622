package example.shop;

import dev.casaba.spring.JobHandler;
import dev.casaba.worker.JobContext;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

@Component
class Mails {
  private static final Logger log = LoggerFactory.getLogger(Mails.class);

  private final OrderRepository orders;
  private final Duration latency;

  Mails(OrderRepository orders, @Value("${shop.mail-latency:0s}") Duration latency) {
    this.orders = orders;
    this.latency = latency;
  }

  @JobHandler(task = "receipt", queue = "mail")
  String receipt(JobContext<Receipt> job) throws InterruptedException {
    String text = job.step("write", String.class, () -> write(job.args()));
    job.step("send", () -> send(text));
    return text;
  }

  @JobHandler(task = "digest", queue = "mail", cron = "0 0 7 * * *")
  void digest() throws InterruptedException {
    send("Orders so far: " + orders.count());
  }

  private String write(Receipt receipt) {
    log.info("Writing the receipt");
    return "Thank you for buying a " + orders.findById(receipt.orderId()).orElseThrow().item();
  }

  /** Stands in for a mail server. */
  private void send(String text) throws InterruptedException {
    log.info("Sending: {}", text);
    Thread.sleep(latency.toMillis());
  }
}
