package dev.casaba.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Plain HTTP with cookies. On a socket, as the JDK's client will not send another Host. */
final class Visit {
  record Reply(int status, String head, String body) {
    String header(String name) {
      return find("(?im)^" + name + ": (.*)$", head);
    }

    /** What a reader sees. */
    String text() {
      return body.replaceAll("<[^>]*>", " ").replaceAll("\\s+", " ");
    }
  }

  private int port;
  private final Map<String, String> cookies = new LinkedHashMap<>();
  private final Map<String, String> headers = new HashMap<>();
  private String formToken = "";

  Visit(int port) {
    this.port = port;
    headers.put("Host", "127.0.0.1:" + port);
  }

  Visit with(String header, String value) {
    headers.put(header, value);
    return this;
  }

  /** As a load balancer would, it sends the same browser to another server. */
  Visit at(Site site) {
    port = site.server.webPort();
    return this;
  }

  Visit bearing(String token) {
    return with("Authorization", "Bearer " + token);
  }

  Reply get(String url) {
    return send("GET", url, "");
  }

  /** With the token of a form that this visitor was given. */
  Reply post(String path, String form) {
    get("/queue/suspend?name=any");
    if (formToken.isEmpty()) {
      get("/");
    }
    return send("POST", path, form + "&csrf=" + formToken);
  }

  /** Posts, and gives the text of the page that it leads to. */
  String act(String path, String form) {
    Reply reply = post(path, form);
    assertThat(reply.status()).as(reply.text()).isEqualTo(303);
    return get(reply.header("Location")).text();
  }

  Reply send(String method, String url, String body) {
    var request = new StringBuilder(method + " " + url + " HTTP/1.1\r\nConnection: close\r\n");
    headers.forEach((name, value) -> request.append(name + ": " + value + "\r\n"));
    request.append("Content-Length: " + body.length() + "\r\n\r\n" + body);
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.getOutputStream().write(request.toString().getBytes(UTF_8));
      String[] parts =
          new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
      var reply = new Reply(Integer.parseInt(parts[0].substring(9, 12)), parts[0], parts[1]);
      if (!reply.header("Set-Cookie").isEmpty()) {
        String[] cookie = find("([^;]*)", reply.header("Set-Cookie")).split("=", 2);
        cookies.put(cookie[0], cookie[1]);
        headers.put(
            "Cookie",
            cookies.entrySet().stream()
                .filter(each -> !each.getValue().isEmpty())
                .map(Object::toString)
                .collect(joining("; ")));
      }
      formToken = find("name=\"csrf\" value=\"(\\w+)\"", reply.body());
      return reply;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String find(String pattern, String text) {
    Matcher found = Pattern.compile(pattern).matcher(text);
    return found.find() ? found.group(1) : "";
  }
}
