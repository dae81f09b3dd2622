package dev.casaba;

import dev.casaba.support.JavaApi;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The public Java API. The generated classes follow from the protocol, which buf guards. */
class JavaSnapshotTest {
  @Test
  void theApiIsKept() throws IOException {
    JavaApi.of("dev.casaba.client", "dev.casaba.worker", "dev.casaba.server", "dev.casaba.testing")
        .check("java.txt");
  }
}
