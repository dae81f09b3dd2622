package dev.casaba.store;

import dev.casaba.model.Limits;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Statements that wait to share one round trip. They run in order, each with its own snapshot, and
 * none runs after one that fails.
 */
final class Pipeline {
  /** Each sequence of statements is prepared as a whole, so long ones would seldom be met again. */
  private static final int LONGEST = 12;

  /**
   * Neither side reads while it writes. So behind a query, whose rows may fill the connection in
   * one direction, only parameters that cannot fill the other may follow.
   */
  private static final int MOST_BYTES_BEHIND_A_QUERY = 4 * Limits.KIB;

  /** Takes a query's rows. */
  interface Answer {
    void read(ResultSet rows) throws SQLException;
  }

  @SuppressWarnings("ArrayRecordComponent") // Steps are never compared.
  private record Step(String statement, @Nullable Object[] parameters, @Nullable Answer answer) {}

  private final Sql sql;
  private final List<Step> steps = new ArrayList<>();

  Pipeline(Sql sql) {
    this.sql = sql;
  }

  void add(String statement, @Nullable Object[] parameters, @Nullable Answer answer)
      throws SQLException {
    if (steps.size() == LONGEST || (awaitsRows() && (answer == null || isBulky(parameters)))) {
      send();
    }
    steps.add(new Step(statement, parameters, answer));
  }

  private boolean awaitsRows() {
    return !steps.isEmpty() && steps.get(steps.size() - 1).answer() != null;
  }

  private static boolean isBulky(@Nullable Object[] parameters) {
    for (Object parameter : parameters) {
      if ((parameter instanceof String[] names
              && names.length * Limits.NAME_BYTES > MOST_BYTES_BEHIND_A_QUERY)
          || (parameter instanceof long[] ids
              && ids.length * Long.BYTES > MOST_BYTES_BEHIND_A_QUERY)) {
        return true;
      }
    }
    return false;
  }

  void sendFor(Answer answer) throws SQLException {
    for (Step step : steps) {
      if (answer.equals(step.answer())) {
        send();
        return;
      }
    }
  }

  void send() throws SQLException {
    if (steps.isEmpty()) {
      return;
    }
    List<Step> sent = List.copyOf(steps);
    steps.clear();
    var script = new StringJoiner(";");
    sent.forEach(step -> script.add(step.statement()));
    PreparedStatement statement = sql.prepare(script.toString());
    int parameter = 1;
    for (Step step : sent) {
      parameter = sql.bind(statement, parameter, step.parameters());
    }
    statement.execute();
    for (Step step : sent) {
      if (step.answer() != null) {
        step.answer().read(statement.getResultSet());
      }
      statement.getMoreResults();
    }
  }

  void discard() {
    steps.clear();
  }
}
