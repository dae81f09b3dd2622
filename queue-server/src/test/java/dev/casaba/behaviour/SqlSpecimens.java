package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.job;

import dev.casaba.server.internal.AttachedTable;
import java.io.IOException;
import java.sql.SQLException;

/** What only PostgreSQL holds: jobs that came through SQL, rows in the inbox, an attached table. */
final class SqlSpecimens {
  private static final String TABLE =
      """
      RESET search_path;
      CREATE TABLE orders (id int PRIMARY KEY, status text);
      """;

  private SqlSpecimens() {}

  static String makeAndDump(Database database, Specimens specimens)
      throws SQLException, IOException {
    database.run(TABLE);
    String attach =
        new AttachedTable(database.config.build(), "orders", "shipping")
            .attachSql("ship", "status = 'paid'", false);
    database.run(attach);
    specimens.add("sql-holder", job("sql").setName("taken"));
    async(database, specimens, "sql", "sql-duplicate", "name => 'taken'");
    async(database, specimens, "stopped", "sql-refused", "'1'");
    specimens.sweep();

    // The server cannot admit these before the commit, so the dump finds them in the inbox.
    database.run("BEGIN ISOLATION LEVEL REPEATABLE READ");
    async(database, specimens, "sql", "inbox-json", "'{\"a\":  1}'");
    async(database, specimens, "sql", "inbox-stateless", "stateless => true");
    async(
        database,
        specimens,
        "sql",
        "inbox-options",
        """
        binary_args => '\\x00ff', priority => 0, due_time => '2040-01-01Z', max_attempts => 0,
        timeout => '90 s', name => 'n', key => 'k', tags => '{a,b}', metadata => '{"m": "é"}'
        """);
    specimens.ids.put(
        "inbox-rules",
        database
            .texts(
"""
SELECT casaba.enqueue('sql', 'inbox-rules', '{"a": 1}', expire_after => '1 day', unique_by => '{a}', unique_for => '1 h',
unique_from_due_time => true, unique_states => '{ready}', on_conflict => 'replace', replace => '{tags}')
""")
            .get(0));
    String dump = database.dump();
    database.run("COMMIT");
    return dump + "\n" + TABLE + attach;
  }

  private static void async(
      Database database, Specimens specimens, String queue, String task, String options)
      throws SQLException {
    String call = "SELECT casaba.async('%s', '%s', %s)".formatted(queue, task, options);
    specimens.ids.put(task, database.texts(call).get(0));
  }
}
