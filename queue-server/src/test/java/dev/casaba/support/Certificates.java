package dev.casaba.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Collections;

/** Makes certificates with the JDK's own tool. */
public final class Certificates {
  private Certificates() {}

  /** One PEM file with a certificate for 127.0.0.1 and its key. */
  public static Path selfSigned(Path directory, String name, String algorithm) throws Exception {
    Path store = directory.resolve(name + ".p12");
    var keytool =
        new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    Collections.addAll(
        keytool.command(),
        "-genkeypair -alias a -ext san=ip:127.0.0.1 -storepass changeit".split(" "));
    Collections.addAll(
        keytool.command(),
        "-keyalg",
        algorithm,
        "-dname",
        "CN=" + name,
        "-keystore",
        store.toString());
    assertThat(keytool.start().waitFor()).isZero();
    char[] password = "changeit".toCharArray();
    KeyStore keys = KeyStore.getInstance(store.toFile(), password);
    Path pem =
        Files.writeString(
            directory.resolve(name + ".pem"),
            block("CERTIFICATE", keys.getCertificate("a").getEncoded())
                + block("PRIVATE KEY", keys.getKey("a", password).getEncoded()));
    return Files.setPosixFilePermissions(pem, PosixFilePermissions.fromString("rw-------"));
  }

  private static String block(String kind, byte[] bytes) {
    return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
        .formatted(kind, Base64.getMimeEncoder().encodeToString(bytes));
  }
}
