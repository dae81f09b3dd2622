package dev.casaba.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class EventLoopsTest {
  /** A new gRPC could otherwise slow every command unnoticed. */
  @Test
  void grpcStillKeepsThemWhereWeLook() throws Exception {
    String thread = EventLoops.shared().submit(() -> Thread.currentThread().getName()).get();

    assertThat(thread).contains(EventLoops.THREAD_NAME);
  }
}
