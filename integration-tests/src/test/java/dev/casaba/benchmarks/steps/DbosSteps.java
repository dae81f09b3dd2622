package dev.casaba.benchmarks.steps;

import com.zaxxer.hikari.HikariDataSource;
import dev.dbos.transact.DBOS;
import dev.dbos.transact.config.DBOSConfig;
import dev.dbos.transact.workflow.Workflow;

/** DBOS in this process. Each workflow runs on its caller's thread, which spares it a queue. */
public final class DbosSteps implements StepRig {
  /** DBOS calls a workflow through a proxy of its interface. */
  public interface Flow {
    long[] steps(int steps, boolean timed);
  }

  /** The workflow. */
  public record FlowOfSteps(DBOS dbos) implements Flow {
    @Override
    @Workflow
    public long[] steps(int steps, boolean timed) {
      return StepRig.takeSteps(steps, timed, name -> dbos.runStep(Value::next, name));
    }
  }

  private final HikariDataSource connections = new HikariDataSource();
  private final DBOS dbos;
  private final Flow flow;

  DbosSteps(int port) {
    connections.setJdbcUrl("jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=postgres");
    connections.setMaximumPoolSize(32);
    dbos = new DBOS(DBOSConfig.defaults("steps").withDataSource(connections));
    flow = dbos.registerProxy(Flow.class, new FlowOfSteps(dbos));
    dbos.launch();
  }

  @Override
  public long[] run(int steps, boolean timed) {
    return flow.steps(steps, timed);
  }

  @Override
  public void close() {
    dbos.close();
    connections.close();
  }
}
