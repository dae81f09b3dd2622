package example.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

@Entity
@Table(name = "orders")
public class Order {
  @Id @GeneratedValue private long id;
  private String item = "";

  protected Order() {}

  Order(String item) {
    this.item = item;
  }

  long id() {
    return id;
  }

  String item() {
    return item;
  }
}
