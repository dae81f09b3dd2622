package dev.casaba.web;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.casaba.support.Snapshot;
import java.io.IOException;
import java.net.URI;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class RouteSnapshotTest {
  @Test
  void routesOtherThanAssetsAreKept() throws IOException {
    var snapshot = new Snapshot();
    AccessTest.routes().stream()
        .filter(route -> !route.path().startsWith("/casaba."))
        .forEach(route -> snapshot.offers(route.path(), route.method()));

    try (var site = new Site(Site.open())) {
      new ObjectMapper()
          .readTree(URI.create(site.url("/api/v1/openapi.json")).toURL().openStream())
          .get("paths")
          .forEachEntry(
              (path, methods) ->
                  methods.forEachEntry(
                      (method, operation) -> {
                        snapshot.offers(path, method.toUpperCase(Locale.ROOT));
                        operation
                            .get("parameters")
                            .forEach(
                                parameter ->
                                    snapshot.offers(
                                        path, "takes " + parameter.get("name").asText()));
                      }));
    }

    snapshot.check("routes.txt");
  }
}
