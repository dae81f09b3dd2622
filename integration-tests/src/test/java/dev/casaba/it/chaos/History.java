package dev.casaba.it.chaos;

import static java.util.Comparator.comparingInt;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import dev.casaba.it.chaos.Event.Began;
import dev.casaba.it.chaos.Event.BulkOrdered;
import dev.casaba.it.chaos.Event.Confirmed;
import dev.casaba.it.chaos.Event.Ended;
import dev.casaba.it.chaos.Event.Ending;
import dev.casaba.it.chaos.Event.Ordered;
import dev.casaba.it.chaos.Event.Sent;
import dev.casaba.it.chaos.Event.Stored;
import dev.casaba.it.chaos.Event.Verb;
import dev.casaba.it.chaos.Event.Yielded;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The journals of a run, joined into a story for each job. */
final class History {
  private final Map<Class<?>, List<Event>> events;
  private final Map<Long, Story> bySerial = new LinkedHashMap<>();
  private final Losses losses;

  History(List<Event> all) {
    events = all.stream().collect(groupingBy(Object::getClass));
    losses = new Losses(this);
    var answers = by(Confirmed.class, Confirmed::request);
    var began = by(Began.class, Began::job);
    var ended = by(Ended.class, Ended::job);
    var orders =
        Stream.concat(all(Ordered.class), all(BulkOrdered.class).flatMap(BulkOrdered::forEachJob))
            .collect(groupingBy(Ordered::target));
    var yields = by(Yielded.class, Yielded::job);
    var rows = all(Stored.class).collect(toMap(Stored::job, row -> row));
    for (Sent sent : all(Sent.class).filter(s -> answers.containsKey(s.request())).toList()) {
      Confirmed answer = answers.get(sent.request()).get(0);
      for (int i = 0; i < sent.plans().size(); i++) {
        if (!answer.receipts().get(i).existing()) {
          String id = answer.receipts().get(i).job();
          Plan plan = sent.plans().get(i);
          bySerial.put(
              plan.serial(),
              new Story(
                  id,
                  plan,
                  sent.at(),
                  answer.at(),
                  runs(began.getOrDefault(id, List.of()), ended.getOrDefault(id, List.of())),
                  orders.getOrDefault(id, List.of()),
                  yields.getOrDefault(id, List.of()).stream().map(Yielded::fate).toList(),
                  rows.get(id)));
        }
      }
    }
  }

  private static List<Run> runs(List<Began> starts, List<Ended> ends) {
    return starts.stream()
        .sorted(comparingInt(Began::run))
        .map(start -> new Run(start, endOf(start, ends)))
        .toList();
  }

  private static Ended endOf(Began start, List<Ended> ends) {
    return ends.stream()
        .filter(end -> end.run() == start.run() && end.worker().equals(start.worker()))
        .findFirst()
        .orElse(null);
  }

  <E extends Event> Stream<E> all(Class<E> type) {
    return events.getOrDefault(type, List.of()).stream().map(type::cast);
  }

  <E extends Event, K> Map<K, List<E>> by(Class<E> type, Function<E, K> key) {
    return all(type).collect(groupingBy(key));
  }

  Collection<Story> jobs() {
    return bySerial.values();
  }

  /** Null if no such job was confirmed. */
  Story job(long serial) {
    return bySerial.get(serial);
  }

  Losses losses() {
    return losses;
  }

  /** The runs whose deliveries were valid from their start to their end. */
  Stream<Run> validRuns(Story job) {
    Run deciding = job.decidingRun().orElse(null);
    return job.runs().stream()
        .filter(run -> run.ended() != null)
        .filter(
            run ->
                run.equals(deciding)
                    || !(run.endedAs(Ending.INTERRUPTED)
                        || job.mayHaveHad(Verb.FORCE_CANCEL)
                        || losses.of(run).findAny().isPresent()));
  }
}
