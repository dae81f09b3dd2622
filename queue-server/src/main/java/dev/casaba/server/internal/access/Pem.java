package dev.casaba.server.internal.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.casaba.model.Text;
import io.grpc.util.CertificateUtils;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads certificates and keys. A bad file is an {@link IllegalArgumentException} that names it. */
final class Pem {
  private Pem() {}

  static X509Certificate[] certificates(Path file) {
    InputStream blocks = blocks(file, "CERTIFICATE", "");
    try {
      return CertificateUtils.getX509Certificates(blocks);
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException(name(file) + " holds a damaged certificate", e);
    }
  }

  static PrivateKey key(Path file) {
    InputStream blocks =
        blocks(
            file,
            "PRIVATE KEY",
            "; convert another form of key with `openssl pkcs8 -topk8 -nocrypt`");
    try {
      return CertificateUtils.getPrivateKey(blocks);
    } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(name(file) + " holds no whole RSA or EC key", e);
    }
  }

  /** Only the blocks of one kind, as a file may hold a key, a chain and comments together. */
  private static InputStream blocks(Path file, String kind, String advice) {
    String begin = "-----BEGIN " + kind + "-----";
    String blocks =
        Pattern.compile(begin + "[^-]*-----END " + kind + "-----")
            .matcher(read(file))
            .results()
            .map(block -> block.group() + "\n")
            .collect(Collectors.joining());
    if (blocks.isEmpty()) {
      throw new IllegalArgumentException(
          "expected " + name(file) + " to be a PEM file with " + begin + advice);
    }
    return new ByteArrayInputStream(blocks.getBytes(ISO_8859_1));
  }

  private static String read(Path file) {
    try {
      return Files.readString(file, ISO_8859_1);
    } catch (IOException e) {
      String why =
          e instanceof NoSuchFileException
              ? "no such file"
              : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
      throw new IllegalArgumentException("cannot read " + name(file) + ": " + why, e);
    }
  }

  static String name(Path file) {
    return Text.quote(file.toString());
  }
}
