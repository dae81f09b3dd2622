package dev.casaba.store.postgres.connection;

import static dev.casaba.support.Waits.PATIENCE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.support.Tools;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;

/**
 * A PostgreSQL with a role for each way of getting in, and the files that clients need for them.
 */
final class GuardedDatabase implements AutoCloseable {
  private static final String FILES =
      """
      set -e
      new() { openssl req -newkey rsa:2048 -nodes -keyout "$1.key" -subj "/CN=$2" $3 -out "$1.$4"; }
      sign() { openssl x509 -req -in "$1.csr" -CA ca.crt -CAkey ca.key -set_serial "$2" -extfile names -out "$1.crt"; }
      echo subjectAltName=DNS:localhost >names
      new ca authority -x509 crt && new other stranger -x509 crt
      new server localhost '' csr && sign server 1
      new client by_cert '' csr && sign client 2
      openssl rsa -in client.key -traditional -out pkcs1.key
      openssl pkcs8 -topk8 -nocrypt -in client.key -outform DER -out der.key
      printf '[ca]\\ndefault_ca=a\\n[a]\\ndatabase=index\\ndefault_md=sha256\\ndefault_crl_days=9\\n' >ca.cnf
      ca='openssl ca -config ca.cnf -cert ca.crt -keyfile ca.key'
      touch index && $ca -gencrl -out empty.crl && $ca -revoke server.crt && $ca -gencrl -out revoked.crl
      mkdir -p right/.postgresql wrong/.postgresql
      cp ca.crt right/.postgresql/root.crt && cp other.crt wrong/.postgresql/root.crt
      cp client.crt right/.postgresql/postgresql.crt && cp client.key right/.postgresql/postgresql.key
      chmod -R go= .
      """;

  private static final String RULES =
      """
      local all postgres trust
      host all postgres all trust
      hostssl all by_cert all cert
      hostssl all only_tls all trust
      hostnossl all never_tls all trust
      local all app scram-sha-256
      host all app all scram-sha-256
      """;

  static final String PASSWORD = "a+b c'd:e";

  private final EmbeddedPostgres database;

  GuardedDatabase(Path directory) throws Exception {
    Tools.require("openssl");
    Process script =
        new ProcessBuilder("sh", "-c", FILES)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .start();
    String said = new String(script.getInputStream().readAllBytes(), UTF_8);
    assertThat(script.waitFor()).as(said).isZero();
    database =
        EmbeddedPostgres.builder()
            .setServerConfig("ssl", "on")
            .setServerConfig("ssl_cert_file", directory + "/server.crt")
            .setServerConfig("ssl_key_file", directory + "/server.key")
            .setServerConfig("ssl_ca_file", directory + "/ca.crt")
            .setServerConfig(
                "hba_file", Files.writeString(directory.resolve("hba"), RULES).toString())
            .setServerConfig("unix_socket_directories", directory.toString())
            .setPGStartupWait(PATIENCE)
            .start();
    try (Connection connection = database.getPostgresDatabase().getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE ROLE app LOGIN PASSWORD $$" + PASSWORD + "$$");
      statement.execute(
          "CREATE ROLE by_cert LOGIN; CREATE ROLE only_tls LOGIN; CREATE ROLE never_tls LOGIN");
      statement.execute("CREATE DATABASE app OWNER app");
      statement.execute("CREATE DATABASE \"a b+c\"");
    }
  }

  int port() {
    return database.getPort();
  }

  @Override
  public void close() throws IOException {
    database.close();
  }
}
