package dev.casaba.server;

/** What the holder of a {@linkplain CasabaServer.Builder#token token} may do. */
public enum Role {
  /** Enqueues jobs, and follows and changes them one at a time. */
  CLIENT,
  /** Takes jobs and reports on them. */
  WORKER,
  /** Reads everything and changes nothing. */
  VIEWER,
  /** Does everything. */
  OPERATOR
}
