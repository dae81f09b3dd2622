-- Only adds, and reads no job, so servers of format 1 go on working beside it.

-- Ids follow the clock, which may go back, so the order of arrival has a number of its own.
-- This comes first, as it may have to wait for applications' transactions.
ALTER TABLE inbox ADD COLUMN arrival bigint NOT NULL DEFAULT 0;
CREATE SEQUENCE inbox_arrival OWNED BY inbox.arrival;
ALTER TABLE inbox ALTER COLUMN arrival SET DEFAULT nextval('inbox_arrival');
CREATE INDEX inbox_of_queue ON inbox (queue, arrival, id);

-- Changes to jobs that their dependants have yet to follow.
CREATE TABLE cascades (
  id bigint PRIMARY KEY,
  root bigint NOT NULL,
  job bigint NOT NULL,
  retried integer NOT NULL,
  body text NOT NULL
) WITH (autovacuum_vacuum_threshold = 200, autovacuum_vacuum_scale_factor = 0, vacuum_truncate = false);
CREATE INDEX cascades_of_root ON cascades (root, id);
CREATE INDEX cascades_of_job ON cascades (job, id);
CREATE INDEX cascades_retried ON cascades (id) WHERE retried = 1;

-- Keys whose permits a commit had no room to hand out.
CREATE TABLE unsettled_keys (
  queue text COLLATE "C" NOT NULL,
  job_key text COLLATE "C" NOT NULL,
  PRIMARY KEY (queue, job_key)
) WITH (autovacuum_vacuum_threshold = 200, autovacuum_vacuum_scale_factor = 0, vacuum_truncate = false);

-- The ids of a request's jobs, while its dependencies are stored ahead of them.
CREATE TABLE reservations (
  first_job bigint PRIMARY KEY,
  jobs integer NOT NULL,
  made_at bigint NOT NULL
);

-- The time that gives a queue's jobs their places must never go back, so the latest is kept.
ALTER TABLE counts ADD COLUMN latest_at bigint NOT NULL DEFAULT 0;

ALTER TABLE store_info ADD COLUMN cascades bigint NOT NULL DEFAULT 0;
ALTER TABLE store_info ADD COLUMN repairs bigint NOT NULL DEFAULT 0;
UPDATE store_info SET format = 2;
