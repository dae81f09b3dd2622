package dev.casaba.it.chaos;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Holds a history to the guarantees. */
final class Checker {
  /** A guarantee, and the check that reports each breach of it. */
  enum Property {
    NO_JOB_LOST(Outcomes::noJobIsLost),
    ONE_OUTCOME(Outcomes::allSawOneOutcome),
    OUTCOME_HAS_CAUSE(Outcomes::eachHasItsCause),
    ORDERS_HOLD(Outcomes::ordersHold),
    ONE_JOB_PER_REQUEST(Enqueues::aRequestMakesItsJobsOnce),
    UNIQUE_NAMES(Enqueues::namesAreUnique),
    RERUN_HAS_CAUSE(Reruns::eachHasItsCause),
    ONLY_FAILURES_SPEND_ATTEMPTS(Reruns::onlyFailuresSpendAttempts),
    SLOW_IS_NOT_DEAD(SlowLinks::slowIsNotDead),
    KEY_ORDER(Turns::keysKeepTheirOrder),
    LIMITS(Turns::limitsHold),
    DELAYS(Waiting::nothingRunsEarly),
    DEPENDENCIES(Waiting::dependantsWait),
    SUSPENSION(Waiting::suspendedQueuesDeliverNothing),
    NO_WAIT_FOR_THE_CLOCK(Waiting::nothingWaitsForTheClock),
    BULK_TALLIES(BulkVerbs::talliesAreTrue),
    STEPS(Flows::noRecordedStepRunsAgain),
    COUNTERS(Checker::countersEqualRows),
    SOUND_STORE(Checker::theStoreIsSound);

    @SuppressWarnings("ImmutableEnumChecker") // Each is a static method.
    private final BiConsumer<History, Consumer<String>> check;

    Property(BiConsumer<History, Consumer<String>> check) {
      this.check = check;
    }
  }

  private Checker() {}

  /** Has an entry only for a property that was broken. */
  static Map<Property, List<String>> violations(History history) {
    Map<Property, List<String>> found = new EnumMap<>(Property.class);
    for (Property property : Property.values()) {
      property.check.accept(
          history, breach -> found.computeIfAbsent(property, p -> new ArrayList<>()).add(breach));
    }
    return found;
  }

  private static void theStoreIsSound(History history, Consumer<String> report) {
    history
        .all(Event.Checked.class)
        .filter(check -> check.status() != 0)
        .forEach(check -> report.accept("casaba check says: " + check.output()));
  }

  private static void countersEqualRows(History history, Consumer<String> report) {
    history
        .all(Event.Counted.class)
        .filter(census -> !census.counters().equals(census.rows()))
        .forEach(census -> report.accept("the counters differ from the rows: " + census));
  }
}
