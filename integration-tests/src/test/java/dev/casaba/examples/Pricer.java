package dev.casaba.examples;

import dev.casaba.client.Casaba;
import dev.casaba.client.Task;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;

/** The worker of docs/getting-started.md. Its argument is the address of a server. */
public class Pricer {
  record Order(String item, int count) {}

  static final Task<Order, Integer> PRICE = Task.of("price", Order.class, Integer.class);

  public static void main(String[] args) throws InterruptedException {
    var worker = Worker.stateless().handle(PRICE, order -> order.count() * 7);
    try (var casaba = Casaba.connect(args[0]);
        var pool = WorkerPool.start(casaba.queue("orders"), worker)) {
      pool.awaitTermination();
    }
  }
}
