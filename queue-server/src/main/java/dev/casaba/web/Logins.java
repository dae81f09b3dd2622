package dev.casaba.web;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Ticker;
import dev.casaba.model.Authenticator;
import dev.casaba.model.Caller;
import dev.casaba.model.Grant;
import dev.casaba.model.Refusal;
import dev.casaba.model.Refusal.Reason;
import dev.casaba.model.Role;
import dev.casaba.web.http.Headers;
import dev.casaba.web.http.Request;
import dev.casaba.web.http.Response;
import dev.casaba.web.http.Visitor;
import java.time.Duration;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells who is asking, from a bearer token or from the cookie of an earlier login. */
final class Logins {
  static final Duration LIFETIME = Duration.ofHours(12);
  static final Grant NOBODY = new Grant(Caller.ANYONE, Set.of());

  private static final int MOST_AT_ONCE = 10_000;
  private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(.+)");

  private final Authenticator authenticator;
  private final String cookieName;
  private final String cookieAttributes;
  private final Pattern cookie;
  private final Cache<String, Grant> grants;

  Logins(WebConfig config, int port, Ticker ticker) {
    authenticator = config.authenticator();
    // Browsers share cookies between the ports of a host.
    cookieName = "casaba-" + port;
    cookieAttributes =
        "; Path=/; HttpOnly; SameSite=Lax" + (config.tls() != null ? "; Secure" : "");
    cookie = Pattern.compile("(?:^|; *)" + cookieName + "=([0-9a-f]{64})(?:;|$)");
    grants =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .ticker(ticker)
            .expireAfterWrite(LIFETIME)
            .maximumSize(MOST_AT_ONCE)
            .build();
  }

  boolean areRequired() {
    return authenticator.isRequired();
  }

  @Nullable Visitor visitorOf(Headers headers) {
    Matcher found = cookie.matcher(requireNonNullElse(headers.getFirst("Cookie"), ""));
    return found.find() ? new Visitor(found.group(1)) : null;
  }

  /** Null for a stranger. */
  @Nullable Grant grantOf(Headers headers, Visitor visitor) {
    if (!areRequired()) {
      return Grant.EVERYTHING;
    }
    Matcher bearer = BEARER.matcher(requireNonNullElse(headers.getFirst("Authorization"), ""));
    return bearer.matches()
        ? authenticator.authenticate(bearer.group(1))
        : grants.getIfPresent(visitor.secret());
  }

  Response withCookie(Response response, Visitor visitor) {
    return response.with("Set-Cookie", cookieName + "=" + visitor.secret() + cookieAttributes);
  }

  Response logIn(Request request) {
    if (!areRequired()) {
      return Response.redirect(request.params().back());
    }
    Grant grant = authenticator.authenticate(request.params().text("token").strip());
    if (grant == null) {
      throw new Refusal(Reason.UNAUTHENTICATED, "that token is not known here");
    }
    if (!grant.has(Role.VIEWER)) {
      throw new Refusal(Reason.UNAUTHENTICATED, "that token is not a viewer's or an operator's");
    }
    // A new cookie, so that one planted before the login is worth nothing.
    Visitor visitor = Visitor.fresh();
    grants.invalidate(request.visitor().secret());
    grants.put(visitor.secret(), grant);
    return withCookie(Response.redirect(request.params().back()), visitor);
  }

  Response logOut(Request request) {
    grants.invalidate(request.visitor().secret());
    return Response.redirect("/");
  }
}
