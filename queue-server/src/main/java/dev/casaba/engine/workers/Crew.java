package dev.casaba.engine.workers;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** This server's workers on one queue. */
final class Crew {
  final List<WorkerLink> links = new ArrayList<>();
  final Map<String, Long> lastTurnOfHost = new HashMap<>();
  final Head head;
  long turn;

  Crew(Head.Budget budget) {
    head = new Head(budget);
  }

  void remove(WorkerLink link) {
    links.remove(link);
    if (links.stream().noneMatch(other -> other.hello.host().equals(link.hello.host()))) {
      lastTurnOfHost.remove(link.hello.host());
    }
  }

  boolean hasRoom() {
    for (WorkerLink link : links) {
      if (link.room(true) > 0) {
        return true;
      }
    }
    return false;
  }
}
