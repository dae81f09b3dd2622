-- Only adds, and reads no job, so servers of format 1 go on working beside it.

-- Ids follow the clock, which may go back, so the order of arrival has a number of its own.
-- This comes first, as it may have to wait for applications' transactions.
ALTER TABLE inbox ADD COLUMN arrival bigint NOT NULL DEFAULT 0;
CREATE SEQUENCE inbox_arrival OWNED BY inbox.arrival;
ALTER TABLE inbox ALTER COLUMN arrival SET DEFAULT nextval('inbox_arrival');
ALTER TABLE inbox ADD COLUMN delay_micros bigint;
ALTER TABLE inbox ADD COLUMN uniqueness text;
ALTER TABLE inbox ADD COLUMN expire_after_micros bigint;
ALTER TABLE inbox ADD COLUMN expires_at bigint;
CREATE INDEX inbox_of_queue ON inbox (queue, arrival, id);

-- pg_read_all_data gives USAGE on every schema, which must not be enough to enqueue.
CREATE FUNCTION require_own_usage(caller name) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  IF NOT pg_has_role(caller, 'pg_write_all_data', 'USAGE') AND NOT EXISTS (
    SELECT FROM pg_namespace, aclexplode(coalesce(nspacl, acldefault('n', nspowner)))
    WHERE nspname = current_schema() AND privilege_type = 'USAGE'
      AND (grantee = 0 OR pg_has_role(caller, grantee, 'USAGE')))
  THEN
    RAISE insufficient_privilege USING MESSAGE =
      format('permission denied to enqueue: GRANT USAGE ON SCHEMA %I TO %I', current_schema(), caller);
  END IF;
END
$$;

-- As in format 1, but it checks its caller, keeps the delay, and reads its own text by fixed rules.
CREATE OR REPLACE FUNCTION async(
  queue text,
  task text,
  args json DEFAULT 'null',
  priority int DEFAULT 5,
  delay interval DEFAULT NULL,
  due_time timestamptz DEFAULT NULL,
  max_attempts int DEFAULT NULL,
  timeout interval DEFAULT NULL,
  name text DEFAULT NULL,
  key text DEFAULT NULL,
  tags text[] DEFAULT NULL,
  metadata jsonb DEFAULT NULL,
  stateless boolean DEFAULT false,
  binary_args bytea DEFAULT NULL
) RETURNS text LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT SET standard_conforming_strings = on AS $$
DECLARE
  moment constant timestamptz := clock_timestamp();
  micros constant bigint := extract(epoch FROM moment) * 1000000;
  century constant interval := '36525 days';
  content constant bytea := coalesce(binary_args, convert_to(coalesce(args::text, 'null'), 'UTF8'));
  caller constant name := coalesce(nullif(current_setting('role'), 'none'), session_user);
  job_id bigint;
BEGIN
  IF pg_has_role(caller, 'pg_read_all_data', 'USAGE') THEN
    PERFORM require_own_usage(caller);
  END IF;
  priority := coalesce(priority, 5);
  PERFORM require_name('queue', queue), require_name('task', task),
    require(priority BETWEEN 0 AND 9, format('priority must be 0 to 9, got %s', priority)),
    require(length(content) <= 3145728, format('args is %s bytes, past the limit of 3145728', length(content))),
    require(binary_args IS NULL OR coalesce(args::text, 'null') = 'null', 'give args or binary_args, not both'),
    require(delay IS NULL OR due_time IS NULL, 'give delay or due_time, not both'),
    require(delay IS NULL OR delay BETWEEN '0' AND century, format('delay must be 0 to 100 years, got %s', delay)),
    require(due_time IS NULL OR due_time BETWEEN 'epoch' AND moment + century,
            format('due_time must be after 1970 and at most 100 years ahead, got %s', due_time)),
    require(timeout IS NULL OR timeout > '0' AND timeout <= century,
            format('timeout must be above 0 and at most 100 years, got %s', timeout)),
    require(coalesce(max_attempts, 0) >= 0, format('max_attempts must be 0 (unlimited) or more, got %s', max_attempts));
  IF binary_args IS NULL AND length(content) > 200 THEN
    PERFORM require(depth <= 100, format('args is nested %s deep, past the limit of 100', depth))
    FROM json_depth(args) AS depth;
  END IF;
  IF name IS NOT NULL THEN
    PERFORM require_name('name', name);
  END IF;
  IF key IS NOT NULL THEN
    PERFORM require_name('key', key);
  END IF;
  IF tags IS NOT NULL THEN
    PERFORM require(cardinality(tags) <= 32, format('tags has %s entries, past the limit of 32', cardinality(tags))),
      require(coalesce(array_ndims(tags), 1) = 1, 'tags must have one dimension');
    PERFORM require_name('a tag', tag) FROM unnest(tags) AS tag;
  END IF;
  IF metadata IS NOT NULL THEN
    PERFORM require(jsonb_typeof(metadata) = 'object', 'metadata must be a JSON object of strings');
    PERFORM require_name('a metadata key', entry.key),
      require(jsonb_typeof(entry.value) = 'string', 'metadata must be a JSON object of strings')
    FROM jsonb_each(metadata) AS entry;
    PERFORM require(size <= 16384, format('metadata is %s bytes, past the limit of 16384', size))
    FROM (SELECT coalesce(sum(octet_length(entry.key) + octet_length(entry.value)), 0) AS size
          FROM jsonb_each_text(metadata) AS entry) AS sizes;
  END IF;

  job_id := (micros - 1735689600000000) << 11 | nextval('inbox_maker');
  INSERT INTO inbox VALUES (
    job_id, queue, task, priority, extract(epoch FROM coalesce(due_time, moment + delay)) * 1000000,
    max_attempts, extract(epoch FROM timeout) * 1000000, name, key,
    coalesce(to_json(tags)::text, '[]'), coalesce(metadata::text, '{}'), coalesce(stateless, false),
    CASE WHEN binary_args IS NULL THEN 'j'::bytea ELSE 'b'::bytea END || content,
    DEFAULT, extract(epoch FROM delay) * 1000000);

  -- NOTIFY serialises commits, so at most one transaction in 20 ms sends it. Polling finds the rest.
  IF abs(micros / 1000 - (SELECT last_value FROM inbox_woken)) >= 20 THEN
    PERFORM setval('inbox_woken', micros / 1000), pg_notify(current_schema(), 'inbox');
  END IF;
  RETURN id_text(job_id);
END
$$;

-- Triggers and grants depend on the signature of async, so further options come with another name.
CREATE FUNCTION enqueue(
  queue text,
  task text,
  args json DEFAULT 'null',
  priority int DEFAULT 5,
  delay interval DEFAULT NULL,
  due_time timestamptz DEFAULT NULL,
  max_attempts int DEFAULT NULL,
  timeout interval DEFAULT NULL,
  name text DEFAULT NULL,
  key text DEFAULT NULL,
  tags text[] DEFAULT NULL,
  metadata jsonb DEFAULT NULL,
  stateless boolean DEFAULT false,
  binary_args bytea DEFAULT NULL,
  expire_after interval DEFAULT NULL,
  expire_time timestamptz DEFAULT NULL,
  unique_by text[] DEFAULT NULL,
  unique_for interval DEFAULT NULL,
  unique_from_due_time boolean DEFAULT NULL,
  unique_states text[] DEFAULT NULL,
  on_conflict text DEFAULT NULL,
  replace text[] DEFAULT NULL
) RETURNS text LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT SET standard_conforming_strings = on AS $$
DECLARE
  century constant interval := '36525 days';
  caller constant name := coalesce(nullif(current_setting('role'), 'none'), session_user);
  is_unique constant boolean :=
    num_nonnulls(unique_by, unique_for, unique_from_due_time, unique_states, on_conflict, replace) > 0;
  states constant text[] := '{scheduled,blocked,ready,running,retrying,succeeded,failed,cancelled}';
  fields constant text[] := '{args,due_time,priority,max_attempts,timeout,tags,metadata}';
  job text;
  arrived bigint;
BEGIN
  IF NOT has_function_privilege(caller, 'async'::regproc, 'EXECUTE') THEN
    RAISE insufficient_privilege USING MESSAGE = 'permission denied for function async, which enqueue calls';
  END IF;
  job := async(queue, task, args, priority, delay, due_time, max_attempts, timeout, name, key, tags, metadata,
               stateless, binary_args);
  IF NOT is_unique AND expire_after IS NULL AND expire_time IS NULL THEN
    RETURN job;
  END IF;

  PERFORM require(NOT EXISTS (SELECT FROM servers WHERE body::json -> 'format' IS NULL),
                  'uniqueness rules or an expiry in SQL needs every server upgraded'),
    require(expire_after IS NULL OR expire_time IS NULL, 'give expire_after or expire_time, not both'),
    require(expire_after IS NULL OR expire_after > '0' AND expire_after <= century,
            format('expire_after must be above 0 and at most 100 years, got %s', expire_after)),
    require(expire_time IS NULL OR expire_time BETWEEN 'epoch' AND clock_timestamp() + century,
            format('expire_time must be after 1970 and at most 100 years ahead, got %s', expire_time)),
    require(name IS NULL OR coalesce(cardinality(unique_by), 0) = 0, 'give a name or keys in unique_by, not both'),
    require(coalesce(cardinality(unique_by), 0) <= 32, 'unique_by is past the limit of 32 keys'),
    require(unique_for IS NULL OR unique_for > '0' AND unique_for <= century,
            format('unique_for must be above 0 and at most 100 years, got %s', unique_for)),
    require(unique_for IS NOT NULL OR unique_from_due_time IS NOT TRUE, 'unique_from_due_time needs unique_for'),
    require(coalesce(unique_states, '{}') <@ states, format('unique_states must be among %s', states)),
    require(coalesce(on_conflict, 'return') IN ('return', 'reject', 'replace'),
            format('on_conflict must be return, reject or replace, got %s', on_conflict)),
    require(replace IS NULL OR on_conflict = 'replace', 'replace needs on_conflict to be replace'),
    require(coalesce(replace, '{}') <@ fields, format('replace must be among %s', fields));
  PERFORM require_name('a key in unique_by', each_key) FROM unnest(unique_by) AS each_key;

  arrived := currval('inbox_arrival');
  UPDATE inbox SET
    expire_after_micros = extract(epoch FROM expire_after) * 1000000,
    expires_at = extract(epoch FROM expire_time) * 1000000,
    uniqueness = CASE WHEN is_unique THEN json_build_object(
      'derived', enqueue.name IS NULL,
      'argKeys', ARRAY(SELECT unnest(unique_by)),
      'period', 'PT' || extract(epoch FROM unique_for) || 'S',
      'periodFromDueTime', coalesce(unique_from_due_time, false),
      'states', ARRAY(SELECT upper(unnest(unique_states) COLLATE "C")),
      'onConflict', upper(coalesce(on_conflict, 'return') COLLATE "C"),
      'replace', ARRAY(SELECT upper(unnest(coalesce(nullif(replace, '{}'), '{args,due_time}')) COLLATE "C"))
    )::text END
  WHERE inbox.queue = enqueue.queue AND arrival = arrived;
  RETURN job;
END
$$;

-- As the RPC GetStore gives it, so that a client can tell whether this database is its servers'.
CREATE FUNCTION store_id() RETURNS text LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
  RETURN (SELECT tag::text FROM store_info);
END
$$;

ALTER FUNCTION row_key SET standard_conforming_strings = on;

-- The triggers of an attached table enqueue in their WHEN clause, which follows changes of the
-- table. One that must wait for the end of the statement puts "true OR" first, and this runs the rest.
CREATE FUNCTION attached() RETURNS trigger LANGUAGE plpgsql SET standard_conforming_strings = on AS $$
BEGIN
  EXECUTE format('SELECT %s FROM (SELECT ($1).*) AS new, (SELECT ($2).*) AS old', (
    SELECT substring(pg_get_triggerdef(oid) FROM ' WHEN \(\(true OR(.*END)\)\) EXECUTE FUNCTION ')
    FROM pg_trigger WHERE tgrelid = TG_RELID AND tgname = TG_NAME))
  USING NEW, coalesce(OLD, NEW);
  RETURN NULL;
END
$$;

-- USAGE on the schema is the one grant that is needed, also where new functions get no EXECUTE.
-- An owner who has granted EXECUTE role by role keeps that list.
GRANT EXECUTE ON FUNCTION row_key, attached, enqueue, store_id TO PUBLIC;
DO $$
BEGIN
  IF (SELECT starts FROM store_info) = 0 OR NOT EXISTS (
    SELECT FROM pg_proc, aclexplode(proacl) WHERE oid = 'async'::regproc AND grantee <> proowner)
  THEN
    GRANT EXECUTE ON FUNCTION async TO PUBLIC;
  END IF;
END
$$;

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

-- A job's log in chunks, each at its place in all that the job ever logged.
CREATE TABLE job_logs (
  job bigint NOT NULL,
  position bigint NOT NULL,
  body text NOT NULL,
  PRIMARY KEY (job, position)
);

-- What jobs have recorded, and the signals that they were sent.
CREATE TABLE job_steps (
  job bigint NOT NULL,
  position bigint NOT NULL,
  began_at bigint NOT NULL,
  deadline_at bigint,
  ended_at bigint,
  child bigint NOT NULL,
  run integer NOT NULL,
  size integer NOT NULL,
  name text COLLATE "C" NOT NULL,
  kind text NOT NULL,
  state text NOT NULL,
  value bytea,
  PRIMARY KEY (job, name, kind)
);

-- The jobs that a job has spawned or awaited. A child that is deleted leaves its outcome here.
CREATE TABLE job_links (
  job bigint NOT NULL,
  linked bigint NOT NULL,
  is_child integer NOT NULL,
  awaited integer NOT NULL,
  outcome text,
  result bytea,
  PRIMARY KEY (job, linked)
);
CREATE INDEX job_links_to ON job_links (linked);
CREATE INDEX job_links_awaited ON job_links (job, linked) WHERE awaited = 1;

-- Jobs that a commit had no room to wake, or to cancel with their parent.
CREATE TABLE follow_ups (
  cancels integer NOT NULL,
  job bigint NOT NULL,
  PRIMARY KEY (cancels, job)
) WITH (autovacuum_vacuum_threshold = 200, autovacuum_vacuum_scale_factor = 0, vacuum_truncate = false);

-- The last error of each job that is failed or retrying. Servers add those of format 1 in the background.
CREATE TABLE job_errors (
  job bigint PRIMARY KEY,
  error_group bigint NOT NULL,
  failed_at bigint NOT NULL,
  queue text COLLATE "C" NOT NULL,
  origin text COLLATE "C" NOT NULL
);
CREATE INDEX job_errors_of_group ON job_errors (error_group, job);

-- What one server saw of one task in one span of time.
CREATE TABLE task_history (
  minutes integer NOT NULL,
  start_at bigint NOT NULL,
  queue text COLLATE "C" NOT NULL,
  task text COLLATE "C" NOT NULL,
  server bigint NOT NULL,
  body text NOT NULL,
  PRIMARY KEY (minutes, start_at, queue, task, server)
);

-- Workers that have gone, which jobs' runs still name.
CREATE TABLE past_workers (
  id bigint PRIMARY KEY,
  left_at bigint NOT NULL,
  body text NOT NULL
);
CREATE INDEX past_workers_by_age ON past_workers (left_at);

-- Logins to the dashboard. Neither a cookie nor a token can be worked out from a row.
CREATE TABLE logins (
  id text COLLATE "C" PRIMARY KEY,
  expires_at bigint NOT NULL,
  proof text NOT NULL
);
CREATE INDEX logins_expiring ON logins (expires_at);

-- The time that gives a queue's jobs their places must never go back, so the latest is kept.
ALTER TABLE counts ADD COLUMN latest_at bigint NOT NULL DEFAULT 0;

-- A publication of all tables refuses updates to one that has no key.
ALTER TABLE store_info REPLICA IDENTITY FULL;
ALTER TABLE store_info ADD COLUMN cascades bigint NOT NULL DEFAULT 0;
ALTER TABLE store_info ADD COLUMN repairs bigint NOT NULL DEFAULT 0;
-- Tells this store from others, as in the name of a cookie.
ALTER TABLE store_info ADD COLUMN tag integer NOT NULL DEFAULT 0;
UPDATE store_info SET tag = floor(random() * 1e9);

-- A server of format 1 reads oldest_reader only as it starts. One that was paused or cut off while the store
-- was closed to it must not go on: every change of a job's state changes the counts.
CREATE FUNCTION refuse_older_server() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
  IF (SELECT oldest_reader FROM store_info) > 1 THEN
    RAISE object_not_in_prerequisite_state USING MESSAGE = 'this store has jobs with steps; upgrade this server';
  END IF;
  RETURN NEW;
END
$$;
CREATE TRIGGER refuse_older_server BEFORE UPDATE ON counts FOR EACH STATEMENT
  WHEN (current_setting('casaba.format', true) IS NULL) EXECUTE FUNCTION refuse_older_server();
CREATE TRIGGER refuse_older_server BEFORE INSERT ON servers FOR EACH ROW
  WHEN (NEW.body::json -> 'format' IS NULL) EXECUTE FUNCTION refuse_older_server();

UPDATE store_info SET format = 2;
