-- Times are microseconds since 1970. Ids sort by time, so nearly every insert is an append.

CREATE TABLE store_info (
  format integer NOT NULL,
  oldest_reader integer NOT NULL,
  starts integer NOT NULL
) STRICT;
INSERT INTO store_info VALUES (1, 1, 0);

CREATE TABLE queues (
  name text PRIMARY KEY,
  rekeying integer NOT NULL,
  body text NOT NULL
) STRICT, WITHOUT ROWID;
CREATE INDEX queues_rekeying ON queues (name) WHERE rekeying = 1;

-- What one server saw of one queue in one minute. The queue '' stands for all of them.
CREATE TABLE history (
  queue text NOT NULL,
  minute integer NOT NULL,
  server integer NOT NULL,
  enqueued integer NOT NULL,
  succeeded integer NOT NULL,
  failed integer NOT NULL,
  retried integer NOT NULL,
  starts integer NOT NULL,
  wait_time integer NOT NULL,
  longest_wait integer NOT NULL,
  runs integer NOT NULL,
  run_time integer NOT NULL,
  longest_run integer NOT NULL,
  PRIMARY KEY (queue, minute, server)
) STRICT, WITHOUT ROWID;
CREATE INDEX history_by_age ON history (minute);

CREATE TABLE counts (
  queue text NOT NULL,
  shard integer NOT NULL,
  scheduled integer NOT NULL,
  blocked integer NOT NULL,
  ready integer NOT NULL,
  running integer NOT NULL,
  retrying integer NOT NULL,
  succeeded integer NOT NULL,
  failed integer NOT NULL,
  cancelled integer NOT NULL,
  newest_job integer NOT NULL,
  PRIMARY KEY (queue, shard)
) STRICT, WITHOUT ROWID;

-- The payloads come last, so that reading the rest never follows their overflow pages.
CREATE TABLE jobs (
  id integer PRIMARY KEY,
  revision integer NOT NULL,
  queue text NOT NULL,
  state integer NOT NULL,
  permit integer NOT NULL,
  attempts integer NOT NULL,
  runs integer NOT NULL,
  losses integer NOT NULL,
  worker integer NOT NULL,
  secret integer NOT NULL,
  first_due_at integer NOT NULL,
  due_at integer NOT NULL,
  started_at integer,
  finished_at integer,
  wake_at integer,
  enqueued_at integer NOT NULL,
  task text NOT NULL,
  priority integer NOT NULL,
  job_key text,
  group_id integer,
  options text,
  notes text,
  args blob NOT NULL,
  result blob
) STRICT;
-- Each job is in one of the first two. Only jobs that use a feature are in the others.
CREATE INDEX jobs_open ON jobs (queue, state, priority, due_at) WHERE finished_at IS NULL;
CREATE INDEX jobs_ended ON jobs (queue, state, finished_at) WHERE finished_at IS NOT NULL;
CREATE INDEX jobs_waking ON jobs (wake_at) WHERE wake_at IS NOT NULL;
CREATE INDEX jobs_in_line ON jobs (queue, job_key, permit, first_due_at) WHERE permit > 0;
CREATE INDEX jobs_grouped ON jobs (group_id) WHERE group_id IS NOT NULL;

CREATE TABLE dependencies (
  parent integer NOT NULL,
  child integer NOT NULL,
  PRIMARY KEY (parent, child)
) STRICT, WITHOUT ROWID;
CREATE INDEX dependencies_of_child ON dependencies (child, parent);

CREATE TABLE names (
  queue text NOT NULL,
  name text NOT NULL,
  job integer NOT NULL,
  period_ends_at integer,
  ended_as integer,
  PRIMARY KEY (queue, name)
) STRICT, WITHOUT ROWID;
CREATE INDEX names_orphaned ON names (period_ends_at) WHERE ended_as IS NOT NULL;

CREATE TABLE job_groups (
  id integer PRIMARY KEY,
  finished_at integer,
  body text NOT NULL
) STRICT;
CREATE INDEX job_groups_finished ON job_groups (finished_at) WHERE finished_at IS NOT NULL;

CREATE TABLE requests (
  id text PRIMARY KEY,
  expires_at integer NOT NULL,
  digest blob NOT NULL,
  answer blob NOT NULL
) STRICT, WITHOUT ROWID;
CREATE INDEX requests_expiring ON requests (expires_at);

CREATE TABLE schedules (
  name text PRIMARY KEY,
  next_at integer NOT NULL,
  body text NOT NULL
) STRICT;
CREATE INDEX schedules_next ON schedules (next_at);

CREATE TABLE servers (
  id integer PRIMARY KEY,
  body text NOT NULL
) STRICT;

CREATE TABLE sessions (
  id integer PRIMARY KEY,
  queue text NOT NULL,
  server integer NOT NULL,
  expires_at integer,
  body text NOT NULL
) STRICT;
CREATE INDEX sessions_of_queue ON sessions (queue);
CREATE INDEX sessions_of_server ON sessions (server);
