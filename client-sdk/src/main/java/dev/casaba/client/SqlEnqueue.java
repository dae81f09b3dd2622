package dev.casaba.client;

import dev.casaba.v1.JobSpec;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;

/** One call of the server's PostgreSQL function {@code async}, with the arguments that are set. */
final class SqlEnqueue {
  private static final String MICROS = "?::bigint * interval '1 microsecond'";

  private static final String NO_SUCH_SCHEMA = "3F000";

  private final Connection connection;
  private final StringJoiner arguments = new StringJoiner(", ");
  private final List<Object> values = new ArrayList<>();

  private SqlEnqueue(Connection connection) {
    this.connection = connection;
  }

  /** Returns the job's id. What SQL cannot carry is refused before the transaction is touched. */
  static String run(Connection connection, String schema, JobSpec job) throws SQLException {
    refuse(job.hasUnique(), "uniqueness rules (a plain name works)");
    refuse(job.getDependsOnCount() > 0 || job.getRunRegardless(), "dependencies");
    refuse(!job.getLabel().isEmpty(), "a label");
    refuse(job.getExpiryCase() != JobSpec.ExpiryCase.EXPIRY_NOT_SET, "an expiry");
    var call = new SqlEnqueue(connection);
    call.describe(job);
    return call.execute(Unicode.requireName(schema, "a schema's name"));
  }

  private static void refuse(boolean present, String what) {
    if (present) {
      throw new IllegalArgumentException(
          "a job that is enqueued in a transaction cannot have "
              + what
              + ": enqueue it through the server instead");
    }
  }

  private void describe(JobSpec job) throws SQLException {
    add("queue => ?::text, task => ?::text", job.getQueue(), job.getTask());
    addIf(job.getArgs().hasJson(), "args => ?::json", job.getArgs().getJson());
    addIf(
        job.getArgs().hasBinary(),
        "binary_args => ?::bytea",
        job.getArgs().getBinary().toByteArray());
    addIf(job.hasPriority(), "priority => ?::int", job.getPriority());
    addIf(job.hasDelay(), "delay => " + MICROS, micros(job.getDelay()));
    addIf(
        job.hasDueTime(),
        "due_time => ?::timestamptz",
        ProtoTimes.fromProto(job.getDueTime()).atOffset(ZoneOffset.UTC));
    addIf(job.hasMaxAttempts(), "max_attempts => ?::int", job.getMaxAttempts());
    addIf(job.hasTimeout(), "timeout => " + MICROS, micros(job.getTimeout()));
    addIf(!job.getName().isEmpty(), "name => ?::text", job.getName());
    addIf(!job.getKey().isEmpty(), "key => ?::text", job.getKey());
    addIf(job.getStateless(), "stateless => ?::boolean", true);
    if (job.getTagsCount() > 0) {
      add("tags => ?::text[]", array(job.getTagsList()));
    }
    if (job.getMetadataCount() > 0) {
      Map<String, String> metadata = job.getMetadataMap();
      add(
          "metadata => jsonb_object(?::text[], ?::text[])",
          array(metadata.keySet()),
          array(metadata.values()));
    }
  }

  private void addIf(boolean set, String argument, Object value) {
    if (set) {
      add(argument, value);
    }
  }

  private void add(String argument, Object... bound) {
    arguments.add(argument);
    Collections.addAll(values, bound);
  }

  private Object array(Collection<String> texts) throws SQLException {
    return connection.createArrayOf("text", texts.toArray());
  }

  private static long micros(com.google.protobuf.Duration duration) {
    return TimeUnit.MICROSECONDS.convert(ProtoTimes.fromProto(duration));
  }

  private String execute(String schema) throws SQLException {
    String sql = "SELECT \"" + schema.replace("\"", "\"\"") + "\".async(" + arguments + ")";
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < values.size(); i++) {
        statement.setObject(i + 1, values.get(i));
      }
      try (ResultSet row = statement.executeQuery()) {
        row.next();
        return row.getString(1);
      }
    } catch (SQLException e) {
      if (!NO_SUCH_SCHEMA.equals(e.getSQLState())) {
        throw e;
      }
      throw new SQLException(
          "this connection's database has no schema "
              + schema
              + "; start a server on it, or in a test use TestServer.builder().postgres(url)",
          e.getSQLState(),
          e);
    }
  }
}
