package dev.casaba.web;

import dev.casaba.support.Snapshot;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class RouteSnapshotTest {
  @Test
  void routesOtherThanAssetsAreKept() throws IOException {
    var snapshot = new Snapshot();
    AccessTest.routes().stream()
        .filter(route -> !route.path().startsWith("/casaba."))
        .forEach(route -> snapshot.offers(route.path(), route.method()));

    snapshot.check("routes.txt");
  }
}
