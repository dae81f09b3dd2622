package dev.casaba.store.postgres;

import static dev.casaba.support.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Collections;

/** A PostgreSQL that also takes TLS, with a certificate that it has signed itself. */
final class TlsDatabase {
  private TlsDatabase() {}

  static EmbeddedPostgres start(Path directory) throws Exception {
    String pem = certificateAndKey(directory).toString();
    return EmbeddedPostgres.builder()
        .setServerConfig("ssl", "on")
        .setServerConfig("ssl_cert_file", pem)
        .setServerConfig("ssl_key_file", pem)
        .setPGStartupWait(PATIENCE)
        .start();
  }

  private static Path certificateAndKey(Path directory) throws Exception {
    Path store = directory.resolve("keys.p12");
    var keytool =
        new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    Collections.addAll(keytool.command(), "-genkeypair", "-alias", "a", "-keyalg", "RSA");
    Collections.addAll(keytool.command(), "-dname", "CN=a", "-storepass", "changeit");
    Collections.addAll(keytool.command(), "-keystore", store.toString());
    assertThat(keytool.start().waitFor()).isZero();
    char[] password = "changeit".toCharArray();
    KeyStore keys = KeyStore.getInstance(store.toFile(), password);
    Path pem =
        Files.writeString(
            directory.resolve("server.pem"),
            block("CERTIFICATE", keys.getCertificate("a").getEncoded())
                + block("PRIVATE KEY", keys.getKey("a", password).getEncoded()));
    return Files.setPosixFilePermissions(pem, PosixFilePermissions.fromString("rw-------"));
  }

  private static String block(String kind, byte[] bytes) {
    return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
        .formatted(kind, Base64.getMimeEncoder().encodeToString(bytes));
  }
}
