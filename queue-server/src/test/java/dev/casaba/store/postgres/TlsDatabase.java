package dev.casaba.store.postgres;

import static dev.casaba.support.Waits.PATIENCE;

import dev.casaba.support.Certificates;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.nio.file.Path;

/** A PostgreSQL that also takes TLS, with a certificate that it has signed itself. */
final class TlsDatabase {
  private TlsDatabase() {}

  static EmbeddedPostgres start(Path directory) throws Exception {
    String pem = Certificates.selfSigned(directory, "server", "RSA").toString();
    return EmbeddedPostgres.builder()
        .setServerConfig("ssl", "on")
        .setServerConfig("ssl_cert_file", pem)
        .setServerConfig("ssl_key_file", pem)
        .setPGStartupWait(PATIENCE)
        .start();
  }
}
