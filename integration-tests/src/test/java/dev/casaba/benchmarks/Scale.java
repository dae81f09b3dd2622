package dev.casaba.benchmarks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Shows how cost grows. Prints a figure a line, with tabs between.
 *
 * <p>Usage: {@code Scale [--store postgresql://...] [SCENARIO...]}
 */
public final class Scale {
  private interface Scenario {
    void run(Bench bench) throws Exception;
  }

  private static final Map<String, Scenario> SCENARIOS = new LinkedHashMap<>();
  private static final Map<String, Scenario> ON_A_SMALL_HEAP = new LinkedHashMap<>();

  static {
    ON_A_SMALL_HEAP.put("backlog", Backlog::run);
    ON_A_SMALL_HEAP.put("two_stages", warm(Isolation::twoStages));
    ON_A_SMALL_HEAP.put("cascade", warm(Isolation::cascade));
    ON_A_SMALL_HEAP.put("bulk_verbs", warm(Isolation::bulkVerbs));
    ON_A_SMALL_HEAP.put("due_together", warm(Isolation::dueTogether));
    ON_A_SMALL_HEAP.put("large_results", warm(Isolation::largeResults));
    ON_A_SMALL_HEAP.put("sleepers", Sleepers::sleep);
    ON_A_SMALL_HEAP.put("children", warm(Sleepers::children));
    SCENARIOS.put("blocked_key", Features::blockedKey);
    SCENARIOS.put("keys_and_groups", Features::keysAndGroups);

    SCENARIOS.put("open_loop", Traffic::openLoop);
    SCENARIOS.put("pruning", Backlog::pruning);
    SCENARIOS.put("crowd", Crowd::run);
    SCENARIOS.put("operator_pages", OperatorPages::run);
    SCENARIOS.putAll(ON_A_SMALL_HEAP);
  }

  private Scale() {}

  /**
   * So that the first use of a code path does not count as a delay of the work that is measured.
   */
  private static Scenario warm(Scenario scenario) {
    return bench -> {
      var unused = bench.rate("warm-up", 50_000, () -> bench.enqueue("warm-up", 50_000));
      scenario.run(bench);
    };
  }

  public static void main(String[] args) throws Exception {
    boolean shared = args.length >= 2 && args[0].equals("--store");
    List<String> chosen = Stream.of(args).skip(shared ? 2 : 0).toList();
    if (!SCENARIOS.keySet().containsAll(chosen)) {
      System.err.println("The scenarios are " + SCENARIOS.keySet());
      System.exit(2);
    }
    for (String name : chosen.isEmpty() ? SCENARIOS.keySet() : chosen) {
      try (var bench =
          new Bench(
              shared ? args[1] : null,
              ON_A_SMALL_HEAP.containsKey(name) ? List.of("-Xmx256m") : List.of())) {
        SCENARIOS.get(name).run(bench);
      }
    }
  }
}
