package dev.casaba.sql;

import dev.casaba.support.Snapshot;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

class FunctionSnapshotTest extends OnPostgres {
  @Test
  void signaturesAreKept() throws SQLException, IOException {
    var snapshot = new Snapshot();
    for (String function : List.of("async", "enqueue", "store_id", "row_key")) {
      String oid = "('casaba." + function + "'::regproc)";
      snapshot.offers(function, "returns " + sql("SELECT pg_get_function_result" + oid));
      int place = 0;
      for (String argument : sql("SELECT pg_get_function_arguments" + oid).split(", ", -1)) {
        snapshot.offers(function, "argument %02d is %s".formatted(++place, argument));
        if (!argument.contains(" DEFAULT ")) {
          snapshot.requires(function, argument);
        }
      }
    }

    snapshot.check("sql.txt");
  }
}
