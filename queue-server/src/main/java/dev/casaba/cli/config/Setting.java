package dev.casaba.cli.config;

import dev.casaba.cli.common.Logging;
import dev.casaba.server.internal.Stores;
import java.util.Locale;
import java.util.function.BiConsumer;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Every plain setting of a server. One named {@code tls-key} is the flag {@code --tls-key}, the
 * variable {@code CASABA_TLS_KEY} and the key {@code tls-key} of the file.
 */
public enum Setting {
  STORE(
      "STORE",
      "A data directory, memory, or postgresql://USER@HOST/DATABASE. Default: casaba-data.",
      (to, value) ->
          to.server.store(
              Stores.isDirectory(value.text()) ? value.path().toString() : value.text())),
  SCHEMA(
      "NAME",
      "The schema, on PostgreSQL. Default: casaba.",
      (to, value) -> to.server.schema(value.text())),
  LISTEN(
      "HOST:PORT",
      "Where to serve gRPC; port 0 takes a free one. Default: 127.0.0.1:7450.",
      (to, value) -> to.server.listen(value.text())),
  WEB(
      "HOST:PORT|off",
      "Where to serve the dashboard, metrics and probes. Default: 127.0.0.1:7451.",
      (to, value) -> to.server.web(value.text())),
  WEB_HOSTS(
      "NAME,...",
      "Further host names under which the dashboard may be reached.",
      (to, value) -> to.server.webHosts(value.words())),
  WEB_PATH(
      "PATH",
      "The path under which a proxy serves the dashboard, such as /casaba.",
      (to, value) -> to.server.webPath(value.text())),
  TLS_CERT(
      "FILE",
      "The certificate chain, in PEM, for gRPC and the dashboard.",
      (to, value) -> to.server.tlsCertificate(value.path())),
  TLS_KEY(
      "FILE",
      "Its private key, in PEM (PKCS #8, not encrypted).",
      (to, value) -> to.server.tlsKey(value.path())),
  TLS_CLIENT_CA(
      "FILE",
      "Admits only clients with a certificate from these authorities.",
      (to, value) -> to.server.tlsClientCa(value.path())),
  INSECURE(
      "",
      "Serves beyond loopback even without tokens or mutual TLS.",
      (to, value) -> to.server.insecure(value.isTrue())),
  STRICT_QUEUES(
      "",
      "Refuses a queue that was not started, rather than creating it.",
      (to, value) -> to.server.strictQueues(value.isTrue())),
  LEASE(
      "DURATION",
      "How long a silent worker keeps its jobs. Default: 10s.",
      (to, value) -> to.server.lease(value.duration())),
  REVOKE_GRACE(
      "DURATION",
      "How long a worker has to stop a job that was cancelled or timed out. Default: 5s.",
      (to, value) -> to.server.revokeGrace(value.duration())),
  REQUEST_WINDOW(
      "DURATION",
      "How long a request can be repeated under its id. Default: 10m.",
      (to, value) -> to.server.requestWindow(value.duration())),
  MAX_PAYLOAD(
      "BYTES",
      "The largest arguments or result. Default and most: 3145728.",
      (to, value) -> to.server.maxPayloadBytes(value.number())),
  SHUTDOWN_GRACE(
      "DURATION",
      "How long a stopping server lets calls finish. Default: 5s.",
      (to, value) -> to.server.shutdownGrace(value.duration())),
  METRICS_QUEUES(
      "N",
      "How many queues get a label of their own in metrics. Default: 200.",
      (to, value) -> to.server.metricsQueues(value.number())),
  LOG_FORMAT(
      "text|json",
      "The form of the log. Default: text.",
      (to, value) -> to.logFormat = value.choice(Logging.Format.values())),
  LOG_LEVEL(
      "LEVEL",
      "error, warn, info or debug. Default: info.",
      (to, value) -> to.logThreshold = value.choice(Logging.Threshold.values())),
  LOG_JOBS(
      "",
      "Logs each job's enqueue, start, retry, move and end.",
      (to, value) -> to.server.logJobs(value.isTrue()));

  /** Empty for a switch. */
  private final String label;

  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas capture nothing.
  private final BiConsumer<Configuration, Value> effect;

  Setting(String label, String description, BiConsumer<Configuration, Value> effect) {
    this.label = label;
    this.description = description;
    this.effect = effect;
  }

  String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  String flag() {
    return "--" + key();
  }

  String variable() {
    return "CASABA_" + name();
  }

  public OptionSpec option() {
    OptionSpec.Builder option = OptionSpec.builder(flag()).description(description);
    return label.isEmpty()
        ? option.type(boolean.class).build()
        : option.type(String.class).paramLabel(label).build();
  }

  void apply(Configuration configuration, Value value) {
    value.blame(() -> effect.accept(configuration, value));
  }
}
