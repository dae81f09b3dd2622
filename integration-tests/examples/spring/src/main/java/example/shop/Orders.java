package example.shop;

import dev.casaba.client.Casaba;
import dev.casaba.client.Job;
import org.springframework.http.HttpStatus;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
class Orders {
  private final OrderRepository orders;
  private final Casaba casaba;

  Orders(OrderRepository orders, Casaba casaba) {
    this.orders = orders;
    this.casaba = casaba;
  }

  /** The order and its job are saved together, or not at all. */
  @PostMapping("/orders/{item}")
  @Transactional
  public String place(@PathVariable String item) {
    Order order = orders.save(new Order(item));
    Job<String> receipt = casaba.async(Receipt.TASK.job(new Receipt(order.id())));
    if (item.equals("durian")) {
      throw new ResponseStatusException(HttpStatus.CONFLICT, "sold out");
    }
    return receipt.id();
  }
}
