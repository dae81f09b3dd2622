package dev.casaba.engine.workers;

import dev.casaba.model.Progress;
import dev.casaba.model.Session;
import dev.casaba.model.Token;
import dev.casaba.model.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One message from a worker.
 *
 * @param credit null if it is unchanged, and the slots likewise
 * @param weight about how many bytes of heap it holds
 */
public record Report(
    @Nullable Credit credit,
    List<Result> results,
    Map<Token, Progress> progress,
    List<Token> started,
    Session.@Nullable Slots slots,
    long weight) {

  /**
   * How many deliveries the worker will hold: those it can start at once, and more that will wait.
   */
  public record Credit(int jobs, int prefetch) {
    static final Credit NONE = new Credit(0, 0);
  }

  /** The end of a delivery. */
  public record Result(Token token, Verdict verdict) {}

  /** Of every delivery that it speaks of. */
  List<Token> tokens() {
    var tokens = new ArrayList<>(started);
    tokens.addAll(progress.keySet());
    results.forEach(result -> tokens.add(result.token()));
    return tokens;
  }

  boolean speaksOfNoJob() {
    return results.isEmpty() && progress.isEmpty() && started.isEmpty();
  }

  boolean isOnlyAHeartbeat() {
    return credit == null && slots == null && speaksOfNoJob();
  }
}
