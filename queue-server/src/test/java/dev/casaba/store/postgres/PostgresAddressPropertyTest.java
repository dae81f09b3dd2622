package dev.casaba.store.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class PostgresAddressPropertyTest {
  private static final String SECRET = "hunter";

  @Property(tries = 300, seed = "7450")
  void anyEncodedUserAndPasswordLeaveThePlaceAsItIs(@ForAll String user, @ForAll String password) {
    String url = "postgresql://" + encode(user) + ":" + encode(password) + "@db:5433/jobs";

    assertThat(new PostgresAddress(url, "casaba")).hasToString("PostgreSQL at db:5433/jobs");
  }

  @Property(tries = 2000, seed = "7450")
  void aPasswordThatWasNotEncodedIsNeverShown(
      @ForAll("punctuation") String before,
      @ForAll("punctuation") String after,
      @ForAll("endings") String ending) {
    assertThat(describe("postgresql://me:" + before + SECRET + after + "@db" + ending))
        .doesNotContain(SECRET);
  }

  @Property(tries = 3000, seed = "7450")
  void anyUrlIsReadOrRefusedAsMalformed(
      @ForAll("schemes") String scheme, @ForAll("punctuation") String rest) {
    assertThat(describe(scheme + rest))
        .matches("(?s)PostgreSQL at .*|the store's (URL is malformed|setting).*");
  }

  @Provide
  Arbitrary<String> punctuation() {
    return Arbitraries.strings().withChars("1a:/@?&=%,[]#+ ").ofMaxLength(6);
  }

  @Provide
  Arbitrary<String> endings() {
    return Arbitraries.of("", ":5432", "/jobs", "/jobs?sslmode=require");
  }

  @Provide
  Arbitrary<String> schemes() {
    return Arbitraries.of("postgres://", "postgresql://", "jdbc:postgresql:", "jdbc:postgresql://");
  }

  private static String describe(String url) {
    try {
      return new PostgresAddress(url, "casaba").toString();
    } catch (IllegalArgumentException refusal) {
      return refusal.getMessage();
    }
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
