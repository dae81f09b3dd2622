package dev.casaba.examples;

import dev.casaba.client.Casaba;
import dev.casaba.client.Job;
import java.time.Duration;

/** The caller of docs/getting-started.md. Its argument is the address of a server. */
public class Shop {
  public static void main(String[] args) {
    try (var casaba = Casaba.connect(args[0])) {
      Job<Integer> job = casaba.queue("orders").async(Pricer.PRICE, new Pricer.Order("melon", 6));
      System.out.println(job.yield(Duration.ofMinutes(1)).orElseThrow());
    }
  }
}
