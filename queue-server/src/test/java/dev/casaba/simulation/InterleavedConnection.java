package dev.casaba.simulation;

import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.postgresql.PGConnection;

/**
 * Lets other actors in before each round trip of a transaction, so that another server's whole
 * transaction can come between any two statements. One thread cannot wait for a lock that it holds
 * further down its stack, so such a wait becomes a conflict, and the transaction starts again.
 */
final class InterleavedConnection {
  private static final String LOCK_TIMEOUT = "55P03";
  private static final String SERIALIZATION_FAILURE = "40001";

  private final World world;
  private final Set<PGConnection> impatient = Collections.newSetFromMap(new IdentityHashMap<>());

  InterleavedConnection(World world) {
    this.world = world;
  }

  Connection wrap(Connection connection) {
    boolean inTransaction = prepare(connection);
    return !inTransaction
        ? connection
        : Reflection.newProxy(
            Connection.class,
            (proxy, method, arguments) -> {
              Object result = invoke(connection, method, arguments);
              return result instanceof PreparedStatement statement ? wrap(statement) : result;
            });
  }

  private boolean prepare(Connection connection) {
    try (Statement statement = connection.createStatement()) {
      boolean inTransaction = !connection.getAutoCommit();
      if (inTransaction && impatient.add(connection.unwrap(PGConnection.class))) {
        statement.execute("SET lock_timeout = '1ms'");
        connection.commit();
      }
      return inTransaction;
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  private PreparedStatement wrap(PreparedStatement statement) {
    return Reflection.newProxy(
        PreparedStatement.class,
        (proxy, method, arguments) -> {
          if (method.getName().startsWith("execute")) {
            world.interleave();
          }
          return invoke(statement, method, arguments);
        });
  }

  private Object invoke(Object target, Method method, Object[] arguments) throws Throwable {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof SQLException cause && LOCK_TIMEOUT.equals(cause.getSQLState())) {
        world.saw("wait for a lock");
        throw new SQLException("it would wait for a lock", SERIALIZATION_FAILURE, cause);
      }
      throw e.getCause();
    }
  }
}
