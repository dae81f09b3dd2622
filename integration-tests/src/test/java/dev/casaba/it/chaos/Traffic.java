package dev.casaba.it.chaos;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** What the clients have had confirmed so far, for those who pace themselves or pick jobs by it. */
final class Traffic {
  /** A job, and the plan that made it. */
  record Made(String id, Plan plan) {}

  private final AtomicLong jobs = new AtomicLong();
  private final AtomicLong requests = new AtomicLong();
  private final AtomicLong unanswered = new AtomicLong();
  private final AtomicReferenceArray<List<Made>> recent = new AtomicReferenceArray<>(16);

  void add(List<Made> request) {
    recent.set((int) (requests.getAndIncrement() % recent.length()), request);
    jobs.addAndGet(request.size());
  }

  void addUnanswered() {
    unanswered.incrementAndGet();
  }

  long unanswered() {
    return unanswered.get();
  }

  long jobs() {
    return jobs.get();
  }

  long requests() {
    return requests.get();
  }

  /** The jobs of one of the last requests, which may be none. */
  List<Made> recentRequest(SplittableRandom random) {
    List<Made> request = recent.get(random.nextInt(recent.length()));
    return request == null ? List.of() : request;
  }
}
