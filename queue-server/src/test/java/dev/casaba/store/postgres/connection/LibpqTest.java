package dev.casaba.store.postgres.connection;

import static dev.casaba.support.Waits.PATIENCE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.casaba.client.Casaba;
import dev.casaba.client.Codec;
import dev.casaba.client.Task;
import dev.casaba.model.Limits;
import dev.casaba.server.CasabaServer;
import dev.casaba.support.StallingProxy;
import dev.casaba.support.Tools;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A connection string and the variables mean to Casaba what they mean to {@code psql}. */
class LibpqTest {
  private static final String WHO =
      """
      SELECT concat_ws(' ', current_user || '@' || current_database(), version,
        CASE WHEN client_addr IS NULL THEN 'socket' END, nullif(nullif(application_name, 'psql'), 'casaba'),
        nullif(current_setting('work_mem'), '4MB'))
      FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE pid = pg_backend_pid()
      """;

  @TempDir static Path directory;
  private static GuardedDatabase database;

  @BeforeAll
  static void start() throws Exception {
    database = new GuardedDatabase(directory);
    Path passwords =
        write(
            "pgpass",
            "# a comment\r\nother:*:*:app:no\r\nlocalhost:PORT:*:app:a+b c'd\\:e\r\n*:*:*:*:no\r\n");
    Files.copy(passwords, directory.resolve("right/.pgpass"), StandardCopyOption.COPY_ATTRIBUTES);
    write(
        "services",
        "[other]\nport=1\n\n[jobs]\n# a comment\nhost=localhost\nport=PORT\nuser=only_tls\ndbname=app\n");
  }

  @AfterAll
  static void stop() throws IOException {
    database.close();
  }

  /** {@code URL} and {@code PAIRS} name the database, but not its user. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          URL?user=postgres                                        |                          | postgres@app TLSv1.3
          postgres://app:a+b%20c'd%3Ae@localhost:PORT              |                          | app@app TLSv1.3
          URL?user=app&password=a+b%20c'd:e                        |                          | app@app TLSv1.3
          postgresql://postgres@localhost:PORT/a%20b+c             |                          | postgres@a b+c TLSv1.3
          postgresql://postgres@localhost:1,localhost:PORT/app     |                          | postgres@app TLSv1.3
          postgresql://postgres@127.0.0.1:1/x?host=localhost&port=PORT&dbname=app |             | postgres@app TLSv1.3
          postgresql:///app?host=DIR&port=PORT&user=postgres       |                          | postgres@app socket
          postgresql://postgres@ENCODED:PORT/app?sslmode=verify-full |                        | postgres@app socket
          URL?user=postgres&application_name=a@b&options=-c%20work_mem%3D5MB |                | postgres@app TLSv1.3 a@b 5MB
          PAIRS user = app password='a+b c\\'d:e'                  |                          | app@app TLSv1.3
          PAIRS user=app password=a+b\\ c'd:e                      |                          | app@app TLSv1.3
          PAIRS user=app password=wrong                            |                          | fails: password authentication failed
          host=DIR port=PORT user=app                              | PGPASSWORD=a+b c'd:e     | app@app socket
          hostaddr=127.0.0.1 port=PORT user=postgres               |                          | postgres@postgres TLSv1.3
          PAIRS user=postgres keepalives_idle=9 keepalives_count=2 connect_timeout=9 target_session_attrs=read-write | | postgres@app TLSv1.3
          postgresql://                                            | PGHOST=localhost;PGPORT=PORT;PGUSER=postgres;PGDATABASE=app | postgres@app TLSv1.3
          URL                                                      | PGUSER=postgres;PGAPPNAME=shop;PGOPTIONS=-c work_mem=6MB | postgres@app TLSv1.3 shop 6MB
          URL?user=app                                             | PGPASSFILE=DIR/pgpass;PGPASSWORD= | app@app TLSv1.3
          postgresql://app@127.0.0.1:1,localhost:PORT/app          | HOME=DIR/right           | app@app TLSv1.3
          PAIRS user=app passfile=DIR/pgpass                       |                          | app@app TLSv1.3
          service=jobs                                             | PGSERVICEFILE=DIR/services;PGUSER=app | only_tls@app TLSv1.3
          user=postgres                                            | PGSERVICEFILE=DIR/services;PGSERVICE=jobs | postgres@app TLSv1.3
          service=none                                             | PGSERVICEFILE=DIR/services | fails: setting service is 'none'
          URL?user=postgres&sslmode=disable                        | PGSSLMODE=verify-full    | postgres@app
          URL?user=postgres&sslmode=allow                          |                          | postgres@app
          URL?user=only_tls&sslmode=allow                          |                          | only_tls@app TLSv1.3
          URL?user=never_tls                                       |                          | never_tls@app
          URL?user=never_tls&sslmode=require                       |                          | fails: pg_hba.conf
          URL?user=never_tls&ssl=true                              |                          | fails: pg_hba.conf
          URL?user=never_tls&requiressl=1                          |                          | fails: pg_hba.conf
          URL?user=postgres                                        | PGSSLMODE=verify-full    | fails: root certificate
          URL?user=postgres&sslmode=require&sslrootcert=DIR/other.crt |                       | fails: SSL error
          URL?user=postgres&sslmode=require                        | HOME=DIR/wrong           | fails: SSL error
          URL?user=postgres                                        | HOME=DIR/wrong           | postgres@app
          URL?user=only_tls                                        | PGSSLROOTCERT=DIR/other.crt | fails: SSL error
          URL?user=postgres&sslmode=verify-full&sslrootcert=DIR/ca.crt |                      | postgres@app TLSv1.3
          PAIRS user=postgres host=127.0.0.1 sslmode=verify-full   | HOME=DIR/right           | fails: hostname
          PAIRS user=postgres host=127.0.0.1 sslmode=verify-ca     | HOME=DIR/right           | postgres@app TLSv1.3
          PAIRS user=postgres hostaddr=127.0.0.1 sslmode=verify-full | HOME=DIR/right         | postgres@app TLSv1.3
          PAIRS user=postgres sslmode=require sslcrl=DIR/empty.crl | HOME=DIR/right           | postgres@app TLSv1.3
          PAIRS user=postgres sslmode=require sslcrl=DIR/revoked.crl | HOME=DIR/right         | fails: revoked
          PAIRS user=postgres ssl_max_protocol_version=TLSv1.2     |                          | postgres@app TLSv1.2
          PAIRS user=by_cert                                       |                          | fails: certificate
          PAIRS user=by_cert                                       | HOME=DIR/right           | by_cert@app TLSv1.3
          PAIRS user=by_cert sslcert=DIR/client.crt sslkey=DIR/pkcs1.key |                    | by_cert@app TLSv1.3
          PAIRS user=by_cert                                       | PGSSLCERT=DIR/client.crt;PGSSLKEY=DIR/der.key | by_cert@app TLSv1.3
          PAIRS user=app channel_binding=require                   | HOME=DIR/right           | app@app TLSv1.3
          URL?user=postgres&channel_binding=require                |                          | fails: hannel binding
          PAIRS user=app sslmode=disable passfile=DIR/pgpass       | PGCHANNELBINDING=require | fails: hannel
          URL?user=postgres&gssencmode=require                     |                          | fails: GSS
          URL?user=postgres&require_auth=scram-sha-256             |                          | fails: uthentication
          URL?user=postgres&sslrootcert=system&sslmode=verify-full |                          | fails: SSL error
          URL?user=postgres&ssl_mode=require                       |                          | fails: 'ssl_mode' is unknown; did you mean 'sslmode'?
          URL?user=postgres&sslmode=required                       |                          | fails: sslmode must be disable, allow,
          URL?user=postgres                                        | PGSSLMODE=verify_full    | fails: PGSSLMODE must be
          URL?user=postgres&target_session_attrs=standby           |                          | fails: target_session_attrs must be
          URL?user=postgres&port=1,2                               |                          | fails: one port
          Host=localhost;Port=PORT;Username=postgres               |                          | fails: with spaces between
          """)
  void bothAgree(String string, String variables, String outcome) throws Exception {
    assertOutcome(string, variables, outcome);

    var psql = new ProcessBuilder(Tools.require("psql"), "-XwAt", "-c", WHO, "-d", fill(string));
    psql.environment().keySet().removeIf(name -> name.startsWith("PG"));
    psql.environment().putAll(environment(variables));
    Process process = psql.redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (outcome.startsWith("fails: ")) {
      assertThat(process.waitFor()).as(said).isEqualTo(2);
    } else {
      assertThat(said).isEqualTo(outcome);
    }
  }

  /** What only the latest {@code psql} knows, what Casaba cannot honour, and the driver's own. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          URL?user=postgres&sslrootcert=system                     |                          | fails: SSL error
          URL?user=postgres&sslrootcert=system                     | SSL_CERT_FILE=DIR/ca.crt | postgres@app TLSv1.3
          URL?user=postgres&sslrootcert=system&sslmode=require     |                          | fails: needs sslmode=verify-full
          PAIRS user=by_cert sslcertmode=disable                   | HOME=DIR/right           | fails: certificate
          PAIRS user=app require_auth=scram-sha-256 load_balance_hosts=random | HOME=DIR/right | app@app TLSv1.3
          PAIRS user=postgres sslnegotiation=direct                |                          | fails: needs sslmode=require
          PAIRS user=postgres                                      | PGSSLCRLDIR=DIR          | fails: PGSSLCRLDIR is not supported
          PAIRS user=postgres tcp_user_timeout=5                   |                          | fails: tcp_user_timeout must be 0
          PAIRS user=postgres client_encoding=LATIN1               |                          | fails: client_encoding must be UTF8
          PAIRS password=top secret=x                              |                          | fails: after password is unknown
          URL?user=postgres&ApplicationName=shop&socketTimeout=9   |                          | postgres@app TLSv1.3 shop
          jdbc:URL?user=app&password=a%2Bb+c'd:e                   | PGSSLMODE=verify-full    | app@app TLSv1.3
          jdbc:URL?user=postgres&sslmode=require&sslrootcert=DIR/other.crt |                  | postgres@app TLSv1.3
          jdbc:URL?user=app                                        | PGPASSWORD=a+b c'd:e     | app@app TLSv1.3
          """)
  void casabaAlone(String string, String variables, String outcome) throws Exception {
    assertOutcome(string, variables, outcome);
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql", "jdbc:postgresql"})
  void aSilentHostLeavesTheNextItsWholeTimeAndIsThenTriedLast(String scheme) throws Exception {
    try (var silent = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
        var slow = new StallingProxy(database.port())) {
      slow.slowTo(20_000);
      String url = "%s://127.0.0.1:%d,127.0.0.1:%d/app?user=postgres&connectTimeout=2";
      var connector =
          new Connector(
              url.formatted(scheme, silent.getLocalPort(), slow.port()), environment(null));

      assertThat(who(connector)).startsWith("postgres@app");
      assertThat(callersOf(silent)).isPositive();

      assertThat(who(connector)).startsWith("postgres@app");
      assertThat(callersOf(silent)).isZero();
    }
  }

  @Test
  void aServerWorksOverASocket() {
    var store = fill("host=DIR port=PORT user=postgres");
    Task<byte[], byte[]> echo = Task.of("echo", Codec.bytes(), Codec.bytes());
    var large = new byte[3 * Limits.MIB];
    new Random(1).nextBytes(large);

    try (var server = CasabaServer.onPostgres(store).listen("127.0.0.1:0").start();
        var casaba = Casaba.connect(server.address());
        var pool =
            WorkerPool.start(casaba.queue("q"), Worker.stateless().handle(echo, args -> args))) {
      assertThat(casaba.queue("q").call(echo, large, PATIENCE).orElseThrow()).isEqualTo(large);
    }
  }

  private static void assertOutcome(String string, String variables, String outcome)
      throws SQLException {
    if (outcome.startsWith("fails: ")) {
      assertThatThrownBy(() -> who(new Connector(fill(string), environment(variables))))
          .hasMessageContaining(outcome.substring("fails: ".length()));
    } else {
      assertThat(who(new Connector(fill(string), environment(variables)))).isEqualTo(outcome);
    }
  }

  private static int callersOf(ServerSocket listener) throws IOException {
    listener.setSoTimeout(1);
    for (int count = 0; ; count++) {
      try {
        listener.accept().close();
      } catch (SocketTimeoutException e) {
        return count;
      }
    }
  }

  private static String who(Connector connector) throws SQLException {
    try (Connection connection = connector.connect(PATIENCE, null);
        ResultSet row = connection.createStatement().executeQuery(WHO)) {
      row.next();
      return row.getString(1);
    }
  }

  private static Map<String, String> environment(String variables) {
    var environment = new HashMap<>(Map.of("HOME", directory.toString()));
    if (variables != null) {
      for (String variable : fill(variables).split(";", -1)) {
        environment.put(variable.split("=", 2)[0], variable.split("=", 2)[1]);
      }
    }
    return environment;
  }

  private static String fill(String text) {
    return text.replace("URL", "postgresql://localhost:PORT/app")
        .replace("PAIRS", "host=localhost port=PORT dbname=app")
        .replaceAll("\\bPORT", Integer.toString(database.port()))
        .replaceAll("\\bDIR", directory.toString())
        .replace("ENCODED", directory.toString().replace("/", "%2F"));
  }

  private static Path write(String name, String text) throws IOException {
    Path file = Files.writeString(directory.resolve(name), fill(text));
    return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
  }
}
