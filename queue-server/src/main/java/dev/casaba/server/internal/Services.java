package dev.casaba.server.internal;

import dev.casaba.engine.Engine;
import dev.casaba.model.Limits;
import dev.casaba.rpc.AdminRpcs;
import dev.casaba.rpc.Intake;
import dev.casaba.rpc.JobRpcs;
import dev.casaba.rpc.WorkerRpcs;
import dev.casaba.server.internal.access.Gate;
import dev.casaba.v1.AdminServiceGrpc;
import dev.casaba.v1.JobServiceGrpc;
import dev.casaba.v1.WorkerServiceGrpc;
import io.grpc.BindableService;
import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.ServerBuilder;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Builds the gRPC server. */
final class Services {
  private static final List<String> HEALTH_NAMES =
      List.of(
          HealthStatusManager.SERVICE_NAME_ALL_SERVICES,
          JobServiceGrpc.SERVICE_NAME,
          WorkerServiceGrpc.SERVICE_NAME,
          AdminServiceGrpc.SERVICE_NAME);

  private Services() {}

  static ServerBuilder<?> network(ServerConfig config) {
    Duration lease = config.policy.lease();
    var intake = new Intake();
    return NettyServerBuilder.forAddress(
            config.listen.resolve(),
            config.tls == null ? InsecureServerCredentials.create() : config.tls.credentials())
        // No service blocks, so a hand-off to another thread would only add latency.
        .directExecutor()
        // A fixed window turns off the tuning that answers each message with a ping.
        .flowControlWindow(2 * Limits.MIB)
        .addStreamTracerFactory(intake)
        .intercept(intake)
        // This is what finds a dead worker that sends no heartbeats.
        .keepAliveTime(lease.toMillis(), TimeUnit.MILLISECONDS)
        .keepAliveTimeout(lease.toMillis(), TimeUnit.MILLISECONDS)
        .permitKeepAliveTime(1, TimeUnit.SECONDS)
        .permitKeepAliveWithoutCalls(true);
  }

  static Server on(ServerBuilder<?> transport, ServerConfig config, Engine engine) {
    if (config.tokens.isRequired()) {
      transport.intercept(new Gate(config.tokens));
    }
    return transport
        // Above the limit, so that a request a little too large is told which limit it passed.
        .maxInboundMessageSize(Limits.REQUEST_BYTES + Limits.MIB)
        .addService(JobRpcs.serve(engine, config.maxPayloadBytes))
        .addService(WorkerRpcs.serve(engine, config.maxPayloadBytes))
        .addService(new AdminRpcs(engine))
        .addService(health(engine))
        .addService(ProtoReflectionServiceV1.newInstance())
        .build();
  }

  private static BindableService health(Engine engine) {
    var health = new HealthStatusManager();
    engine
        .health()
        .subscribe(
            serving ->
                HEALTH_NAMES.forEach(
                    name ->
                        health.setStatus(
                            name, serving ? ServingStatus.SERVING : ServingStatus.NOT_SERVING)));
    return health.getHealthService();
  }
}
