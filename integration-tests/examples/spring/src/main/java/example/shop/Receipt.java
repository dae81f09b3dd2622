package example.shop;

import dev.casaba.client.Task;

record Receipt(long orderId) {
  static final Task<Receipt, String> TASK =
      Task.of("receipt", Receipt.class, String.class).withQueue("mail");
}
