-- Only adds, and reads no job, so it takes no longer on a large store.

-- Changes to jobs that their dependants have yet to follow.
CREATE TABLE cascades (
  id integer PRIMARY KEY,
  root integer NOT NULL,
  job integer NOT NULL,
  retried integer NOT NULL,
  body text NOT NULL
) STRICT;
CREATE INDEX cascades_of_root ON cascades (root, id);
CREATE INDEX cascades_of_job ON cascades (job, id);
CREATE INDEX cascades_retried ON cascades (id) WHERE retried = 1;

-- Keys whose permits a commit had no room to hand out.
CREATE TABLE unsettled_keys (
  queue text NOT NULL,
  job_key text NOT NULL,
  PRIMARY KEY (queue, job_key)
) STRICT, WITHOUT ROWID;

-- The ids of a request's jobs, while its dependencies are stored ahead of them.
CREATE TABLE reservations (
  first_job integer PRIMARY KEY,
  jobs integer NOT NULL,
  made_at integer NOT NULL
) STRICT;

-- A job whose row has empty arguments has them in the first of these tables, or in a file that the second names.
CREATE TABLE large_args (
  id integer PRIMARY KEY,
  args blob NOT NULL
) STRICT;
CREATE TABLE filed_args (
  id integer PRIMARY KEY,
  file integer NOT NULL,
  position integer NOT NULL,
  size integer NOT NULL,
  checksum integer NOT NULL
) STRICT;
CREATE INDEX filed_args_by_file ON filed_args (file);
CREATE TRIGGER jobs_deleted AFTER DELETE ON jobs WHEN length(old.args) = 0
BEGIN
  DELETE FROM large_args WHERE id = old.id;
  DELETE FROM filed_args WHERE id = old.id;
END;

-- How many bytes of each file are still needed.
CREATE TABLE args_files (
  file integer PRIMARY KEY,
  live integer NOT NULL
) STRICT;
CREATE TRIGGER filed_args_inserted AFTER INSERT ON filed_args
BEGIN
  INSERT INTO args_files VALUES (new.file, new.size) ON CONFLICT DO UPDATE SET live = live + new.size;
END;
CREATE TRIGGER filed_args_deleted AFTER DELETE ON filed_args
BEGIN
  UPDATE args_files SET live = live - old.size WHERE file = old.file;
  DELETE FROM args_files WHERE file = old.file AND live = 0;
END;

-- The records of the redo log that were checksummed with this salt are not in the database yet.
CREATE TABLE redo_log (salt integer NOT NULL) STRICT;
INSERT INTO redo_log VALUES (0);

-- A job's log in chunks, each at its place in all that the job ever logged.
CREATE TABLE job_logs (
  job integer NOT NULL,
  position integer NOT NULL,
  body text NOT NULL,
  PRIMARY KEY (job, position)
) STRICT;

-- What jobs have recorded, and the signals that they were sent.
CREATE TABLE job_steps (
  job integer NOT NULL,
  position integer NOT NULL,
  began_at integer NOT NULL,
  deadline_at integer,
  ended_at integer,
  child integer NOT NULL,
  run integer NOT NULL,
  size integer NOT NULL,
  name text NOT NULL,
  kind text NOT NULL,
  state text NOT NULL,
  value blob,
  PRIMARY KEY (job, name, kind)
) STRICT;

-- The jobs that a job has spawned or awaited. A child that is deleted leaves its outcome here.
CREATE TABLE job_links (
  job integer NOT NULL,
  linked integer NOT NULL,
  is_child integer NOT NULL,
  awaited integer NOT NULL,
  outcome text,
  result blob,
  PRIMARY KEY (job, linked)
) STRICT;
CREATE INDEX job_links_to ON job_links (linked);
CREATE INDEX job_links_awaited ON job_links (job, linked) WHERE awaited = 1;

-- Jobs that a commit had no room to wake, or to cancel with their parent.
CREATE TABLE follow_ups (
  cancels integer NOT NULL,
  job integer NOT NULL,
  PRIMARY KEY (cancels, job)
) STRICT, WITHOUT ROWID;

-- The last error of each job that is failed or retrying. Servers add those of format 1 in the background.
CREATE TABLE job_errors (
  job integer PRIMARY KEY,
  error_group integer NOT NULL,
  failed_at integer NOT NULL,
  queue text NOT NULL,
  origin text NOT NULL
) STRICT;
CREATE INDEX job_errors_of_group ON job_errors (error_group, job, failed_at, queue, origin);

-- What one server saw of one task in one span of time.
CREATE TABLE task_history (
  minutes integer NOT NULL,
  start_at integer NOT NULL,
  queue text NOT NULL,
  task text NOT NULL,
  server integer NOT NULL,
  body text NOT NULL,
  PRIMARY KEY (minutes, start_at, queue, task, server)
) STRICT;

-- Workers that have gone, which jobs' runs still name.
CREATE TABLE past_workers (
  id integer PRIMARY KEY,
  left_at integer NOT NULL,
  body text NOT NULL
) STRICT;
CREATE INDEX past_workers_by_age ON past_workers (left_at);

-- Logins to the dashboard. Neither a cookie nor a token can be worked out from a row.
CREATE TABLE logins (
  id text PRIMARY KEY,
  expires_at integer NOT NULL,
  proof text NOT NULL
) STRICT, WITHOUT ROWID;
CREATE INDEX logins_expiring ON logins (expires_at);

-- The time that gives a queue's jobs their places must never go back, so the latest is kept.
ALTER TABLE counts ADD COLUMN latest_at integer NOT NULL DEFAULT 0;

ALTER TABLE store_info ADD COLUMN cascades integer NOT NULL DEFAULT 0;
ALTER TABLE store_info ADD COLUMN repairs integer NOT NULL DEFAULT 0;
-- Tells this store from others, as in the name of a cookie.
ALTER TABLE store_info ADD COLUMN tag integer NOT NULL DEFAULT 0;
UPDATE store_info SET tag = abs(random() % 1000000000);
UPDATE store_info SET format = 2, oldest_reader = 2;
