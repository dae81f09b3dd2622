package dev.casaba.engine;

import dev.casaba.engine.batch.Command;
import dev.casaba.engine.batch.EdgesAhead;
import dev.casaba.engine.batch.Enqueue;
import dev.casaba.engine.batch.Needs;
import dev.casaba.engine.batch.Receipt;
import dev.casaba.engine.loop.CommitLoop;
import dev.casaba.engine.loop.Futures;
import dev.casaba.model.Refusal;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** An enqueue with more dependencies than one commit should store: see {@link EdgesAhead}. */
final class LargeEnqueue {
  private final CommitLoop loop;
  private final Enqueue request;
  private final long weight;
  private final CompletableFuture<Receipt> answer = new CompletableFuture<>();

  LargeEnqueue(CommitLoop loop, Enqueue request, long weight) {
    this.loop = loop;
    this.request = request;
    this.weight = weight;
  }

  CompletableFuture<Receipt> start() {
    Command<Runnable> begin =
        batch -> {
          Receipt first = request.repeatable().firstAnswer(batch);
          if (first != null) {
            return () -> answer.complete(first);
          }
          EdgesAhead edges = EdgesAhead.reserve(batch, request.jobs());
          return () -> goOn(edges, EdgesAhead.Position.START);
        };
    Futures.then(
        loop.submit(begin.needing(request::declare), weight, this),
        Runnable::run,
        answer::completeExceptionally);
    return answer;
  }

  /** Each step has the request's weight, so that overload counts what it holds on the heap. */
  private void goOn(EdgesAhead edges, EdgesAhead.Position from) {
    Consumer<Refusal> giveUp =
        refusal -> {
          Futures.forget(loop.step(Command.of(edges::giveUp)));
          answer.completeExceptionally(refusal);
        };
    if (!edges.isComplete(from)) {
      Command<EdgesAhead.Position> step = batch -> edges.store(batch, from);
      Futures.then(
          loop.insist(step.needing(needs -> needs.exclusive(Needs.WORKFLOWS)), weight, this),
          next -> goOn(edges, next),
          giveUp);
    } else {
      Command<Receipt> last = batch -> request.apply(batch, edges.reservation());
      Futures.then(
          loop.insist(last.needing(request::declare), weight, this), answer::complete, giveUp);
    }
  }
}
