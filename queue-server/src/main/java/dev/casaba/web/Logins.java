package dev.casaba.web;

import static java.util.Objects.requireNonNullElse;

import dev.casaba.engine.LoginStore;
import dev.casaba.model.Authenticator;
import dev.casaba.model.Caller;
import dev.casaba.model.Grant;
import dev.casaba.model.Refusal;
import dev.casaba.model.Refusal.Reason;
import dev.casaba.model.Role;
import dev.casaba.web.http.Answers;
import dev.casaba.web.http.Headers;
import dev.casaba.web.http.Request;
import dev.casaba.web.http.Response;
import dev.casaba.web.http.Visitor;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells who is asking, from a bearer token or from the cookie of an earlier login. A login holds on
 * every server of the store that has its token.
 */
final class Logins {

  static final Grant NOBODY = new Grant(Caller.ANYONE, Set.of());

  private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(.+)");

  private final Authenticator authenticator;
  private final LoginStore store;
  private final Cookies cookies;

  Logins(Authenticator authenticator, LoginStore store, Cookies cookies) {
    this.authenticator = authenticator;
    this.store = store;
    this.cookies = cookies;
  }

  boolean areRequired() {
    return authenticator.isRequired();
  }

  /** Null for a stranger. */
  @Nullable Grant grantOf(Headers headers, @Nullable Visitor visitor) {
    if (!areRequired()) {
      return Grant.EVERYTHING;
    }
    Matcher bearer = BEARER.matcher(requireNonNullElse(headers.getFirst("Authorization"), ""));
    if (bearer.matches()) {
      return authenticator.authenticate(bearer.group(1));
    }
    return visitor == null
        ? null
        : Answers.await(store.proofOf(visitor.loginId()))
            .map(proof -> authenticator.verify(proof, visitor.secret()))
            .orElse(null);
  }

  Response logIn(Request request) {
    if (!areRequired()) {
      return Response.redirect(request.params().back());
    }
    String token = request.params().text("token").strip();
    Grant grant = authenticator.authenticate(token);
    if (grant == null) {
      throw new Refusal(Reason.UNAUTHENTICATED, "that token is not known here");
    }
    if (!grant.has(Role.VIEWER)) {
      throw new Refusal(Reason.UNAUTHENTICATED, "that token is not a viewer's or an operator's");
    }
    // A new cookie, so that one planted before the login is worth nothing.
    Visitor visitor = Visitor.fresh();
    Answers.await(
        store.begin(
            visitor.loginId(),
            authenticator.proof(token, visitor.secret()),
            request.visitor().loginId()));
    return cookies.withVisitor(Response.redirect(request.params().back()), visitor);
  }

  Response logOut(Request request) {
    if (request.grant().has(Role.VIEWER)) {
      Answers.await(store.end(request.visitor().loginId()));
    }
    return Response.redirect("/");
  }
}
