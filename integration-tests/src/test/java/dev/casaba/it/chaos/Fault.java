package dev.casaba.it.chaos;

/** What the nemesis does. A network fault strikes every connection of one party. */
enum Fault {
  KILL_SERVER,
  TERMINATE_SERVER,
  PAUSE_SERVER,
  KILL_WORKER,
  TERMINATE_WORKER,
  PAUSE_WORKER,
  CUT_WORKER,
  BLACK_HOLE_WORKER,
  DEAFEN_WORKER,
  SLOW_WORKER,
  CUT_CLIENTS,
  BLACK_HOLE_CLIENTS,
  DEAFEN_CLIENTS,
  SLOW_CLIENTS,
  CUT_DATABASE,
  BLACK_HOLE_DATABASE,
  DEAFEN_TO_DATABASE,
  SLOW_DATABASE,
  RESTART_DATABASE,
  CRASH_DATABASE,
  CLOCK_SECONDS_BACK,
  CLOCK_SECONDS_FORWARD,
  CLOCK_HOURS_BACK,
  CLOCK_HOURS_FORWARD;

  boolean needsPostgres() {
    return name().endsWith("_DATABASE");
  }

  boolean endsWorker() {
    return this == KILL_WORKER || this == TERMINATE_WORKER;
  }

  /**
   * Whether a worker may go unheard through it, without knowing so at once. Neither its own slow
   * link nor a step of the clock is such an excuse.
   */
  boolean maySilence(String target, String worker) {
    return switch (this) {
      case BLACK_HOLE_WORKER, DEAFEN_WORKER -> target.equals(worker);
      case PAUSE_SERVER, TERMINATE_SERVER -> true;
      default -> needsPostgres();
    };
  }
}
