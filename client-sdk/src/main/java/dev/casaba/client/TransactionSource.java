package dev.casaba.client;

import java.sql.Connection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells a client of the calling thread's transaction, so that a framework can make enqueues follow
 * it.
 *
 * <p>If the transaction is on the servers' PostgreSQL database, jobs are written on its connection,
 * and so exist if and only if it commits. Otherwise they are sent after the commit, and a crash
 * between the two loses them. So are jobs with dependencies, a label, a group or a request id,
 * which SQL does not take.
 *
 * <p>Until the commit, a handle refuses whatever needs the server. A {@code call}, and every verb
 * other than an enqueue, goes to the server at once.
 */
@FunctionalInterface
public interface TransactionSource {
  /** Null if this thread has no transaction. */
  @Nullable Transaction current();

  /** A transaction under way, used only on its own thread. */
  interface Transaction {
    /**
     * The connections whose writes it will commit. Empty if it is read-only, or not one of JDBC.
     */
    List<Connection> connections();

    /** Tells the listener how it ends. Listeners are told in the order that they came. */
    void onEnd(Listener listener);
  }

  /** Hears once how a transaction has ended. */
  interface Listener {
    /** Whether the jobs were written in the transaction, so that none is left to send. */
    boolean isStored();

    /**
     * Sends the jobs that waited for the commit.
     *
     * @throws CasabaException if they could not be enqueued
     */
    void committed();

    /** The jobs will not be enqueued, as after a rollback. */
    void abandoned(RuntimeException reason);
  }
}
