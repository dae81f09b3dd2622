package dev.casaba.spring;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.casaba.spring.internal.EmbeddedProperties;
import dev.casaba.spring.internal.QueueProperties;
import dev.casaba.support.JavaApi;
import dev.casaba.support.Snapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;

class SpringSnapshotTest {
  @Test
  void theApiAndThePropertiesAreKept() throws IOException {
    Snapshot snapshot = JavaApi.of("dev.casaba.spring", "dev.casaba.spring.test");
    new ObjectMapper()
        .readTree(Path.of("target/classes/META-INF/spring-configuration-metadata.json").toFile())
        .get("properties")
        .forEach(
            property ->
                snapshot.offers(
                    property.get("name").asText(),
                    "a property"
                        + (property.has("defaultValue")
                            ? ", by default " + property.get("defaultValue").asText()
                            : "")));
    // The metadata ends at a map.
    addProperties(snapshot, "casaba.queues.NAME", QueueProperties.class);
    addProperties(snapshot, "casaba.embedded.tokens.NAME", EmbeddedProperties.Token.class);

    snapshot.check("spring.txt");
  }

  private static void addProperties(Snapshot snapshot, String name, Class<?> type) {
    if (type.isRecord()) {
      Stream.of(type.getRecordComponents())
          .forEach(
              each ->
                  addProperties(
                      snapshot,
                      name + "." + DataObjectPropertyName.toDashedForm(each.getName()),
                      each.getType()));
    } else {
      snapshot.offers(name, "a property");
    }
  }
}
