package dev.casaba.it.chaos;

import dev.casaba.it.chaos.Plan.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One client's requests, which follow from its seed alone. */
final class Workload {
  private static final long SERIALS_PER_CLIENT = 1_000_000_000;
  static final int LONG_JOB_MILLIS = (int) Rules.LEASE.toMillis() * 4 / 3;

  private final int client;
  private final SplittableRandom random;
  private long serial;

  Workload(int client, SplittableRandom random) {
    this.client = client;
    this.random = random;
    this.serial = (client + 1) * SERIALS_PER_CLIENT;
  }

  List<Plan> nextRequest() {
    return switch (random.nextInt(12)) {
      case 0, 1, 2, 3, 4 -> upTo(800, () -> plan(Rules.PLAIN, 0));
      case 5 -> upTo(1, () -> plan(Rules.PLAIN, 0));
      case 6 -> upTo(200, () -> plan(Rules.PLAIN, 0).delayed(random.nextInt(1, 2000)));
      // A key belongs to one client, so that the order of its jobs is known.
      case 7 -> upTo(80, () -> briefPlan(Rules.ORDERED).keyed(client + "-" + random.nextInt(6)));
      case 8 -> upTo(32, () -> briefPlan(Rules.LIMITED).keyed("tenant-" + random.nextInt(4)));
      case 9 -> upTo(12, () -> briefPlan(Rules.SIDE).named("name-" + random.nextInt(16)));
      case 10 -> tree();
      default -> upTo(8, () -> plan(Rules.SIDE, random.nextInt(LONG_JOB_MILLIS)));
    };
  }

  /** Up to several pages of a bulk verb. Some wait, so that the verb meets every state. */
  List<Plan> taggedRequest(String tag) {
    return upTo(
        1500,
        () -> plan(Rules.PLAIN, 0).delayed(random.nextInt(4) * random.nextInt(500)).tagged(tag));
  }

  /** Its arguments and its result each have from 64 KiB to 3 MiB. */
  Plan largeJob() {
    int bytes = (int) (64 * 1024 * Math.pow(48, random.nextDouble()));
    return plan(random.nextBoolean() ? Rules.PLAIN : Rules.SIDE, 0, bytes);
  }

  Plan soundJob(int millis, int bytes) {
    return Plan.of(new Plan.Args(++serial, Script.SUCCEED, millis, bytes), Rules.SIDE, 5);
  }

  /** Jobs of two queues, each of which but the first depends on an earlier one. */
  private List<Plan> tree() {
    var plans = new ArrayList<Plan>();
    for (Plan plan : upTo(80, () -> plan(random.nextBoolean() ? Rules.PLAIN : Rules.SIDE, 0))) {
      plans.add(plans.isEmpty() ? plan : plan.after(plans.get(random.nextInt(plans.size()))));
    }
    return plans;
  }

  private List<Plan> upTo(int most, Supplier<Plan> plans) {
    return Stream.generate(plans).limit(1 + random.nextInt(most)).toList();
  }

  /** Runs for long enough that an overlap with another would show. */
  private Plan briefPlan(String queue) {
    return plan(queue, random.nextInt(1, 40));
  }

  private Plan plan(String queue, int millis) {
    return plan(queue, millis, 0);
  }

  private Plan plan(String queue, int millis, int bytes) {
    Script script =
        switch (random.nextInt(100)) {
          case 0, 1 -> Script.FAIL_ONCE;
          case 2 -> Script.FAIL_ALWAYS;
          case 3 -> Script.RELEASE_ONCE;
          case 4 -> Script.SNOOZE_ONCE;
          default -> Script.SUCCEED;
        };
    return Plan.of(new Plan.Args(++serial, script, millis, bytes), queue, random.nextInt(4, 7));
  }
}
