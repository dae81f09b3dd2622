package dev.casaba.spring;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.service.connection.ConnectionDetails;

/**
 * Where the servers are. A bean of this type replaces {@code casaba.server} and {@code
 * casaba.token}.
 */
public interface CasabaConnectionDetails extends ConnectionDetails {
  /** Each as {@code host:port}. */
  List<String> servers();

  /** The bearer token, or null if the servers need none. */
  default @Nullable String token() {
    return null;
  }
}
