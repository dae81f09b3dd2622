package dev.casaba.store;

import dev.casaba.model.Micros;
import java.nio.ByteBuffer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;

/** The answers that make an enqueue safe to repeat. */
public final class RequestTable {
  /** A request that was answered, with a digest of its body. */
  public record Answered(String id, Instant expires, ByteBuffer digest, ByteBuffer answer) {}

  private static final RowWrite<Answered> INSERT =
      RowWrite.insert(
          "requests",
          List.of(
              Column.ofText("id", Answered::id),
              Column.ofTime("expires_at", Answered::expires),
              Column.ofBytes("digest", request -> request.digest().array()),
              Column.ofBytes("answer", request -> request.answer().array())));

  private static final String SELECT =
      "SELECT id, expires_at, digest, answer FROM requests WHERE id ";

  private final Sql sql;

  RequestTable(Sql sql) {
    this.sql = sql;
  }

  public Supplier<List<Answered>> ask(Collection<String> ids) {
    return ids.size() > 1
        ? sql.ask(SELECT + "= ANY(?)", RequestTable::read, Sql.names(ids))
        : sql.askEach(SELECT + "= ?", RequestTable::read, ids);
  }

  /** Conflicts if another server has just answered one of them. */
  public void insert(Collection<Answered> requests) {
    sql.write(INSERT, requests);
  }

  /** Makes way for a new request under an id whose window has passed. */
  public void deleteExpired(String id, Instant now) {
    sql.execute("DELETE FROM requests WHERE id = ? AND expires_at <= ?", id, now);
  }

  /** Returns how many it deleted. */
  public int deleteExpired(Instant now, int limit) {
    return sql.deleteDue("requests", "expires_at", now, limit);
  }

  private static Answered read(ResultSet row) throws SQLException {
    return new Answered(
        row.getString(1),
        Micros.toInstant(row.getLong(2)),
        ByteBuffer.wrap(row.getBytes(3)),
        ByteBuffer.wrap(row.getBytes(4)));
  }
}
