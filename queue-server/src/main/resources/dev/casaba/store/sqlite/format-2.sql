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

-- The time that gives a queue's jobs their places must never go back, so the latest is kept.
ALTER TABLE counts ADD COLUMN latest_at integer NOT NULL DEFAULT 0;

ALTER TABLE store_info ADD COLUMN cascades integer NOT NULL DEFAULT 0;
ALTER TABLE store_info ADD COLUMN repairs integer NOT NULL DEFAULT 0;
UPDATE store_info SET format = 2, oldest_reader = 2;
