package dev.casaba.server.internal;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.casaba.engine.batch.Budget;
import dev.casaba.engine.batch.Policy;
import dev.casaba.engine.loop.Stage;
import dev.casaba.model.Caller;
import dev.casaba.model.Durations;
import dev.casaba.model.Grant;
import dev.casaba.model.Limits;
import dev.casaba.model.Refusal;
import dev.casaba.model.Role;
import dev.casaba.model.Text;
import dev.casaba.rpc.Check;
import dev.casaba.server.Dispatcher;
import dev.casaba.server.StartException;
import dev.casaba.server.internal.access.ServerTls;
import dev.casaba.server.internal.access.Tokens;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.Schedule;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How a server runs, as the command or an application asked. The settings are explained on {@link
 * dev.casaba.server.CasabaServer.Builder}. A setter refuses a bad value with {@link
 * IllegalArgumentException}.
 */
public final class ServerConfig {
  public static final String MEMORY = "memory";

  final String store;
  final String schema;
  final HostPort listen;
  final @Nullable InstantSource clock;
  final Policy policy;
  final int maxPayloadBytes;
  final Duration shutdownGrace;
  final @Nullable HostPort web;
  final List<String> webHosts;
  final String webPath;
  final Tokens tokens;
  final @Nullable ServerTls tls;
  final boolean insecure;
  final Declarations declarations;
  final int metricsQueues;
  final boolean logJobs;
  final List<Stage> observers;

  private ServerConfig(Builder builder) {
    store = builder.store;
    schema = builder.schema;
    listen = builder.listen;
    clock = builder.clock;
    policy =
        new Policy(
            builder.lease,
            builder.revokeGrace,
            builder.requestWindow,
            builder.strictQueues,
            builder.dispatcher == null ? null : new CustomDispatcher(builder.dispatcher),
            builder.commitShare,
            builder.clockKeepsRealTime);
    maxPayloadBytes = builder.maxPayloadBytes;
    shutdownGrace = builder.shutdownGrace;
    web = builder.web;
    webHosts = builder.webHosts;
    webPath = builder.webPath;
    tokens = builder.tokens;
    tls = builder.readTls();
    insecure = builder.insecure;
    declarations = builder.declarations;
    metricsQueues = builder.metricsQueues;
    logJobs = builder.logJobs;
    observers = builder.observers;
  }

  /** Empty, or what a proxy puts before the dashboard's paths. */
  public String webPath() {
    return webPath;
  }

  public static Builder builder() {
    Libraries.requireRecent();
    return new Builder();
  }

  /** Has a check of the protocol refuse a value as a setter does. */
  static <T> T checked(Supplier<T> check) {
    try {
      return check.get();
    } catch (Refusal refusal) {
      throw new IllegalArgumentException(refusal.getMessage(), refusal);
    }
  }

  /** Starts with every default. */
  public static final class Builder {
    private String store = "casaba-data";
    private String schema = "casaba";
    private HostPort listen = new HostPort("127.0.0.1", 7450);
    private @Nullable InstantSource clock;
    private Duration lease = Duration.ofSeconds(10);
    private Duration revokeGrace = Duration.ofSeconds(5);
    private Duration requestWindow = Duration.ofMinutes(10);
    private boolean strictQueues;
    private @Nullable Dispatcher dispatcher;
    private int maxPayloadBytes = Limits.PAYLOAD_BYTES;
    private Duration shutdownGrace = Duration.ofSeconds(5);

    private @Nullable HostPort web;
    private List<String> webHosts = List.of();
    private String webPath = "";
    private Tokens tokens = Tokens.NONE;
    private @Nullable Path tlsCertificate;
    private @Nullable Path tlsKey;
    private @Nullable Path tlsClientCa;
    private boolean insecure;
    private Declarations declarations = Declarations.NONE;
    private int metricsQueues = 200;
    private boolean logJobs;
    private boolean clockKeepsRealTime = true;
    private int commitShare = Budget.USUAL_SHARE;
    private List<Stage> observers = List.of();

    private Builder() {}

    /** A data directory, {@code memory}, or a PostgreSQL URL. */
    @CanIgnoreReturnValue
    public Builder store(String store) {
      this.store = store;
      return this;
    }

    @CanIgnoreReturnValue
    public Builder schema(String schema) {
      this.schema = schema;
      return this;
    }

    @CanIgnoreReturnValue
    public Builder listen(String address) {
      this.listen = HostPort.parse(address);
      return this;
    }

    @CanIgnoreReturnValue
    public Builder web(String address) {
      this.web = address.equalsIgnoreCase("off") ? null : HostPort.parse(address);
      return this;
    }

    @CanIgnoreReturnValue
    public Builder webHosts(List<String> names) {
      names.forEach(HostPort::requireHostName);
      this.webHosts = List.copyOf(names);
      return this;
    }

    @CanIgnoreReturnValue
    public Builder webPath(String path) {
      if (path.length() > Limits.NAME_BYTES || !path.matches("(/[\\w~-][\\w.~-]*)*/?")) {
        throw new IllegalArgumentException(
            "expected a path such as /casaba, of letters, digits and . _ ~ -, got "
                + Text.quote(path));
      }
      this.webPath = path.replaceFirst("/$", "");
      return this;
    }

    @CanIgnoreReturnValue
    public Builder token(String name, String secret, Set<Role> roles, List<String> prefixes) {
      var caller =
          checked(
              () ->
                  new Caller(
                      Check.name("a token's name", name),
                      prefixes.stream().map(prefix -> Check.name("a prefix", prefix)).toList()));
      this.tokens = tokens.and(secret, new Grant(caller, roles));
      return this;
    }

    @CanIgnoreReturnValue
    public Builder tlsCertificate(Path file) {
      this.tlsCertificate = file;
      return this;
    }

    @CanIgnoreReturnValue
    public Builder tlsKey(Path file) {
      this.tlsKey = file;
      return this;
    }

    @CanIgnoreReturnValue
    public Builder tlsClientCa(Path file) {
      this.tlsClientCa = file;
      return this;
    }

    @CanIgnoreReturnValue
    public Builder insecure(boolean insecure) {
      this.insecure = insecure;
      return this;
    }

    @CanIgnoreReturnValue
    public Builder queue(String name, QueueSettings settings, String... paths) {
      this.declarations = checked(() -> declarations.andQueue(name, settings, List.of(paths)));
      return this;
    }

    @CanIgnoreReturnValue
    public Builder schedule(Schedule schedule) {
      this.declarations = checked(() -> declarations.andSchedule(schedule));
      return this;
    }

    @CanIgnoreReturnValue
    public Builder metricsQueues(int count) {
      if (count < 0) {
        throw new IllegalArgumentException("expected 0 queues or more, got " + count);
      }
      this.metricsQueues = count;
      return this;
    }

    @CanIgnoreReturnValue
    public Builder logJobs(boolean log) {
      this.logJobs = log;
      return this;
    }

    /** The jobs in a command's share of a commit. With few, small tests meet large work's paths. */
    @CanIgnoreReturnValue
    public Builder commitShare(int jobs) {
      this.commitShare = jobs;
      return this;
    }

    /** They hear of every commit, after the engine's own stages. */
    @CanIgnoreReturnValue
    public Builder observers(List<Stage> observers) {
      this.observers = List.copyOf(observers);
      return this;
    }

    @CanIgnoreReturnValue
    public Builder clock(InstantSource clock) {
      this.clock = clock;
      this.clockKeepsRealTime = false;
      return this;
    }

    /** As {@link #clock}, but a leap of this one is a fault, and not time that has passed. */
    @CanIgnoreReturnValue
    public Builder faultyClock(InstantSource clock) {
      this.clock = clock;
      this.clockKeepsRealTime = true;
      return this;
    }

    @CanIgnoreReturnValue
    public Builder lease(Duration lease) {
      this.lease = atLeast("the lease", lease, Duration.ofMillis(100));
      return this;
    }

    @CanIgnoreReturnValue
    public Builder revokeGrace(Duration grace) {
      this.revokeGrace = atLeast("the revoke grace", grace, Duration.ZERO);
      return this;
    }

    @CanIgnoreReturnValue
    public Builder requestWindow(Duration window) {
      this.requestWindow = atLeast("the request window", window, Duration.ofSeconds(1));
      return this;
    }

    @CanIgnoreReturnValue
    public Builder strictQueues(boolean strict) {
      this.strictQueues = strict;
      return this;
    }

    @CanIgnoreReturnValue
    public Builder dispatcher(Dispatcher dispatcher) {
      this.dispatcher = dispatcher;
      return this;
    }

    @CanIgnoreReturnValue
    public Builder maxPayloadBytes(int bytes) {
      if (bytes < 1 || bytes > Limits.PAYLOAD_BYTES) {
        throw new IllegalArgumentException(
            "the payload limit must be 1 to " + Limits.PAYLOAD_BYTES + " bytes, got " + bytes);
      }
      this.maxPayloadBytes = bytes;
      return this;
    }

    @CanIgnoreReturnValue
    public Builder shutdownGrace(Duration grace) {
      this.shutdownGrace = atLeast("the shutdown grace", grace, Duration.ZERO);
      return this;
    }

    /**
     * Reads the TLS files, and checks the whole.
     *
     * @throws IllegalArgumentException if a TLS file is bad, or if an address is not loopback and
     *     nothing authenticates callers
     * @throws StartException if a host is unknown
     */
    public ServerConfig build() {
      var config = new ServerConfig(this);
      Exposure.refuseIfOpen(config);
      return config;
    }

    private @Nullable ServerTls readTls() {
      if (tlsCertificate != null && tlsKey != null) {
        return new ServerTls(tlsCertificate, tlsKey, tlsClientCa);
      }
      if (tlsCertificate != null || tlsKey != null || tlsClientCa != null) {
        throw new IllegalArgumentException("TLS needs both tls-cert and tls-key");
      }
      return null;
    }

    private static Duration atLeast(String what, Duration value, Duration least) {
      if (value.compareTo(least) < 0 || value.compareTo(Limits.DURATION) > 0) {
        throw new IllegalArgumentException(
            what
                + " must be "
                + Durations.format(least)
                + " to 100 years, got "
                + Durations.format(value));
      }
      return value;
    }
  }
}
