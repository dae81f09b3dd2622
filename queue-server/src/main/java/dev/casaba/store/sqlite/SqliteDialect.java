package dev.casaba.store.sqlite;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.casaba.model.Ids;
import dev.casaba.store.AlikeInsert;
import dev.casaba.store.AlikeUpdate;
import dev.casaba.store.Column;
import dev.casaba.store.Dialect;
import dev.casaba.store.RowWrite;
import dev.casaba.store.Sql;
import dev.casaba.store.StoreException;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sqlite.SQLiteErrorCode;

/** SQLite has one writer, so it needs no row locks, and a statement costs no round trip. */
final class SqliteDialect implements Dialect {
  private static final Pattern ROW_VALUE = Pattern.compile("\\bv\\.(\\w+)");

  private static final List<Integer> ROWS_A_STATEMENT = List.of(25, 5, 1);
  private static final String IN_RANGE = " WHERE " + AlikeUpdate.IN_RANGE + " AND revision = ?";

  // Only the one writer uses these.
  private final IdentityHashMap<Object, String> writes = new IdentityHashMap<>();
  private final Map<Integer, IdentityHashMap<Object, String>> insertsByRows = new HashMap<>();

  @Override
  public String translate(String statement) {
    return statement
        .replace("= ANY(?)", "IN (SELECT value FROM json_each(?))")
        .replaceAll("= ANY\\(ARRAY\\[([^]]+)]\\)", "= $1")
        .replaceAll("= ANY\\(ARRAY\\((.+)\\)\\)", "IN ($1)")
        .replace("greatest(", "max(")
        .replaceAll(" FOR UPDATE( SKIP LOCKED)?", "")
        // Any failure rolls back the transaction, so a statement need keep no journal of its own.
        .replaceFirst("^(INSERT|UPDATE) ", "$1 OR FAIL ")
        // A bare parameter there makes SQLite plan the statement again for each value.
        .replace("LIMIT ?", "LIMIT +?");
  }

  @Override
  public Object list(Object array) {
    if (array instanceof String[] names) {
      return Arrays.stream(names)
          .map(name -> '"' + new String(JsonStringEncoder.getInstance().quoteAsString(name)) + '"')
          .collect(Collectors.joining(",", "[", "]"));
    }
    return Arrays.toString((long[]) array);
  }

  @Override
  public boolean isRemote() {
    return false;
  }

  @Override
  public <T> void write(Sql sql, RowWrite<T> write, Collection<T> rows) throws SQLException {
    PreparedStatement statement =
        emptyBatch(sql, writes.computeIfAbsent(write, unknown -> forOneRow(write)));
    for (T row : rows) {
      bind(statement, 1, write.columns(), row);
      statement.addBatch();
    }
    int changed = execute(statement);
    if (!write.inserts()) {
      StoreException.requireFound(changed, rows.size());
    }
  }

  @Override
  public void write(Sql sql, AlikeUpdate update) throws SQLException {
    PreparedStatement statement = emptyBatch(sql, update.head() + IN_RANGE);
    List<Long> ids = update.ids();
    for (int first = 0, last; first < ids.size(); first = last + 1) {
      last = first;
      while (last + 1 < ids.size() && ids.get(last + 1) - ids.get(last) == Ids.STEP) {
        last++;
      }
      int parameter = 1;
      for (Object value : update.values()) {
        statement.setObject(parameter++, value);
      }
      statement.setLong(parameter++, ids.get(first));
      statement.setLong(parameter++, ids.get(last));
      statement.setInt(parameter++, Ids.makerOf(ids.get(first)));
      statement.setInt(parameter, update.revision());
      statement.addBatch();
    }
    StoreException.requireFound(execute(statement), ids.size());
  }

  @Override
  public <T> void write(Sql sql, AlikeInsert<T> insert, List<T> rows) throws SQLException {
    int written = 0;
    for (int atOnce : ROWS_A_STATEMENT) {
      int end = rows.size() - (rows.size() - written) % atOnce;
      if (end > written) {
        write(sql, insert, rows.subList(written, end), atOnce);
        written = end;
      }
    }
  }

  private <T> void write(Sql sql, AlikeInsert<T> insert, List<T> rows, int atOnce)
      throws SQLException {
    PreparedStatement statement =
        emptyBatch(
            sql,
            insertsByRows
                .computeIfAbsent(atOnce, first -> new IdentityHashMap<>())
                .computeIfAbsent(insert, unknown -> forRows(insert, atOnce)));
    for (int first = 0; first < rows.size(); first += atOnce) {
      int parameter = bind(statement, 1, insert.shared(), rows.get(first));
      for (T row : rows.subList(first, first + atOnce)) {
        parameter = bind(statement, parameter, insert.own(), row);
      }
      statement.addBatch();
    }
    execute(statement);
  }

  /** A failure while a batch was being filled leaves its rows behind, even after a rollback. */
  private static PreparedStatement emptyBatch(Sql sql, String statement) throws SQLException {
    PreparedStatement batch = sql.prepare(statement);
    batch.clearBatch();
    return batch;
  }

  /** Returns how many rows the batch changed. */
  private static int execute(PreparedStatement batch) throws SQLException {
    int changed = 0;
    for (long rows : batch.executeLargeBatch()) {
      changed += (int) rows;
    }
    return changed;
  }

  /** Returns the number of the next parameter. */
  private static <T> int bind(
      PreparedStatement statement, int first, List<Column<T>> columns, T row) throws SQLException {
    for (int i = 0; i < columns.size(); i++) {
      statement.setObject(first + i, columns.get(i).value().apply(row));
    }
    return first + columns.size();
  }

  private static <T> String forRows(AlikeInsert<T> insert, int count) {
    int shared = insert.shared().size();
    int own = insert.own().size();
    return IntStream.range(0, count)
        .mapToObj(
            row ->
                "(" + parameters(1 + shared + row * own, own) + ", " + parameters(1, shared) + ")")
        .collect(Collectors.joining(", ", "INSERT INTO " + insert.target() + " VALUES ", ""));
  }

  private static String parameters(int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(number -> "?" + number)
        .collect(Collectors.joining(", "));
  }

  private static <T> String forOneRow(RowWrite<T> write) {
    String values =
        write.inserts() ? " VALUES (" + RowWrite.join(write.columns(), "v.%s") + ") " : " ";
    List<String> names = write.columns().stream().map(Column::name).toList();
    return ROW_VALUE
        .matcher(write.head() + values + write.tail())
        .replaceAll(value -> "?" + (names.indexOf(value.group(1)) + 1));
  }

  @Override
  public <T> Supplier<List<T>> askEach(
      Sql sql, String query, Sql.RowReader<T> reader, Collection<String> values, Object... rest) {
    var parameters = new Object[1 + rest.length];
    System.arraycopy(rest, 0, parameters, 1, rest.length);
    var found = new ArrayList<T>();
    for (String value : values) {
      parameters[0] = value;
      found.addAll(sql.query(query, reader, parameters));
    }
    return () -> found;
  }

  @Override
  public StoreException.Kind classify(SQLException failure) {
    return switch (SQLiteErrorCode.getErrorCode(failure.getErrorCode() & 0xff)) {
      case SQLITE_BUSY,
          SQLITE_LOCKED,
          SQLITE_NOMEM,
          SQLITE_READONLY,
          SQLITE_IOERR,
          SQLITE_FULL,
          SQLITE_CANTOPEN ->
          StoreException.Kind.UNAVAILABLE;
      default -> StoreException.Kind.FAULT;
    };
  }
}
