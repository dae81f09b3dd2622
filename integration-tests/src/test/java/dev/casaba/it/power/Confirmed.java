package dev.casaba.it.power;

import dev.casaba.client.Casaba;
import dev.casaba.client.CasabaException;
import dev.casaba.v1.Job;
import dev.casaba.v1.JobState;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** All that the servers of one store have confirmed to their clients. */
final class Confirmed {
  private final Map<String, Integer> hashesOfArguments = new ConcurrentHashMap<>();
  private final Map<String, String> results = new ConcurrentHashMap<>();
  private final Set<String> cancels = ConcurrentHashMap.newKeySet();

  void enqueue(String job, byte[] arguments) {
    hashesOfArguments.put(job, Arrays.hashCode(arguments));
  }

  void result(String job, String result) {
    results.put(job, result);
  }

  void cancel(String job) {
    cancels.add(job);
  }

  int count() {
    return hashesOfArguments.size() + results.size() + cancels.size();
  }

  void reportMissing(Casaba casaba, Consumer<String> report) {
    for (String id : hashesOfArguments.keySet()) {
      try {
        reportMissing(casaba.job(id).getWithPayloads(), report);
      } catch (CasabaException e) {
        report.accept("the enqueue of " + id + " is lost: " + e.getMessage());
      }
    }
  }

  private void reportMissing(Job job, Consumer<String> report) {
    String id = job.getId();
    if (Arrays.hashCode(job.getArgs().getBinary().toByteArray()) != hashesOfArguments.get(id)) {
      report.accept("the arguments of " + id + " have changed");
    }
    if (results.containsKey(id) && !job.getResult().getJson().equals('"' + results.get(id) + '"')) {
      report.accept("the result of " + id + " is lost; it is " + job.getState());
    }
    if (cancels.contains(id) && job.getState() != JobState.JOB_STATE_CANCELLED) {
      report.accept("the cancel of " + id + " is lost; it is " + job.getState());
    }
  }
}
