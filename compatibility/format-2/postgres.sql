CREATE SCHEMA casaba;
SET search_path = casaba, pg_temp;
-- Times are microseconds since 1970. Ids sort by time, so nearly every insert is an append.
-- Names are compared as bytes, as SQLite does. Tables whose rows come and go are vacuumed after a
-- fixed number of changes, not a share of their size, and are never truncated, which needs a lock.

CREATE TABLE store_info (
  format integer NOT NULL,
  oldest_reader integer NOT NULL,
  starts bigint NOT NULL
);
INSERT INTO store_info VALUES (1, 1, 0);

CREATE TABLE queues (
  name text COLLATE "C" PRIMARY KEY,
  rekeying integer NOT NULL,
  body text NOT NULL
) WITH (fillfactor = 50);
CREATE INDEX queues_rekeying ON queues (name) WHERE rekeying = 1;

-- What one server saw of one queue in one minute. The queue '' stands for all of them.
CREATE TABLE history (
  queue text COLLATE "C" NOT NULL,
  minute bigint NOT NULL,
  server bigint NOT NULL,
  enqueued bigint NOT NULL,
  succeeded bigint NOT NULL,
  failed bigint NOT NULL,
  retried bigint NOT NULL,
  starts bigint NOT NULL,
  wait_time bigint NOT NULL,
  longest_wait bigint NOT NULL,
  runs bigint NOT NULL,
  run_time bigint NOT NULL,
  longest_run bigint NOT NULL,
  PRIMARY KEY (queue, minute, server)
);
CREATE INDEX history_by_age ON history (minute);

-- Each server adds to a shard of its own, so no row is contended. Free space keeps updates in their page.
CREATE TABLE counts (
  queue text COLLATE "C" NOT NULL,
  shard integer NOT NULL,
  scheduled bigint NOT NULL,
  blocked bigint NOT NULL,
  ready bigint NOT NULL,
  running bigint NOT NULL,
  retrying bigint NOT NULL,
  succeeded bigint NOT NULL,
  failed bigint NOT NULL,
  cancelled bigint NOT NULL,
  newest_job bigint NOT NULL,
  PRIMARY KEY (queue, shard)
) WITH (fillfactor = 20, vacuum_truncate = false);

CREATE TABLE jobs (
  id bigint PRIMARY KEY,
  worker bigint NOT NULL,
  secret bigint NOT NULL,
  enqueued_at bigint NOT NULL,
  first_due_at bigint NOT NULL,
  due_at bigint NOT NULL,
  started_at bigint,
  finished_at bigint,
  wake_at bigint,
  group_id bigint,
  revision integer NOT NULL,
  attempts integer NOT NULL,
  runs integer NOT NULL,
  losses integer NOT NULL,
  state smallint NOT NULL,
  permit smallint NOT NULL,
  priority smallint NOT NULL,
  queue text COLLATE "C" NOT NULL,
  task text NOT NULL,
  job_key text COLLATE "C",
  options text,
  notes text,
  args bytea NOT NULL,
  result bytea
) WITH (
  autovacuum_vacuum_threshold = 50000,
  autovacuum_vacuum_scale_factor = 0.01,
  autovacuum_vacuum_cost_delay = 0,
  vacuum_index_cleanup = on,
  vacuum_truncate = false
);
-- Each job is in one of the first two. Only jobs that use a feature are in the others.
CREATE INDEX jobs_open ON jobs (queue, state, priority, due_at, id) WHERE finished_at IS NULL;
CREATE INDEX jobs_ended ON jobs (queue, state, finished_at, id) WHERE finished_at IS NOT NULL;
CREATE INDEX jobs_waking ON jobs (wake_at, id) WHERE wake_at IS NOT NULL;
CREATE INDEX jobs_in_line ON jobs (queue, job_key, permit, first_due_at, id) WHERE permit > 0;
CREATE INDEX jobs_grouped ON jobs (group_id, id) WHERE group_id IS NOT NULL;

-- Lets a server send its writes together with their commit: one that misses a row stops the rest.
CREATE FUNCTION fail_as_stale() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  RAISE SQLSTATE 'CB001' USING MESSAGE = 'a row is not as it was last seen; the server will read it and try again';
END
$$;

CREATE TABLE dependencies (
  parent bigint NOT NULL,
  child bigint NOT NULL,
  PRIMARY KEY (parent, child)
);
CREATE INDEX dependencies_of_child ON dependencies (child, parent);

CREATE TABLE names (
  queue text COLLATE "C" NOT NULL,
  name text COLLATE "C" NOT NULL,
  job bigint NOT NULL,
  period_ends_at bigint,
  ended_as smallint,
  PRIMARY KEY (queue, name)
);
CREATE INDEX names_orphaned ON names (period_ends_at) WHERE ended_as IS NOT NULL;

CREATE TABLE job_groups (
  id bigint PRIMARY KEY,
  finished_at bigint,
  body text NOT NULL
) WITH (fillfactor = 50);
CREATE INDEX job_groups_finished ON job_groups (finished_at) WHERE finished_at IS NOT NULL;

CREATE TABLE requests (
  id text COLLATE "C" PRIMARY KEY,
  expires_at bigint NOT NULL,
  digest bytea NOT NULL,
  answer bytea NOT NULL
) WITH (autovacuum_vacuum_threshold = 200, autovacuum_vacuum_scale_factor = 0.01, vacuum_truncate = false);
CREATE INDEX requests_expiring ON requests (expires_at);

CREATE TABLE schedules (
  name text COLLATE "C" PRIMARY KEY,
  next_at bigint NOT NULL,
  body text NOT NULL
);
CREATE INDEX schedules_next ON schedules (next_at);

CREATE TABLE servers (
  id bigint PRIMARY KEY,
  body text NOT NULL
);

CREATE TABLE sessions (
  id bigint PRIMARY KEY,
  queue text COLLATE "C" NOT NULL,
  server bigint NOT NULL,
  expires_at bigint,
  body text NOT NULL
);
CREATE INDEX sessions_of_queue ON sessions (queue, id);
CREATE INDEX sessions_of_server ON sessions (server);

-- What each server waits on or watches, and the short-lived log in which the others tell it.
CREATE TABLE interests (
  queue text COLLATE "C" NOT NULL,
  kind text NOT NULL,
  job bigint NOT NULL,
  server bigint NOT NULL,
  PRIMARY KEY (queue, kind, job, server)
);

CREATE TABLE news (
  origin bigint NOT NULL,
  id bigint NOT NULL,
  expires_at bigint NOT NULL,
  body text NOT NULL,
  PRIMARY KEY (origin, id)
) WITH (autovacuum_vacuum_threshold = 200, autovacuum_vacuum_scale_factor = 0, vacuum_truncate = false);
CREATE INDEX news_expiring ON news (expires_at);

-- Jobs enqueued in applications' transactions. A server admits them after the commit, so an open
-- transaction holds no lock that a queue needs.
CREATE TABLE inbox (
  id bigint PRIMARY KEY,
  queue text NOT NULL,
  task text NOT NULL,
  priority integer NOT NULL,
  due_at bigint,
  max_attempts integer,
  timeout_micros bigint,
  name text,
  job_key text,
  tags text NOT NULL,
  metadata text NOT NULL,
  stateless boolean NOT NULL,
  args bytea NOT NULL
) WITH (autovacuum_vacuum_threshold = 200, autovacuum_vacuum_scale_factor = 0, vacuum_truncate = false);

-- Tells apart ids that are made in the same microsecond.
CREATE SEQUENCE inbox_maker MINVALUE 1024 MAXVALUE 2047 CYCLE;
-- The millisecond of the last wake-up. A sequence, because it is shared without a lock.
CREATE SEQUENCE inbox_woken;

CREATE FUNCTION require(holds boolean, complaint text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  IF holds IS NOT TRUE THEN
    RAISE invalid_parameter_value USING MESSAGE = complaint;
  END IF;
END
$$;

CREATE FUNCTION require_name(what text, name text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  IF name IS NULL OR octet_length(name) NOT BETWEEN 1 AND 255 OR name ~ '[\u0001-\u001f\u007f-\u009f]' THEN
    RAISE invalid_parameter_value USING MESSAGE =
      format('%s must be 1 to 255 bytes without control characters, got %s', what,
             coalesce(to_json(left(name, 300))::text, 'NULL'));
  END IF;
END
$$;

CREATE FUNCTION json_depth(value json) RETURNS bigint LANGUAGE sql IMMUTABLE AS $$
  SELECT coalesce(max(depth), 0) FROM (
    SELECT sum(CASE WHEN bracket IN ('[', '{') THEN 1 ELSE -1 END) OVER (ORDER BY place) AS depth
    FROM unnest(string_to_array(regexp_replace(value::text, '"(?:[^"\\]|\\.)*"|[^][{}"]+', '', 'g'), NULL))
      WITH ORDINALITY AS brackets (bracket, place)
  ) AS depths
$$;

-- An id as the protocol writes it.
CREATE FUNCTION id_text(id bigint) RETURNS text LANGUAGE sql IMMUTABLE AS $$
  SELECT string_agg(substr('0123456789abcdefghjkmnpqrstvwxyz', (id >> shift & 31)::int + 1, 1), '' ORDER BY shift DESC)
  FROM generate_series(0, 60, 5) AS shift
$$;

-- Enqueues a job if and only if the calling transaction commits, and returns its id.
CREATE FUNCTION async(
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
) RETURNS text LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
DECLARE
  moment constant timestamptz := clock_timestamp();
  micros constant bigint := extract(epoch FROM moment) * 1000000;
  century constant interval := '36525 days';
  content constant bytea := coalesce(binary_args, convert_to(coalesce(args::text, 'null'), 'UTF8'));
  job_id bigint;
BEGIN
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
    CASE WHEN binary_args IS NULL THEN 'j'::bytea ELSE 'b'::bytea END || content);

  -- NOTIFY serialises commits, so at most one transaction in 20 ms sends it. Polling finds the rest.
  IF abs(micros / 1000 - (SELECT last_value FROM inbox_woken)) >= 20 THEN
    PERFORM setval('inbox_woken', micros / 1000), pg_notify(current_schema(), 'inbox');
  END IF;
  RETURN id_text(job_id);
END
$$;

-- The key of an attached table's job: the primary key as text, or its digest if that cannot be a key.
CREATE FUNCTION row_key(primary_key anyelement) RETURNS text LANGUAGE plpgsql STABLE
SET timezone = 'UTC' SET datestyle = 'ISO' SET bytea_output = 'hex' AS $$
DECLARE
  written constant text := primary_key::text;
BEGIN
  IF octet_length(written) BETWEEN 1 AND 255 AND written !~ '[\u0001-\u001f\u007f-\u009f]' THEN
    RETURN written;
  END IF;
  RETURN 'sha256:' || encode(sha256(convert_to(written, 'UTF8')), 'hex');
END
$$;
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

DELETE FROM cascades;

DELETE FROM counts;
INSERT INTO counts VALUES ('abandoned', 1, 0, 0, 0, 1, 0, 0, 0, 0, 324263387136200705, 1894021332000000);
INSERT INTO counts VALUES ('bulk', 1, 0, 1, 1, 0, 0, 0, 0, 0, 324263387136112641, 1894021332000000);
INSERT INTO counts VALUES ('cron', 1, 0, 0, 1, 0, 0, 0, 0, 0, 324263264256000001, 1894021272000000);
INSERT INTO counts VALUES ('dead', 1, 0, 0, 0, 0, 0, 0, 1, 0, 324263387136002049, 1894021332000000);
INSERT INTO counts VALUES ('ended', 1, 0, 0, 0, 0, 0, 4, 3, 2, 324263387136063489, 1894021332000000);
INSERT INTO counts VALUES ('everything', 1, 0, 0, 1, 0, 0, 0, 0, 0, 324263387136006145, 1894021332000000);
INSERT INTO counts VALUES ('first-try', 1, 0, 0, 0, 0, 0, 0, 0, 0, 324263387136014337, 1894021332000000);
INSERT INTO counts VALUES ('flow', 1, 0, 1, 1, 0, 0, 1, 1, 1, 324263387136108545, 1894021332000000);
INSERT INTO counts VALUES ('groups', 1, 0, 2, 1, 0, 0, 3, 1, 1, 324263387136143361, 1894021332000000);
INSERT INTO counts VALUES ('later', 1, 4, 0, 0, 0, 1, 0, 0, 0, 324263387136086017, 1894021332000000);
INSERT INTO counts VALUES ('names', 1, 0, 0, 2, 0, 0, 1, 0, 0, 324255744000014337, 1894017600000000);
INSERT INTO counts VALUES ('operators', 1, 0, 0, 1, 0, 0, 1, 0, 1, 324263387136151553, 1894021332000000);
INSERT INTO counts VALUES ('ordered', 1, 0, 2, 0, 2, 0, 0, 1, 0, 324263387136194561, 1894021332000000);
INSERT INTO counts VALUES ('pruning', 1, 0, 0, 0, 0, 0, 0, 0, 0, 324255744000004097, 1894017600000000);
INSERT INTO counts VALUES ('ready', 1, 0, 0, 4, 0, 0, 0, 0, 0, 324263387136094209, 1894021332000000);
INSERT INTO counts VALUES ('requests', 1, 0, 0, 1, 0, 0, 0, 0, 0, 324263387136176129, 1894021332000000);
INSERT INTO counts VALUES ('second-try', 1, 0, 0, 2, 0, 0, 0, 0, 0, 324263387136014337, 1894021332000000);
INSERT INTO counts VALUES ('slow', 1, 0, 0, 0, 0, 0, 0, 3, 0, 324263120896002049, 1894021212000000);
INSERT INTO counts VALUES ('spawned', 1, 0, 0, 2, 0, 0, 0, 0, 0, 324263387136172033, 1894021332000000);
INSERT INTO counts VALUES ('sql', 1, 0, 0, 1, 0, 0, 0, 0, 1, 324263387136202753, 1894021332000000);
INSERT INTO counts VALUES ('steps', 1, 1, 2, 0, 0, 0, 0, 0, 0, 324263387136163841, 1894021332000000);
INSERT INTO counts VALUES ('stopped', 1, 0, 0, 1, 0, 0, 0, 1, 0, 324263387136020481, 1894021332000000);
INSERT INTO counts VALUES ('suspended', 1, 0, 0, 1, 0, 0, 0, 0, 0, 324263387136016385, 1894021332000000);

DELETE FROM dependencies;
INSERT INTO dependencies VALUES (324263387136096257, 324263387136108545);
INSERT INTO dependencies VALUES (324263387136100353, 324263387136102401);
INSERT INTO dependencies VALUES (324263387136100353, 324263387136108545);
INSERT INTO dependencies VALUES (324263387136106497, 324263387136108545);
INSERT INTO dependencies VALUES (324263387136112641, 324263387136110593);

DELETE FROM follow_ups;

DELETE FROM history;
INSERT INTO history VALUES ('', 1894017600000000, 324255744000000001, 5, 2, 0, 0, 3, 0, 0, 2, 0, 0);
INSERT INTO history VALUES ('', 1894021200000000, 324255744000000001, 2, 0, 3, 0, 3, 3599000000, 3599000000, 3, 12000000, 10000000);
INSERT INTO history VALUES ('', 1894021260000000, 324255744000000001, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0);
INSERT INTO history VALUES ('', 1894021320000000, 324255744000000001, 61, 12, 10, 2, 34, 0, 0, 23, 0, 0);
INSERT INTO history VALUES ('abandoned', 1894021320000000, 324255744000000001, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0);
INSERT INTO history VALUES ('bulk', 1894021320000000, 324255744000000001, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0);
INSERT INTO history VALUES ('cron', 1894021260000000, 324255744000000001, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0);
INSERT INTO history VALUES ('ended', 1894021320000000, 324255744000000001, 11, 6, 4, 0, 11, 0, 0, 10, 0, 0);
INSERT INTO history VALUES ('everything', 1894021320000000, 324255744000000001, 2, 0, 1, 0, 1, 0, 0, 1, 0, 0);
INSERT INTO history VALUES ('first-try', 1894021320000000, 324255744000000001, 2, 0, 0, 1, 1, 0, 0, 1, 0, 0);
INSERT INTO history VALUES ('flow', 1894021320000000, 324255744000000001, 5, 1, 1, 0, 2, 0, 0, 2, 0, 0);
INSERT INTO history VALUES ('groups', 1894021320000000, 324255744000000001, 8, 3, 1, 0, 4, 0, 0, 4, 0, 0);
INSERT INTO history VALUES ('later', 1894021320000000, 324255744000000001, 5, 0, 0, 1, 3, 0, 0, 1, 0, 0);
INSERT INTO history VALUES ('names', 1894017600000000, 324255744000000001, 3, 1, 0, 0, 1, 0, 0, 1, 0, 0);
INSERT INTO history VALUES ('operators', 1894021320000000, 324255744000000001, 3, 1, 0, 0, 1, 0, 0, 1, 0, 0);
INSERT INTO history VALUES ('ordered', 1894021320000000, 324255744000000001, 5, 0, 1, 0, 3, 0, 0, 1, 0, 0);
INSERT INTO history VALUES ('pruning', 1894017600000000, 324255744000000001, 1, 1, 0, 0, 1, 0, 0, 1, 0, 0);
INSERT INTO history VALUES ('ready', 1894021320000000, 324255744000000001, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0);
INSERT INTO history VALUES ('requests', 1894021320000000, 324255744000000001, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0);
INSERT INTO history VALUES ('slow', 1894017600000000, 324255744000000001, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0);
INSERT INTO history VALUES ('slow', 1894021200000000, 324255744000000001, 2, 0, 3, 0, 3, 3599000000, 3599000000, 3, 12000000, 10000000);
INSERT INTO history VALUES ('spawned', 1894021320000000, 324255744000000001, 4, 1, 1, 0, 4, 0, 0, 2, 0, 0);
INSERT INTO history VALUES ('sql', 1894021320000000, 324255744000000001, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0);
INSERT INTO history VALUES ('steps', 1894021320000000, 324255744000000001, 3, 0, 0, 0, 3, 0, 0, 0, 0, 0);
INSERT INTO history VALUES ('stopped', 1894021320000000, 324255744000000001, 2, 0, 1, 0, 0, 0, 0, 0, 0, 0);
INSERT INTO history VALUES ('suspended', 1894021320000000, 324255744000000001, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0);

DELETE FROM inbox;
INSERT INTO inbox VALUES (127899310443766786, 'sql', 'inbox-json', 5, null, null, null, null, null, '[]', '{}', false, '\x6a7b2261223a2020317d', 3, null, null, null, null);
INSERT INTO inbox VALUES (127899310445560835, 'sql', 'inbox-stateless', 5, null, null, null, null, null, '[]', '{}', true, '\x6a6e756c6c', 4, null, null, null, null);
INSERT INTO inbox VALUES (127899310447080452, 'sql', 'inbox-options', 0, 2208988800000000, 0, 90000000, 'n', 'k', '["a","b"]', '{"m": "é"}', false, '\x6200ff', 5, null, null, null, null);
INSERT INTO inbox VALUES (127899310450783237, 'sql', 'inbox-rules', 5, null, null, null, null, null, '[]', '{}', false, '\x6a7b2261223a20317d', 6, null, '{"derived" : true, "argKeys" : ["a"], "period" : "PT3600.000000S", "periodFromDueTime" : true, "states" : ["READY"], "onConflict" : "REPLACE", "replace" : ["TAGS"]}', 86400000000, null);

DELETE FROM interests;

DELETE FROM job_errors;
INSERT INTO job_errors VALUES (127899310370466817, 5883710432383407485, 1894021332000000, 'stopped', '');
INSERT INTO job_errors VALUES (324255744000016385, 3203386610221082933, 1894021200000000, 'slow', '');
INSERT INTO job_errors VALUES (324263116800006145, 8578823543273529709, 1894021202000000, 'slow', '');
INSERT INTO job_errors VALUES (324263120896002049, 1613163461143103323, 1894021212000000, 'slow', '');
INSERT INTO job_errors VALUES (324263387136002049, 7619306696697032453, 1894021332000000, 'dead', 'everything');
INSERT INTO job_errors VALUES (324263387136036865, 1456008135330597201, 1894021332000000, 'ended', '');
INSERT INTO job_errors VALUES (324263387136040961, 8310299323596280277, 1894021332000000, 'ended', '');
INSERT INTO job_errors VALUES (324263387136045057, 4370528359306482175, 1894021332000000, 'ended', '');
INSERT INTO job_errors VALUES (324263387136071681, 7001093684803424507, 1894021332000000, 'later', '');
INSERT INTO job_errors VALUES (324263387136100353, 8418377988740141355, 1894021332000000, 'flow', '');
INSERT INTO job_errors VALUES (324263387136131073, 3653069285169087303, 1894021332000000, 'groups', '');
INSERT INTO job_errors VALUES (324263387136182273, 3188355358910624031, 1894021332000000, 'ordered', '');

DELETE FROM job_groups;
INSERT INTO job_groups VALUES (324263387136114689, 1894021332000000, '{"id":324263387136114689,"title":"finished","owner":"","sealed":true,"tally":{"succeeded":1},"callback":324263387136116737,"created":"2030-01-07T13:02:12Z","finished":"2030-01-07T13:02:12Z"}');
INSERT INTO job_groups VALUES (324263387136124929, null, '{"id":324263387136124929,"title":"sealed","owner":"","sealed":true,"tally":{"unfinished":1,"succeeded":1,"failed":1,"cancelled":1},"callback":324263387136126977,"created":"2030-01-07T13:02:12Z"}');
INSERT INTO job_groups VALUES (324263387136141313, null, '{"id":324263387136141313,"title":"unsealed","owner":"","tally":{},"callback":324263387136143361,"created":"2030-01-07T13:02:12Z"}');

DELETE FROM job_links;
INSERT INTO job_links VALUES (324263387136163841, 324263387136165889, 0, 1, null, null);
INSERT INTO job_links VALUES (324263387136163841, 324263387136167937, 1, 1, null, null);
INSERT INTO job_links VALUES (324263387136163841, 324263387136169985, 1, 0, '{"state":"SUCCEEDED","queue":"spawned","generation":1,"attempts":1}', '\x6a34');
INSERT INTO job_links VALUES (324263387136163841, 324263387136172033, 1, 0, '{"state":"FAILED","queue":"spawned","generation":1,"attempts":1,"error":{"kind":"HANDLER","message":"hopeless","detail":"","run":1,"time":"2030-01-07T13:02:12Z"}}', null);

DELETE FROM job_logs;
INSERT INTO job_logs VALUES (324263387136145409, 0, '{"run":1,"lines":[{"time":"2030-01-07T13:02:12Z","level":"INFO","text":"NUL \u0000 and ☃"}]}');

DELETE FROM job_steps;
INSERT INTO job_steps VALUES (324263387136159745, 1, 1894021332000000, null, 1894021332000000, 0, 1, 1, 'small ☃', 'VALUE', 'DONE', '\x6a31');
INSERT INTO job_steps VALUES (324263387136159745, 2, 1894021332000000, null, 1894021332000000, 0, 1, 5120, 'large', 'VALUE', 'DONE', '\x622dcf9301b5d14d5db34c70663385cfa4f97e09af1a64b5657c4bdb6278e86985129f7d4f1cea864377762a300d9a589325aa682ff6a095a2bf53cc26737f1f185433f2f1973a997d42250dbe315cbd71810d62d093ad52f5a3ab8886e7a4644ccc22e6295990196d62b33a7ea2ef85a159c05fe1ab7307be3ad028c87095a0e1565ad3e84af0592bcaea618c375983b83c0c428af05bfb067784b641c227f04b5459649c8259addf90d5569b1c4533787cf131c385b84f52b229b2e7217b6fc62a7e9a08d25771906d1ec59d511d66dab1bb8fad85ffffb627a8bac8e7f59a2ac362c1be3b66c7b340019ec12970219b36a66f2f7bd5beb676e719620194613a0b49c177742128b88bcb2364cda6f8ecab9056afe8e7791d25d737af7385c2637297a218684a3ad8f4ecb4beb70b56b271c32812c1978eca19073654d01c10466f655470b69897d0c697b82e37216eab31c47ca9ee73f97a21d0354ac20d326afb1708ce305d69796df14e25f147d785563ac494cd830a8b6b0c0b0288fb80b0120eb4675cf406d9fdd2a6fd5db5ff9f8ee3fc33ac61682d0d605d08735715f0365d8f28f6080000ac191b3346bafb9f4c98dbae52256cc47d117ad4688fa324eb9d98e76ca63ce2548779b24c5966b24960a33f771e20e219725891618c3f513cc87936601b1d6cf232154c622d4e63ff961ae5475f6bf2a1d6925eec80a1ef35205bf12aacc3452a89869e50a068882d20505be31634bab81f56bdaa07c65c663277785415f211c0dc3a2c327105a156ac22bfdfbb82a566d2899bd191033567e081041cde2479208735b0f78a7c65410dbc0cc506f05598c0b2b5ab25effa4e7d34d7f57ad6fcd798a430e32a10fd7a9a72bd91bce7019f4152d6156daab53afa902106401462171a2bc00d577d76d0a5c22534498afcadfac3cf0114756ccc22ae59a923cf7d37db0259e2a4b4acd5ff51d8122a372d5b37dcebf4769b86a9e91e62ed50925031d557bfa04f75b6618c2f3f83280a5526d2c8f288a11c20f9c44655158a89aa231a7fe2dc9ec45c10e7c0d05564d5bfedacf6d8eb9ca154eb1a2dff175b0104ce55ebc6fc9c7bd9bf1710c2482e626575b9fd995f0ea05b2fbea1101e1ccbd11ade009dbe1d654c13576bdc91b2028fe591d5c4b825c2117a7ac4de09c42e6090532b4bb014a6eaf2e288285873becc4aa1d4c3e1dbed3406b14112e98a542aded1d65bb53b6ae907e3a0753a93a36414dc3bf9578185290f05d601875c50b757b02ef286090f8a425d2f5fc7ef066e9708515fac9cbb985718eb93db1a394170d2c3222ef8467b563a5058050cbd798c97497905191499a2575f6b96b0f5cd45887ccf8d1beff73a5ae76febca95ff8d0c88089dc46c5b3bd7cad399f3a9ec11ff6ff0d70791a9a9b806f5e7f9a4c89cf6ed27401f27886e3fd3597c57edfdb9418f051208cb59a1a144df59ab21359c784425d1784d910cc9603c087035c842c93d479ba418ebe8f5f3e21561e68bd761fdaec45fcd3fea49c6ebbd431e1d579d3b0ea279b5e6827f7065e506dc7876d6ceb2a45f21ab61512e9c4d6e7a7fc40483d5a95d942a3c56f11905bdd97e0c88eb978e0f049cd054df881f13550dfdc5fb2a09d8a4e7255493eba572c3680c7ed955b470061415ec28e6cd9f4f6c98f725de6ce7e02d0f9a8dfd6b50f1b44e6e2947dc9c2355181e0ca8a65e051ace601ebe5418ddb81324c2f6eef2298d8ea5907ddfc4ab4d41bdf0332dd95e4dff699e4293ebd48c0a6e1c823c75b91ced7f27cb2a7f20befdd3f9cb980aff882b9dd98dd18c6d39142870e9554b6ffd6e71ceaa4066dcc73c21cb025262341a79b65a4f0ad9a84415fbc9f4adec8c037a9efbaf3507a0d4f6a4d1ce79961703b34442320db5c255335d64c4ae4eefe75d04732c35205ef0a13c61e46046c239c8d988abfeb3f2345a76b22f342ffd2ec631ab48fb2ee1bfbd4f39d60e6dc7b94acb262fd40d4c9ab81433500f2f24324b8fe0e15a4f2438498c421cbea357a0ee82430ddce5351341b1fd4284bcee60e337191fb869791b4ab397885d34bb6e0e5fce7a34e135fb2c843bd8cccdfca56a619bd48eb1d60a4b752be30ffc0b9a2a232393510d07a273a9fedb946b695b2055987be973e5aad85e9d5cab1d59c262f89b727916373e575529e07c0b67612af80dbaec35acf502d50f493a849e46fefd32e44acec338db1857f398ba1cb910e420354c23ee52de21111c7c353a6ee769957e310273b34436fa7cf2170e7d3d0f71aed2cc997a0691e9ee6374c90b2b394a77f4a1dee89f051f8b051f982f83052b3bdd36e175169ce0f295b397507c70cee429366f2a3b69873a44c24c1f94b0d7b9dd37d54c30274b11ee570983b2ecc8a2bca6becd2a521086915537108ab02c8ad9269e0f79cd74a3fc4aac6d45c3b78d6d511d50c55493b6c6c8537060445ff0ead9abf3993db69c815dd8a7d332b9554f703354254db6e030b2c21c76c2bb7bbef4762e3fa64ab9f579094ca02352ba4bd0f8e2ab135b5a0e29842411a1833e1687ad109b32b64402a75d4b1138549b9bd77c867841a1d51670c304d80e54a348fbe4a5e296cfd206dae050306d45ed4fdc386af504acdbf16ffd91581b9732bd542bc6ceacbed6949990122b4beb49cbcae6a94d069eb5bb018c20816fc1a874be11181b20825bf36f4101d5a5db87471c165dee5b7d6e8409608628965e547e690afb0b2bce419d2dd08324ed347e4e1df9ba0c8ff17cd160f43e83d42dd180bb33b3e362564fc2fb484db10de0db408424e71eb00dd01b91c351b092d1db34cdea786c94d40bc33eeee83be1fdc3d0573b955f7b986e4e5eca9a2e54d327e838bf3f73b05ee0b748494a242f62b38625c1b64e8d84944c21e1bb6140fed7fd38a22149c8dd2de9dbae0af23c3e0d3d888cd32ea78a3e68f2f54c123b527769166b5c431ab817577de100d0ee5c8fa6fe938287031860eca371d8ed8c111736e70ab93b2e00903597bb0a0a7892d8c4110fb6a3ba0294938c51d0021cab84009d09050d02bbca686b0b34949b411e6ecb25331237b6f40f22c0ef453483607b6326001b460f9e0cd60ae1847c1828d17ca89a26bac9ec8463366c0ee0dc3ceb4e35c1caa96f7defdf1c4694fe66abebd489dd78f0323d0b1470f09ad065d2ab5a941e033812ae1321bb41a1b6b029114715d56196862a30c5bc9a88d626c6a7b7d117b3c3460b30f3bca02e6b5c886ac11bfc822cf9be75b1771f5ceada72e16a5d974b647e312f7462f0e224a3b171b390f33dbc1153cd66b0bfffc4eea5ef3b60244002162fb058cd4405cf20b17664519239ac401b21414efb3d08ab467bf311468cf335ea858ed1c50768a8e81e9a10bde2a4cc4ccfb438c546f74a6cc2e9286b2ba8584335af4767fac13d2cdf8ea028e684c78825694e872dbf017e16e53c219f664a9c7a424bed13d356ce85381576b965fd9fea2235736c4f30965c4837496d18b4d3c3d00e402d96c6e7b0de78cd12b00f6fd67e4c745ec24d888f912abf9e2683f5b3c52f1e457bf37053010d396c402e86167c4d96c45544973b282b9d3f66c0d8a022b46fff673b14378f5188869b208cc9d660db41f34420027c03dae114a8a315011cd72048a7fb766c4c6fe33291d08532b64bde48533c1b73dd8519e514b750e530a1122e503e0049cbeb4bb9cc4dd214e67f86710ca1ce283b50011b90d2c4e07cdf630318fc19c799b74887676eadafa8068b2d6ad7f9fbd853b5b8985a9884934c46c997a8d9f1e5b3aa0f7b47077cabcd1fab84358eed525ed7baf38a27a4969410696580ab034dc704646d9c44a48f24dcde94e6124fa70a0c6517077ee7a0bfbc1413a6ce7c4a9d2cc974edbd3e5b083d6cb9b220c1f00e7d9e03abe22d00c768378aeed7890313bf5b49063e58e724231e4026e481f10e575e19b747c069d1d6f5a3f62dbaa8e29ac4b6fe88ce146150ef752ea10b4a1e4b28c371d953922dec3e21b68c06e84b62fdff62d0fad1d9efa23f402c0375de0f99002277dcd3e5346c64668327290dfd2447463e2c3be70aedfca26e76e2cdda0227d6332fcbb25c728e3df63b8efe17646b5570f25f26132b7888e56acceeec1969c2d3741726b7a1e1309cbff2049ee10e9df43777895cace43023bc9e6504b1f722536ca521bbf68bab81d162e047c7b699d12c8c1f9e8a2d784e4a0c10e885cd75617d301381fa3ae986cac48e07563755ff00ee9b761217d09f782b5fe11d7890e09ae3f649331b6edc23af989a0adec8ea6eeca4e3bbf4d8e3fb33f03cb26f8e66f543d7f32425e88dada4a3ffd10b78f315ab98cab2f580fdf8b778ca2cd0d4bd7dcf5b86e1d99ff3143112f94d313befa415c672ef49d06273729c603485706537f9faad29d1803fbb9f4f90295f7fa6d43e0f08dfa14e9b0b052c58493be4115b6d8f341dbbacf3db46a28e7ddcd25532b4891d9cca3cc60d3f1d0ff2a7132649c763907bb77d6803a104034575732dba90f823b768b316d0c74665f7fa593f4c2343557424d749d5ae92c2e172b7d14158ebf38e13164f61468a40b18a01ab2b36c0bd0747a616235b8ee1b07096dcb2e5e3493953304b8760a109630d43ed8dd4af28f76e7ea352dbda3daf7e4b5915f62446fb42c0770d2b332da8f1aa3b2b14c79645784e96144614f32d4406496a1ab2ee51da285663e5309df0a74300d070682f48cc47ec6ada15e89614e521561a99a88a1e84fd8a1aba4e0def2b5b2f9feebb46443174ffb0d6434128fe499b11d4c1ebbe53955781f1bacc75509e85f72e2aac8f8a52cad101ee556b129e64d2f2e96cdd9cddfb353d5ea763d8cf0aa2800ec7ff167e08e89318c494a0f05f5641b4ff0552a6e826663a7c9a742a35ef501c1adba043820e16b545777385a848501a68968c55fbceeb545dc3299dcb8530af3c9a08c0216ec2fc73be729481f29bf7a4183d64fc96aa356c785d4ac85050454bb0fd6ad9a8fce8eb8971cbe0148d8ce851a8e06d78a46ac61de7090b579800e8c01088da4a0db88298f2cac87836fc20083deca9bb5404823ba5e3dbe6dd25cb6529b61bbcfc708af55da6734001d010c00c3e51eb7818ba6aa0983dbf41a0e3e5cb632f6cbf56265af0674d43f173f7f5779d0957a240ab27151a10216a7f078005526a32a275afb4c089befe49b7c9926c698cbf3419e01ad61003f21f73342b481d5a1c0b1d2988947fc6e5234ffa9feb130506b0c36dab5854585bd15260eef8ad8b243061c515e02b6619f153d27b69a0bff8436440ec6575768e9f97d931f6c3a18b5a9779823b68dad307bf5910022a2797b6a57736da364b99e8e037ace573bbcdaadca26aca81a61008f3cfce685f14679633d302160d7e74b16fdcccaba42a6e168eba958fb66e3b5934b471f2006cb58b3f2fd4c2a572b5efab02c608917a1386d01abc6abea2ef0b2a5ec714630ddc5cff1045575c1b8e759c6098f94ac6ad8f09d3908a40f812236026073ff210e7e22b438a55c69b042e7257c225345fa145658c817159b5d4a6c81e73fbaa5633bd8082fc9728bb8c6afeb3745485c32ff9527ede4719cb5beb345b48e19d64e00b413a7b1ffd266d3e36ff6e9ec9e4989b05735c1a05c02d24dec93ffc70952fdab150babf75859a47b65ee5d360beae9ef3db22d0976a98b4e19b21f5de962a2b9a03cdb5f157f2cf3a051258fd3bd5d258f6d717b97ba8acbd3d2d7533382bccc9d47fad88adffe4253354862870a8c5b3ff5c474ed97689d7df57f4d1881e2a8f8653fa86a5b3dffec6fe8ebd1ac391487a2c2eaac8d69ef68ea360ae469d6742282bd1e7c1bbd8ed5d389c6b7f5fe59d818c2614e9ae87c7dc10d3d49c33dbba32ff1fe00960b142048ff9378ccc42fd2e07464bfe86995b18edd4e13172eed4b4273957fc12acef7521ebf64ff122f80ddb69fe8a149fa4167f8e8486a20ff28f0fe866521d0b09ef7fdbd6c058afe1a05500533bd00cfb8a549606a438097ac462addc910fcf4b8ca689d5d27f3e4ff549dc611fde799defb1febe1a5c9b53ce09d1bb6fe379923bb3ea48de5f9a9c481514b5b5d26629fee6ac9c5022a56b1184b0bb02f7ae623c398556566f5e69bce3e9d1c51e4324b889fc9f1f548433567330c6c54ba35f3054267bcf9267181b27ffa80a2c3175ffd92e5fc4d89321566a807a6ab394d5bbdcf20656b86551ac71a124ad7440e9becf2c841c20da2d585070aa7bd4e932b660019a14171c7d1927d3a18e1fb4b0a295b04c35260a54ddeb6eddcf303086eac0dbb14a4dc24e62b5ce6f63eb73de607201092aeaf2195d66e9cecb97e80a6896811493d64535e14727539d72f4eb91620ba152725aff11db2bea74aef59662c1c6647a94e0eb5f2656062612bb3319e5c10dc2b70a10d64213d553778b28a3c33395656396e93b3278b5e9fc20771dbc6bda141388590f4fd9e52604b26488c8df6dc8f5b0ef9a333b7f3146205b91a4abab8f04826bac0503a564bbc80f977c160aac6f3e81afe87efacdecc4e64b46d8b48d7190dc303003548edbfa939a16fe59857cec650d09faaf11315304b1de7b413fb138c4d1ef71645226417f5534dca05bd956260eaf47999bbf5307ea67a22db8028740a208d3fb7edd5f04c26c0af53e8d059445d91daaf17a7d22ae3ef36b4e46c2f3cfb5c475c47b4b79e2b925c40e4ae44206f61147ebede3ed9a8871814814e180ef1819e047d381d7211c864c90aff107f6aa3cc7ebb0e8e41cdd2408dc8a70115996cc7e057c303d44199623d56a427eb24a42f7ec4b2de8e7f2d92d7c6d8ed394b0034703bc746de7f833aef16b398585aac199595f2abcff53a133786f7178d7343b6453539c4d93e0e0aa03ac03c1294aefe0b71d2089505ab0efe9c3bbb38eca9db5e6d511685a3124a6883dfb199fff2ef52360cb5ad7f6ce4bf44c7dbffd37024c2f7d8a6b0ac9338604a192370f99d2769adfa9a15a058bc351045cd9e9ed6df0929b1ea8ec08a402f897ce0bc226c0f2125d9fb0b22e00eb3277d2c156ac179bad1b319616c49c2427f0214722dfa66e6ac27c41a29b21e76c6fd53e5352cefc63b56d4e4a77d2ce2f01b4e3d1ce95e31d8641ef3efa18f1f7237b97d52a58f6c5c2b010676c4d3270d6b79acec63bbdd4dbeebbe9977cd6bd8a6f');
INSERT INTO job_steps VALUES (324263387136159745, 3, 1894021332000000, null, 1894021332000000, 0, 1, 1, '', 'CHECKPOINT', 'DONE', '\x6a32');
INSERT INTO job_steps VALUES (324263387136159745, 4, 1894021332000000, null, 1894021332000000, 0, 1, 1, 'early', 'SIGNAL', 'EARLY', '\x6a33');
INSERT INTO job_steps VALUES (324263387136159745, 5, 1894021332000000, 1894021382000000, null, 0, 1, 0, 'nap', 'SLEEP', 'WAITING', null);
INSERT INTO job_steps VALUES (324263387136161793, 1, 1894021332000000, 1894024932000000, null, 0, 1, 0, 'go', 'SIGNAL', 'WAITING', null);
INSERT INTO job_steps VALUES (324263387136163841, 1, 1894021332000000, null, 1894021332000000, 324263387136167937, 1, 0, 'spawned-open', 'SPAWN', 'DONE', null);
INSERT INTO job_steps VALUES (324263387136163841, 2, 1894021332000000, null, 1894021332000000, 324263387136169985, 1, 0, 'spawned-done', 'SPAWN', 'DONE', null);
INSERT INTO job_steps VALUES (324263387136163841, 3, 1894021332000000, null, 1894021332000000, 324263387136172033, 1, 0, 'spawned-failed', 'SPAWN', 'DONE', null);

DELETE FROM jobs;
INSERT INTO jobs VALUES (127899310360722432, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, 1894021332000000, null, null, 1, 0, 0, 0, 8, 0, 5, 'sql', 'sql-duplicate', null, '{"name":"taken","tags":[],"metadata":{}}', '{"errors":[{"kind":"DUPLICATE","message":"its name was held by job 09003tmhyp601","detail":"","time":"2030-01-07T13:02:12Z"}],"duplicateOf":324263387136202753,"pastRuns":[]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (127899310370466817, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, 1894021332000000, null, null, 1, 0, 0, 0, 7, 0, 5, 'stopped', 'sql-refused', null, null, '{"errors":[{"kind":"REFUSED","message":"queue ''stopped'' is stopped and takes no jobs; start it first","detail":"","time":"2030-01-07T13:02:12Z"}],"pastRuns":[]}', '\x6a31', null);
INSERT INTO jobs VALUES (324255744000008193, 324255744000010241, 0, 1894017600000000, 1894017600000000, 1894017600000000, 1894017600000000, 1894017600000000, null, null, 3, 1, 1, 0, 6, 0, 5, 'names', 'ended-in-period', null, '{"name":"daily","tags":[],"metadata":{}}', null, '\x6a6e756c6c', '\x6a6e756c6c');
INSERT INTO jobs VALUES (324255744000012289, 0, 0, 1894017600000000, 1894017600000000, 1894017600000000, null, null, null, null, 1, 0, 0, 0, 3, 0, 5, 'names', 'named', null, '{"name":"naïve ☃","tags":[],"metadata":{}}', null, '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324255744000014337, 0, 0, 1894017600000000, 1894017600000000, 1894017600000000, null, null, null, null, 1, 0, 0, 0, 3, 0, 5, 'names', 'derived-name', null, '{"name":"unique:8b8973fcc9b3d35df536b9e0d77482c1","tags":[],"metadata":{}}', null, '\x6a7b2275736572223a20372c202270616765223a20317d', null);
INSERT INTO jobs VALUES (324255744000016385, 0, 0, 1894017600000000, 1894017600000000, 1894017601000000, 1894021200000000, 1894021200000000, null, null, 6, 1, 2, 0, 7, 0, 5, 'slow', 'never-known', null, null, '{"errors":[{"kind":"UNKNOWN_TASK","message":"for an hour no worker knew the task ''never-known''","detail":"","run":2,"time":"2030-01-07T13:00:00Z"}],"pastRuns":[{"number":1,"worker":324255744000018433,"started":"2030-01-07T12:00:00Z","ended":"2030-01-07T12:00:00Z","status":"UNKNOWN_TASK"},{"number":2,"worker":324263116800000001,"started":"2030-01-07T13:00:00Z","ended":"2030-01-07T13:00:00Z","status":"FAILED"}]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263116800006145, 0, 0, 1894021200000000, 1894021200000000, 1894021200000000, 1894021200000000, 1894021202000000, null, null, 5, 1, 1, 0, 7, 0, 5, 'slow', 'timed-out', null, '{"tags":[],"metadata":{},"timeout":"PT1S"}', '{"errors":[{"kind":"TIMEOUT","message":"it ran past its timeout of 1s","detail":"","run":1,"time":"2030-01-07T13:00:02Z"}],"pastRuns":[{"number":1,"worker":324263116800004097,"started":"2030-01-07T13:00:00Z","ended":"2030-01-07T13:00:02Z","status":"FAILED"}]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263120896002049, 0, 0, 1894021202000000, 1894021202000000, 1894021202000000, 1894021202000000, 1894021212000000, null, null, 4, 0, 1, 1, 7, 0, 5, 'slow', 'lost', null, null, '{"errors":[{"kind":"WORKER_LOST","message":"its worker was lost 1 times","detail":"","run":1,"time":"2030-01-07T13:00:12Z"}],"pastRuns":[{"number":1,"worker":324263116800004097,"started":"2030-01-07T13:00:02Z","ended":"2030-01-07T13:00:12Z","status":"LOST"}]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263264256000001, 0, 0, 1894021272000000, 1894021272000000, 1894021272000000, null, null, null, null, 1, 0, 0, 0, 3, 0, 5, 'cron', 'tick', null, '{"tags":[],"metadata":{"casaba.schedule":"minutely","casaba.tick":"2030-01-07T13:01:00Z"}}', null, '\x62ac3809bb', null);
INSERT INTO jobs VALUES (324263387136002049, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 4, 1, 1, 0, 7, 0, 5, 'dead', 'dead-lettered', null, null, '{"errors":[{"kind":"HANDLER","message":"hopeless","detail":"","run":1,"time":"2030-01-07T13:02:12Z"}],"pastRuns":[{"number":1,"worker":324263387136004097,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"FAILED"}],"origin":"everything"}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136006145, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 2, 0, 0, 0, 3, 1, 5, 'everything', 'rate-limited', 'tenant', null, null, '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136010241, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, 3, 0, 1, 0, 3, 0, 5, 'second-try', 'moved-on-failure', null, null, '{"hops":1,"errors":[{"kind":"HANDLER","message":"not here","detail":"","run":1,"time":"2030-01-07T13:02:12Z"}],"pastRuns":[{"number":1,"worker":324263387136012289,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"FAILED"}]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136014337, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 2, 0, 0, 0, 3, 0, 5, 'second-try', 'moved-by-hand', null, null, null, '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136016385, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 1, 0, 0, 0, 3, 0, 5, 'suspended', 'suspended', null, null, null, '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136020481, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 1, 0, 0, 0, 3, 0, 5, 'stopped', 'stopped', null, null, null, '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136024577, 324263387136026625, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 3, 1, 1, 0, 6, 0, 5, 'ended', 'json', null, null, null, '\x6a7b2262223a2020312e302c202261223a2022c3a9227d', '\x6a5b312c202022e29883225d');
INSERT INTO jobs VALUES (324263387136028673, 324263387136030721, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 3, 1, 1, 0, 6, 0, 5, 'ended', 'binary', null, null, null, '\x622ea37ebb3997e486279c1f8784e3f0c9', '\x6241c478bbd9e2c3cb1cdf86b2586c059798');
INSERT INTO jobs VALUES (324263387136032769, 324263387136034817, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 3, 1, 1, 0, 6, 0, 5, 'ended', 'large-result', null, null, null, '\x6a6e756c6c', '\x6a22727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727272727222');
INSERT INTO jobs VALUES (324263387136036865, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 3, 1, 1, 0, 7, 0, 5, 'ended', 'failed', null, null, '{"errors":[{"kind":"HANDLER","message":"NUL \u0000 and ☃","detail":"at a\nat b","run":1,"time":"2030-01-07T13:02:12Z"}],"pastRuns":[{"number":1,"worker":324263387136038913,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"FAILED"}]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136040961, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 3, 1, 1, 0, 7, 0, 5, 'ended', 'bad-result', null, null, '{"errors":[{"kind":"BAD_RESULT","message":"NUL \u0000 and ☃","detail":"at a\nat b","run":1,"time":"2030-01-07T13:02:12Z"}],"pastRuns":[{"number":1,"worker":324263387136043009,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"FAILED"}]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136045057, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 3, 1, 1, 0, 7, 0, 5, 'ended', 'stranded', null, null, '{"errors":[{"kind":"REFUSED","message":"it could not be moved: queue ''stopped'' is stopped and takes no jobs; start it first","detail":"","run":1,"time":"2030-01-07T13:02:12Z"}],"pastRuns":[{"number":1,"worker":324263387136047105,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"FAILED"}]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136049153, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 3, 1, 1, 0, 8, 0, 5, 'ended', 'called-off', null, null, '{"errors":[{"kind":"CANCELLED","message":"not wanted","detail":"","run":1,"time":"2030-01-07T13:02:12Z"}],"pastRuns":[{"number":1,"worker":324263387136051201,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"CANCELLED"}]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136053249, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, 1894021332000000, null, null, 2, 0, 0, 0, 8, 0, 5, 'ended', 'cancelled', null, null, '{"errors":[{"kind":"CANCELLED","message":"it was cancelled","detail":"","time":"2030-01-07T13:02:12Z"}],"pastRuns":[]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136055297, 324263387136057345, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021632000000, null, 3, 1, 1, 0, 6, 0, 5, 'ended', 'stateless', null, '{"tags":[],"metadata":{},"stateless":true}', null, '\x6a6e756c6c', '\x6a31');
INSERT INTO jobs VALUES (324263387136059393, 324263387136061441, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021932000000, null, 4, 1, 1, 0, 6, 0, 5, 'ended', 'harvested', null, null, '{"errors":[],"harvestedBy":"\nharvest","pastRuns":[]}', '\x6a6e756c6c', '\x6a32');
INSERT INTO jobs VALUES (324263387136063489, 324263387136067585, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 6, 1, 2, 0, 6, 0, 5, 'ended', 'revived', null, null, '{"revivals":1,"errors":[{"kind":"HANDLER","message":"at first","detail":"","run":1,"time":"2030-01-07T13:02:12Z"}],"pastRuns":[{"number":1,"worker":324263387136065537,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"FAILED"}]}', '\x6a6e756c6c', '\x6a33');
INSERT INTO jobs VALUES (324263387136071681, 0, 0, 1894021332000000, 1894021332000000, 1894021342000000, 1894021332000000, null, 1894021342000000, null, 3, 1, 1, 0, 5, 0, 5, 'later', 'retrying', null, null, '{"errors":[{"kind":"HANDLER","message":"once","detail":"","run":1,"time":"2030-01-07T13:02:12Z"}],"countdown":{"start":"2030-01-07T13:02:12Z","length":"PT10S"},"pastRuns":[{"number":1,"worker":324263387136073729,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"FAILED"}]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136075777, 0, 0, 1894021332000000, 1894021332000000, 1894021352000000, 1894021332000000, null, 1894021352000000, null, 3, 0, 1, 0, 1, 0, 5, 'later', 'snoozed', null, null, '{"errors":[],"countdown":{"start":"2030-01-07T13:02:12Z","length":"PT20S"},"pastRuns":[{"number":1,"worker":324263387136077825,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"SNOOZED"}]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136079873, 0, 0, 1894021332000000, 1894021332000000, 1894021333000000, 1894021332000000, null, 1894021333000000, null, 3, 0, 1, 0, 1, 0, 5, 'later', 'unknown', null, null, '{"errors":[],"unknownSince":"2030-01-07T13:02:12Z","countdown":{"start":"2030-01-07T13:02:12Z","length":"PT1S"},"pastRuns":[{"number":1,"worker":324263387136081921,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"UNKNOWN_TASK"}]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136083969, 0, 0, 1894021332000000, 1894021362000000, 1894021362000000, null, null, 1894021362000000, null, 1, 0, 0, 0, 1, 0, 5, 'later', 'delayed', null, null, '{"errors":[],"countdown":{"start":"2030-01-07T13:02:12Z","length":"PT30S"},"pastRuns":[]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136086017, 0, 0, 1894021332000000, 1894021372000000, 1894021372000000, null, null, 1894021372000000, null, 1, 0, 0, 0, 1, 0, 5, 'later', 'dated', null, null, null, '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136088065, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 1, 0, 0, 0, 3, 0, 9, 'ready', 'last', null, '{"tags":[],"metadata":{},"maxAttempts":0}', null, '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136090113, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 1, 0, 0, 0, 3, 0, 5, 'ready', 'plain', null, null, null, '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136092161, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 1, 0, 0, 0, 3, 0, 5, 'ready', 'large', null, null, null, '\x622dcf9301b5d14d5db34c70663385cfa4f97e09af1a64b5657c4bdb6278e86985129f7d4f1cea864377762a300d9a589325aa682ff6a095a2bf53cc26737f1f185433f2f1973a997d42250dbe315cbd71810d62d093ad52f5a3ab8886e7a4644ccc22e6295990196d62b33a7ea2ef85a159c05fe1ab7307be3ad028c87095a0e1565ad3e84af0592bcaea618c375983b83c0c428af05bfb067784b641c227f04b5459649c8259addf90d5569b1c4533787cf131c385b84f52b229b2e7217b6fc62a7e9a08d25771906d1ec59d511d66dab1bb8fad85ffffb627a8bac8e7f59a2ac362c1be3b66c7b340019ec12970219b36a66f2f7bd5beb676e719620194613a0b49c177742128b88bcb2364cda6f8ecab9056afe8e7791d25d737af7385c2637297a218684a3ad8f4ecb4beb70b56b271c32812c1978eca19073654d01c10466f655470b69897d0c697b82e37216eab31c47ca9ee73f97a21d0354ac20d326afb1708ce305d69796df14e25f147d785563ac494cd830a8b6b0c0b0288fb80b0120eb4675cf406d9fdd2a6fd5db5ff9f8ee3fc33ac61682d0d605d08735715f0365d8f28f6080000ac191b3346bafb9f4c98dbae52256cc47d117ad4688fa324eb9d98e76ca63ce2548779b24c5966b24960a33f771e20e219725891618c3f513cc87936601b1d6cf232154c622d4e63ff961ae5475f6bf2a1d6925eec80a1ef35205bf12aacc3452a89869e50a068882d20505be31634bab81f56bdaa07c65c663277785415f211c0dc3a2c327105a156ac22bfdfbb82a566d2899bd191033567e081041cde2479208735b0f78a7c65410dbc0cc506f05598c0b2b5ab25effa4e7d34d7f57ad6fcd798a430e32a10fd7a9a72bd91bce7019f4152d6156daab53afa902106401462171a2bc00d577d76d0a5c22534498afcadfac3cf0114756ccc22ae59a923cf7d37db0259e2a4b4acd5ff51d8122a372d5b37dcebf4769b86a9e91e62ed50925031d557bfa04f75b6618c2f3f83280a5526d2c8f288a11c20f9c44655158a89aa231a7fe2dc9ec45c10e7c0d05564d5bfedacf6d8eb9ca154eb1a2dff175b0104ce55ebc6fc9c7bd9bf1710c2482e626575b9fd995f0ea05b2fbea1101e1ccbd11ade009dbe1d654c13576bdc91b2028fe591d5c4b825c2117a7ac4de09c42e6090532b4bb014a6eaf2e288285873becc4aa1d4c3e1dbed3406b14112e98a542aded1d65bb53b6ae907e3a0753a93a36414dc3bf9578185290f05d601875c50b757b02ef286090f8a425d2f5fc7ef066e9708515fac9cbb985718eb93db1a394170d2c3222ef8467b563a5058050cbd798c97497905191499a2575f6b96b0f5cd45887ccf8d1beff73a5ae76febca95ff8d0c88089dc46c5b3bd7cad399f3a9ec11ff6ff0d70791a9a9b806f5e7f9a4c89cf6ed27401f27886e3fd3597c57edfdb9418f051208cb59a1a144df59ab21359c784425d1784d910cc9603c087035c842c93d479ba418ebe8f5f3e21561e68bd761fdaec45fcd3fea49c6ebbd431e1d579d3b0ea279b5e6827f7065e506dc7876d6ceb2a45f21ab61512e9c4d6e7a7fc40483d5a95d942a3c56f11905bdd97e0c88eb978e0f049cd054df881f13550dfdc5fb2a09d8a4e7255493eba572c3680c7ed955b470061415ec28e6cd9f4f6c98f725de6ce7e02d0f9a8dfd6b50f1b44e6e2947dc9c2355181e0ca8a65e051ace601ebe5418ddb81324c2f6eef2298d8ea5907ddfc4ab4d41bdf0332dd95e4dff699e4293ebd48c0a6e1c823c75b91ced7f27cb2a7f20befdd3f9cb980aff882b9dd98dd18c6d39142870e9554b6ffd6e71ceaa4066dcc73c21cb025262341a79b65a4f0ad9a84415fbc9f4adec8c037a9efbaf3507a0d4f6a4d1ce79961703b34442320db5c255335d64c4ae4eefe75d04732c35205ef0a13c61e46046c239c8d988abfeb3f2345a76b22f342ffd2ec631ab48fb2ee1bfbd4f39d60e6dc7b94acb262fd40d4c9ab81433500f2f24324b8fe0e15a4f2438498c421cbea357a0ee82430ddce5351341b1fd4284bcee60e337191fb869791b4ab397885d34bb6e0e5fce7a34e135fb2c843bd8cccdfca56a619bd48eb1d60a4b752be30ffc0b9a2a232393510d07a273a9fedb946b695b2055987be973e5aad85e9d5cab1d59c262f89b727916373e575529e07c0b67612af80dbaec35acf502d50f493a849e46fefd32e44acec338db1857f398ba1cb910e420354c23ee52de21111c7c353a6ee769957e310273b34436fa7cf2170e7d3d0f71aed2cc997a0691e9ee6374c90b2b394a77f4a1dee89f051f8b051f982f83052b3bdd36e175169ce0f295b397507c70cee429366f2a3b69873a44c24c1f94b0d7b9dd37d54c30274b11ee570983b2ecc8a2bca6becd2a521086915537108ab02c8ad9269e0f79cd74a3fc4aac6d45c3b78d6d511d50c55493b6c6c8537060445ff0ead9abf3993db69c815dd8a7d332b9554f703354254db6e030b2c21c76c2bb7bbef4762e3fa64ab9f579094ca02352ba4bd0f8e2ab135b5a0e29842411a1833e1687ad109b32b64402a75d4b1138549b9bd77c867841a1d51670c304d80e54a348fbe4a5e296cfd206dae050306d45ed4fdc386af504acdbf16ffd91581b9732bd542bc6ceacbed6949990122b4beb49cbcae6a94d069eb5bb018c20816fc1a874be11181b20825bf36f4101d5a5db87471c165dee5b7d6e8409608628965e547e690afb0b2bce419d2dd08324ed347e4e1df9ba0c8ff17cd160f43e83d42dd180bb33b3e362564fc2fb484db10de0db408424e71eb00dd01b91c351b092d1db34cdea786c94d40bc33eeee83be1fdc3d0573b955f7b986e4e5eca9a2e54d327e838bf3f73b05ee0b748494a242f62b38625c1b64e8d84944c21e1bb6140fed7fd38a22149c8dd2de9dbae0af23c3e0d3d888cd32ea78a3e68f2f54c123b527769166b5c431ab817577de100d0ee5c8fa6fe938287031860eca371d8ed8c111736e70ab93b2e00903597bb0a0a7892d8c4110fb6a3ba0294938c51d0021cab84009d09050d02bbca686b0b34949b411e6ecb25331237b6f40f22c0ef453483607b6326001b460f9e0cd60ae1847c1828d17ca89a26bac9ec8463366c0ee0dc3ceb4e35c1caa96f7defdf1c4694fe66abebd489dd78f0323d0b1470f09ad065d2ab5a941e033812ae1321bb41a1b6b029114715d56196862a30c5bc9a88d626c6a7b7d117b3c3460b30f3bca02e6b5c886ac11bfc822cf9be75b1771f5ceada72e16a5d974b647e312f7462f0e224a3b171b390f33dbc1153cd66b0bfffc4eea5ef3b60244002162fb058cd4405cf20b17664519239ac401b21414efb3d08ab467bf311468cf335ea858ed1c50768a8e81e9a10bde2a4cc4ccfb438c546f74a6cc2e9286b2ba8584335af4767fac13d2cdf8ea028e684c78825694e872dbf017e16e53c219f664a9c7a424bed13d356ce85381576b965fd9fea2235736c4f30965c4837496d18b4d3c3d00e402d96c6e7b0de78cd12b00f6fd67e4c745ec24d888f912abf9e2683f5b3c52f1e457bf37053010d396c402e86167c4d96c45544973b282b9d3f66c0d8a022b46fff673b14378f5188869b208cc9d660db41f34420027c03dae114a8a315011cd72048a7fb766c4c6fe33291d08532b64bde48533c1b73dd8519e514b750e530a1122e503e0049cbeb4bb9cc4dd214e67f86710ca1ce283b50011b90d2c4e07cdf630318fc19c799b74887676eadafa8068b2d6ad7f9fbd853b5b8985a9884934c46c997a8d9f1e5b3aa0f7b47077cabcd1fab84358eed525ed7baf38a27a4969410696580ab034dc704646d9c44a48f24dcde94e6124fa70a0c6517077ee7a0bfbc1413a6ce7c4a9d2cc974edbd3e5b083d6cb9b220c1f00e7d9e03abe22d00c768378aeed7890313bf5b49063e58e724231e4026e481f10e575e19b747c069d1d6f5a3f62dbaa8e29ac4b6fe88ce146150ef752ea10b4a1e4b28c371d953922dec3e21b68c06e84b62fdff62d0fad1d9efa23f402c0375de0f99002277dcd3e5346c64668327290dfd2447463e2c3be70aedfca26e76e2cdda0227d6332fcbb25c728e3df63b8efe17646b5570f25f26132b7888e56acceeec1969c2d3741726b7a1e1309cbff2049ee10e9df43777895cace43023bc9e6504b1f722536ca521bbf68bab81d162e047c7b699d12c8c1f9e8a2d784e4a0c10e885cd75617d301381fa3ae986cac48e07563755ff00ee9b761217d09f782b5fe11d7890e09ae3f649331b6edc23af989a0adec8ea6eeca4e3bbf4d8e3fb33f03cb26f8e66f543d7f32425e88dada4a3ffd10b78f315ab98cab2f580fdf8b778ca2cd0d4bd7dcf5b86e1d99ff3143112f94d313befa415c672ef49d06273729c603485706537f9faad29d1803fbb9f4f90295f7fa6d43e0f08dfa14e9b0b052c58493be4115b6d8f341dbbacf3db46a28e7ddcd25532b4891d9cca3cc60d3f1d0ff2a7132649c763907bb77d6803a104034575732dba90f823b768b316d0c74665f7fa593f4c2343557424d749d5ae92c2e172b7d14158ebf38e13164f61468a40b18a01ab2b36c0bd0747a616235b8ee1b07096dcb2e5e3493953304b8760a109630d43ed8dd4af28f76e7ea352dbda3daf7e4b5915f62446fb42c0770d2b332da8f1aa3b2b14c79645784e96144614f32d4406496a1ab2ee51da285663e5309df0a74300d070682f48cc47ec6ada15e89614e521561a99a88a1e84fd8a1aba4e0def2b5b2f9feebb46443174ffb0d6434128fe499b11d4c1ebbe53955781f1bacc75509e85f72e2aac8f8a52cad101ee556b129e64d2f2e96cdd9cddfb353d5ea763d8cf0aa2800ec7ff167e08e89318c494a0f05f5641b4ff0552a6e826663a7c9a742a35ef501c1adba043820e16b545777385a848501a68968c55fbceeb545dc3299dcb8530af3c9a08c0216ec2fc73be729481f29bf7a4183d64fc96aa356c785d4ac85050454bb0fd6ad9a8fce8eb8971cbe0148d8ce851a8e06d78a46ac61de7090b579800e8c01088da4a0db88298f2cac87836fc20083deca9bb5404823ba5e3dbe6dd25cb6529b61bbcfc708af55da6734001d010c00c3e51eb7818ba6aa0983dbf41a0e3e5cb632f6cbf56265af0674d43f173f7f5779d0957a240ab27151a10216a7f078005526a32a275afb4c089befe49b7c9926c698cbf3419e01ad61003f21f73342b481d5a1c0b1d2988947fc6e5234ffa9feb130506b0c36dab5854585bd15260eef8ad8b243061c515e02b6619f153d27b69a0bff8436440ec6575768e9f97d931f6c3a18b5a9779823b68dad307bf5910022a2797b6a57736da364b99e8e037ace573bbcdaadca26aca81a61008f3cfce685f14679633d302160d7e74b16fdcccaba42a6e168eba958fb66e3b5934b471f2006cb58b3f2fd4c2a572b5efab02c608917a1386d01abc6abea2ef0b2a5ec714630ddc5cff1045575c1b8e759c6098f94ac6ad8f09d3908a40f812236026073ff210e7e22b438a55c69b042e7257c225345fa145658c817159b5d4a6c81e73fbaa5633bd8082fc9728bb8c6afeb3745485c32ff9527ede4719cb5beb345b48e19d64e00b413a7b1ffd266d3e36ff6e9ec9e4989b05735c1a05c02d24dec93ffc70952fdab150babf75859a47b65ee5d360beae9ef3db22d0976a98b4e19b21f5de962a2b9a03cdb5f157f2cf3a051258fd3bd5d258f6d717b97ba8acbd3d2d7533382bccc9d47fad88adffe4253354862870a8c5b3ff5c474ed97689d7df57f4d1881e2a8f8653fa86a5b3dffec6fe8ebd1ac391487a2c2eaac8d69ef68ea360ae469d6742282bd1e7c1bbd8ed5d389c6b7f5fe59d818c2614e9ae87c7dc10d3d49c33dbba32ff1fe00960b142048ff9378ccc42fd2e07464bfe86995b18edd4e13172eed4b4273957fc12acef7521ebf64ff122f80ddb69fe8a149fa4167f8e8486a20ff28f0fe866521d0b09ef7fdbd6c058afe1a05500533bd00cfb8a549606a438097ac462addc910fcf4b8ca689d5d27f3e4ff549dc611fde799defb1febe1a5c9b53ce09d1bb6fe379923bb3ea48de5f9a9c481514b5b5d26629fee6ac9c5022a56b1184b0bb02f7ae623c398556566f5e69bce3e9d1c51e4324b889fc9f1f548433567330c6c54ba35f3054267bcf9267181b27ffa80a2c3175ffd92e5fc4d89321566a807a6ab394d5bbdcf20656b86551ac71a124ad7440e9becf2c841c20da2d585070aa7bd4e932b660019a14171c7d1927d3a18e1fb4b0a295b04c35260a54ddeb6eddcf303086eac0dbb14a4dc24e62b5ce6f63eb73de607201092aeaf2195d66e9cecb97e80a6896811493d64535e14727539d72f4eb91620ba152725aff11db2bea74aef59662c1c6647a94e0eb5f2656062612bb3319e5c10dc2b70a10d64213d553778b28a3c33395656396e93b3278b5e9fc20771dbc6bda141388590f4fd9e52604b26488c8df6dc8f5b0ef9a333b7f3146205b91a4abab8f04826bac0503a564bbc80f977c160aac6f3e81afe87efacdecc4e64b46d8b48d7190dc303003548edbfa939a16fe59857cec650d09faaf11315304b1de7b413fb138c4d1ef71645226417f5534dca05bd956260eaf47999bbf5307ea67a22db8028740a208d3fb7edd5f04c26c0af53e8d059445d91daaf17a7d22ae3ef36b4e46c2f3cfb5c475c47b4b79e2b925c40e4ae44206f61147ebede3ed9a8871814814e180ef1819e047d381d7211c864c90aff107f6aa3cc7ebb0e8e41cdd2408dc8a70115996cc7e057c303d44199623d56a427eb24a42f7ec4b2de8e7f2d92d7c6d8ed394b0034703bc746de7f833aef16b398585aac199595f2abcff53a133786f7178d7343b6453539c4d93e0e0aa03ac03c1294aefe0b71d2089505ab0efe9c3bbb38eca9db5e6d511685a3124a6883dfb199fff2ef52360cb5ad7f6ce4bf44c7dbffd37024c2f7d8a6b0ac9338604a192370f99d2769adfa9a15a058bc351045cd9e9ed6df0929b1ea8ec08a402f897ce0bc226c0f2125d9fb0b22e00eb3277d2c156ac179bad1b319616c49c2427f0214722dfa66e6ac27c41a29b21e76c6fd53e5352cefc63b56d4e4a77d2ce2f01b4e3d1ce95e31d8641ef3efa18f1f7237b97d52a58f6c5c2b010676c4d3270d6b79acec63bbdd4dbeebbe9977cd6bd8a6f', null);
INSERT INTO jobs VALUES (324263387136094209, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 1, 0, 0, 0, 3, 0, 0, 'ready', 'options', 'k', '{"tags":["red","ripe"],"metadata":{"owner":"Zoë"},"maxAttempts":7,"timeout":"PT15M"}', null, '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136096257, 324263387136098305, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 4, 1, 1, 0, 6, 0, 5, 'flow', 'parent-done', null, '{"label":"fetch","tags":[],"metadata":{}}', '{"dependants":1,"errors":[],"pastRuns":[]}', '\x6a6e756c6c', '\x6a3432');
INSERT INTO jobs VALUES (324263387136100353, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 5, 1, 1, 0, 7, 0, 5, 'flow', 'parent-failed', null, null, '{"dependants":2,"errors":[{"kind":"HANDLER","message":"hopeless","detail":"","run":1,"time":"2030-01-07T13:02:12Z"}],"pastRuns":[{"number":1,"worker":324263387136104449,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"FAILED"}]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136102401, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, 1894021332000000, null, null, 3, 0, 0, 0, 8, 0, 5, 'flow', 'orphan', null, null, '{"hasDependencies":true,"errors":[{"kind":"DEPENDENCY_FAILED","message":"its dependency 09003tmhyk201 failed","detail":"","time":"2030-01-07T13:02:12Z"}],"pastRuns":[]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136106497, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 2, 0, 0, 0, 3, 0, 5, 'flow', 'parent-open', null, null, '{"dependants":1,"errors":[],"pastRuns":[]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136108545, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 2, 0, 0, 0, 2, 0, 5, 'flow', 'child', null, '{"tags":[],"metadata":{},"runRegardless":true}', '{"waitingOn":1,"hasDependencies":true,"errors":[],"pastRuns":[]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136110593, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 4, 0, 0, 0, 2, 0, 5, 'bulk', 'bulk-dependant', null, null, '{"revivals":1,"waitingOn":1,"hasDependencies":true,"errors":[{"kind":"DEPENDENCY_FAILED","message":"its dependency 09003tmhyke01 was cancelled","detail":"","time":"2030-01-07T13:02:12Z"}],"countedAfter":1,"pastRuns":[]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136112641, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 5, 0, 0, 0, 3, 0, 5, 'bulk', 'bulk-dependency', null, '{"label":"build","tags":[],"metadata":{}}', '{"revivals":1,"dependants":1,"errors":[{"kind":"CANCELLED","message":"it was cancelled","detail":"","time":"2030-01-07T13:02:12Z"}],"bulkVerb":3180427806940402,"pastRuns":[]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136116737, 324263387136122881, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 4, 1, 1, 0, 6, 0, 5, 'groups', 'callback-of-finished', null, null, '{"callbackOf":324263387136114689,"errors":[],"pastRuns":[]}', '\x6a6e756c6c', '\x6a6e756c6c');
INSERT INTO jobs VALUES (324263387136118785, 324263387136120833, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, 324263387136114689, 3, 1, 1, 0, 6, 0, 5, 'groups', 'sole-member', null, null, null, '\x6a6e756c6c', '\x6a6e756c6c');
INSERT INTO jobs VALUES (324263387136126977, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 1, 0, 0, 0, 2, 0, 5, 'groups', 'callback-of-sealed', null, null, '{"waitingOn":1,"callbackOf":324263387136124929,"errors":[],"pastRuns":[]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136129025, 324263387136137217, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, 324263387136124929, 3, 1, 1, 0, 6, 0, 5, 'groups', 'member-done', null, null, null, '\x6a6e756c6c', '\x6a6e756c6c');
INSERT INTO jobs VALUES (324263387136131073, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, 324263387136124929, 3, 1, 1, 0, 7, 0, 5, 'groups', 'member-failed', null, null, '{"errors":[{"kind":"HANDLER","message":"hopeless","detail":"","run":1,"time":"2030-01-07T13:02:12Z"}],"pastRuns":[{"number":1,"worker":324263387136139265,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"FAILED"}]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136133121, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, 1894021332000000, null, 324263387136124929, 2, 0, 0, 0, 8, 0, 5, 'groups', 'member-cancelled', null, null, '{"errors":[{"kind":"CANCELLED","message":"it was cancelled","detail":"","time":"2030-01-07T13:02:12Z"}],"pastRuns":[]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136135169, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, 324263387136124929, 1, 0, 0, 0, 3, 0, 5, 'groups', 'member-open', null, null, null, '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136143361, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 1, 0, 0, 0, 2, 0, 5, 'groups', 'callback-of-unsealed', null, null, '{"waitingOn":1,"callbackOf":324263387136141313,"errors":[],"pastRuns":[]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136145409, 324263387136147457, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 4, 1, 1, 0, 6, 0, 5, 'operators', 'logged', null, null, '{"errors":[],"pastRuns":[],"logSize":45}', '\x6a6e756c6c', '\x6a6e756c6c');
INSERT INTO jobs VALUES (324263387136149505, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 1894024932000000, null, 1, 0, 0, 0, 3, 0, 5, 'operators', 'expiring', null, null, '{"errors":[],"pastRuns":[],"expiry":{"after":"PT1H","time":"2030-01-07T14:02:12Z"}}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136151553, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, 1894021332000000, null, null, 2, 0, 0, 0, 8, 0, 5, 'operators', 'expired', null, null, '{"errors":[{"kind":"EXPIRED","message":"it expired before it started","detail":"","time":"2030-01-07T13:02:12Z"}],"pastRuns":[]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136159745, 0, 0, 1894021332000000, 1894021332000000, 1894021382000000, 1894021332000000, null, 1894021382000000, null, 8, 0, 1, 0, 1, 0, 5, 'steps', 'sleeping', null, null, '{"errors":[],"countdown":{"start":"2030-01-07T13:02:12Z","length":"PT50S"},"pastRuns":[{"number":1,"worker":324263387136157697,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"PARKED"}],"steps":{"count":5,"bytes":5123,"lastPosition":5},"parking":{"kind":"SLEEP","step":"nap"}}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136161793, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, 1894024932000000, null, 4, 0, 1, 0, 2, 0, 5, 'steps', 'awaiting-signal', null, null, '{"errors":[],"countdown":{"start":"2030-01-07T13:02:12Z","length":"PT1H"},"pastRuns":[{"number":1,"worker":324263387136157697,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"PARKED"}],"steps":{"count":1,"lastPosition":1},"parking":{"kind":"SIGNAL","step":"go"}}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136163841, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, 7, 0, 1, 0, 2, 0, 5, 'steps', 'awaiting-jobs', null, null, '{"errors":[],"pastRuns":[{"number":1,"worker":324263387136157697,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"PARKED"}],"steps":{"count":3,"lastPosition":3},"parking":{"kind":"JOBS","step":""}}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136165889, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, 4, 0, 1, 0, 3, 0, 5, 'spawned', 'awaited', null, null, '{"errors":[],"pastRuns":[{"number":1,"worker":324263387136174081,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"RELEASED"}],"awaiters":1}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136167937, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, 4, 0, 1, 0, 3, 0, 5, 'spawned', 'spawned-open', null, null, '{"errors":[],"pastRuns":[{"number":1,"worker":324263387136174081,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"RELEASED"}],"parent":324263387136163841}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136176129, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 1, 0, 0, 0, 3, 0, 5, 'requests', 'requested', null, '{"name":"once","tags":[],"metadata":{"a":"1","b":"2"}}', null, '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136182273, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, 4, 1, 1, 0, 7, 1, 5, 'ordered', 'key-blocker', 'a', null, '{"errors":[{"kind":"HANDLER","message":"hopeless","detail":"","run":1,"time":"2030-01-07T13:02:12Z"}],"pastRuns":[{"number":1,"worker":324263387136184321,"started":"2030-01-07T13:02:12Z","ended":"2030-01-07T13:02:12Z","status":"FAILED"}]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136186369, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 1, 0, 0, 0, 2, 2, 5, 'ordered', 'behind-blocker', 'a', null, null, '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136190465, 324263387136188417, 410813570563689667, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, 1894022232000000, null, 5, 1, 1, 0, 4, 1, 0, 'ordered', 'running', 'k', '{"tags":["red","ripe"],"metadata":{"owner":"Zoë"},"maxAttempts":7,"timeout":"PT15M"}', '{"errors":[],"progress":{"fraction":0.5,"message":"half way"},"countdown":{"start":"2030-01-07T13:02:12Z","length":"PT15M"},"pastRuns":[]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136192513, 324263387136188417, 935225872840650743, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, 1894021337000000, null, 3, 1, 1, 0, 4, 0, 5, 'ordered', 'revoked', null, null, '{"errors":[],"revoked":"CANCELLED","countdown":{"start":"2030-01-07T13:02:12Z","length":"PT5S"},"pastRuns":[]}', '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136194561, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 1, 0, 0, 0, 2, 2, 0, 'ordered', 'behind-running', 'k', '{"tags":["red","ripe"],"metadata":{"owner":"Zoë"},"maxAttempts":7,"timeout":"PT15M"}', null, '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136200705, 324263387136198657, 7418061450383073165, 1894021332000000, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, 2, 1, 1, 0, 4, 0, 5, 'abandoned', 'abandoned', null, null, null, '\x6a6e756c6c', null);
INSERT INTO jobs VALUES (324263387136202753, 0, 0, 1894021332000000, 1894021332000000, 1894021332000000, null, null, null, null, 1, 0, 0, 0, 3, 0, 5, 'sql', 'sql-holder', null, '{"name":"taken","tags":[],"metadata":{}}', null, '\x6a6e756c6c', null);

DELETE FROM logins;

DELETE FROM names;
INSERT INTO names VALUES ('names', 'daily', 324255744000008193, 1894104000000000, null);
INSERT INTO names VALUES ('names', 'naïve ☃', 324255744000012289, null, null);
INSERT INTO names VALUES ('names', 'unique:8b8973fcc9b3d35df536b9e0d77482c1', 324255744000014337, null, null);
INSERT INTO names VALUES ('pruning', 'daily', 324255744000004097, 1894104000000000, 6);
INSERT INTO names VALUES ('requests', 'once', 324263387136176129, null, null);
INSERT INTO names VALUES ('sql', 'taken', 324263387136202753, null, null);

DELETE FROM news;
INSERT INTO news VALUES (324255744000000001, 324263387136000001, 1894021392000000, '{"stirredJobs":[],"jobEvents":[],"queueEvents":[{"time":"2030-01-07T13:02:12Z","name":"everything","queue":{"name":"everything","settings":{"failureMode":{"maxAttempts":4,"backoff":{"exponential":true,"base":"PT2S","cap":"PT1M30S","jitter":0.5},"deadLetterQueue":"dead","maxLosses":2},"dispatcher":"LEAST_RECENTLY_USED","timeout":"PT5M","succeededRetention":{"maxAge":"PT1H56M40S","maxCount":10},"failedRetention":{"maxAge":"PT2H13M20S","maxCount":20},"cancelledRetention":{"maxAge":"PT2H30M","maxCount":30},"limits":{"maxRunning":6,"rate":{"starts":1,"period":"PT10M"},"maxRunningPerKey":2,"maxBacklog":1000},"values":{"motto":"it''s \"ripe\""}},"created":"2030-01-07T13:02:12Z","recentStarts":[],"rekeying":{"state":"BLOCKED","afterJob":{"priority":-1,"micros":-1},"afterKey":""}}}],"revocations":[],"instructions":[],"notifications":[]}');
INSERT INTO news VALUES (324255744000000001, 324263387136008193, 1894021392000000, '{"stirredJobs":[],"jobEvents":[],"queueEvents":[{"time":"2030-01-07T13:02:12Z","name":"first-try","queue":{"name":"first-try","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"moveToQueue":"second-try","maxLosses":3},"dispatcher":"MOST_RECENTLY_USED","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}}],"revocations":[],"instructions":[],"notifications":[]}');
INSERT INTO news VALUES (324255744000000001, 324263387136018433, 1894021392000000, '{"stirredJobs":[],"jobEvents":[],"queueEvents":[{"time":"2030-01-07T13:02:12Z","name":"suspended","queue":{"name":"suspended","suspended":true,"settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}}],"revocations":[],"instructions":[],"notifications":[]}');
INSERT INTO news VALUES (324255744000000001, 324263387136022529, 1894021392000000, '{"stirredJobs":[],"jobEvents":[],"queueEvents":[{"time":"2030-01-07T13:02:12Z","name":"stopped","queue":{"name":"stopped","stopped":true,"settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}}],"revocations":[],"instructions":[],"notifications":[]}');
INSERT INTO news VALUES (324255744000000001, 324263387136069633, 1894021392000000, '{"stirredJobs":[],"jobEvents":[],"queueEvents":[{"time":"2030-01-07T13:02:12Z","name":"later","queue":{"name":"later","settings":{"failureMode":{"maxAttempts":3,"backoff":{"base":"PT10S","cap":"PT1H","jitter":0.0},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}}],"revocations":[],"instructions":[],"notifications":[]}');
INSERT INTO news VALUES (324255744000000001, 324263387136155649, 1894021392000000, '{"stirredJobs":[],"jobEvents":[],"queueEvents":[],"revocations":[],"instructions":[{"worker":324263387136153601,"slots":0,"drains":true}],"notifications":[]}');
INSERT INTO news VALUES (324255744000000001, 324263387136180225, 1894021392000000, '{"stirredJobs":[],"jobEvents":[],"queueEvents":[{"time":"2030-01-07T13:02:12Z","name":"ordered","queue":{"name":"ordered","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{"ordered":true,"blockKeyOnFailure":true},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[],"rekeying":{"state":"BLOCKED","afterJob":{"priority":-1,"micros":-1},"afterKey":""}}}],"revocations":[],"instructions":[],"notifications":[]}');
INSERT INTO news VALUES (324255744000000001, 324263387136196609, 1894021392000000, '{"stirredJobs":[],"jobEvents":[],"queueEvents":[],"revocations":[{"worker":324263387136188417,"token":{"id":324263387136192513,"secret":935225872840650743},"reason":"CANCELLED"}],"instructions":[],"notifications":[]}');

DELETE FROM past_workers;
INSERT INTO past_workers VALUES (324255744000006145, 1894017600000000, '{"id":324255744000006145,"queue":"pruning","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324255744000010241, 1894017600000000, '{"id":324255744000010241,"queue":"names","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324255744000018433, 1894017600000000, '{"id":324255744000018433,"queue":"slow","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263116800000001, 1894021200000000, '{"id":324263116800000001,"queue":"slow","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263116800004097, 1894021212000000, '{"id":324263116800004097,"queue":"slow","host":"in-process","name":"","lost":true}');
INSERT INTO past_workers VALUES (324263387136004097, 1894021332000000, '{"id":324263387136004097,"queue":"everything","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136012289, 1894021332000000, '{"id":324263387136012289,"queue":"first-try","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136026625, 1894021332000000, '{"id":324263387136026625,"queue":"ended","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136030721, 1894021332000000, '{"id":324263387136030721,"queue":"ended","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136034817, 1894021332000000, '{"id":324263387136034817,"queue":"ended","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136038913, 1894021332000000, '{"id":324263387136038913,"queue":"ended","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136043009, 1894021332000000, '{"id":324263387136043009,"queue":"ended","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136047105, 1894021332000000, '{"id":324263387136047105,"queue":"ended","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136051201, 1894021332000000, '{"id":324263387136051201,"queue":"ended","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136057345, 1894021332000000, '{"id":324263387136057345,"queue":"ended","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136061441, 1894021332000000, '{"id":324263387136061441,"queue":"ended","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136065537, 1894021332000000, '{"id":324263387136065537,"queue":"ended","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136067585, 1894021332000000, '{"id":324263387136067585,"queue":"ended","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136073729, 1894021332000000, '{"id":324263387136073729,"queue":"later","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136077825, 1894021332000000, '{"id":324263387136077825,"queue":"later","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136081921, 1894021332000000, '{"id":324263387136081921,"queue":"later","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136098305, 1894021332000000, '{"id":324263387136098305,"queue":"flow","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136104449, 1894021332000000, '{"id":324263387136104449,"queue":"flow","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136120833, 1894021332000000, '{"id":324263387136120833,"queue":"groups","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136122881, 1894021332000000, '{"id":324263387136122881,"queue":"groups","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136137217, 1894021332000000, '{"id":324263387136137217,"queue":"groups","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136139265, 1894021332000000, '{"id":324263387136139265,"queue":"groups","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136147457, 1894021332000000, '{"id":324263387136147457,"queue":"operators","host":"gone","name":"logs"}');
INSERT INTO past_workers VALUES (324263387136157697, 1894021332000000, '{"id":324263387136157697,"queue":"steps","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136174081, 1894021332000000, '{"id":324263387136174081,"queue":"spawned","host":"in-process","name":""}');
INSERT INTO past_workers VALUES (324263387136184321, 1894021332000000, '{"id":324263387136184321,"queue":"ordered","host":"in-process","name":""}');

DELETE FROM queues;
INSERT INTO queues VALUES ('abandoned', 0, '{"name":"abandoned","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('bulk', 0, '{"name":"bulk","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('cron', 0, '{"name":"cron","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:00:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('dead', 0, '{"name":"dead","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('drained', 0, '{"name":"drained","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('ended', 0, '{"name":"ended","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('everything', 0, '{"name":"everything","settings":{"failureMode":{"maxAttempts":4,"backoff":{"exponential":true,"base":"PT2S","cap":"PT1M30S","jitter":0.5},"deadLetterQueue":"dead","maxLosses":2},"dispatcher":"LEAST_RECENTLY_USED","timeout":"PT5M","succeededRetention":{"maxAge":"PT1H56M40S","maxCount":10},"failedRetention":{"maxAge":"PT2H13M20S","maxCount":20},"cancelledRetention":{"maxAge":"PT2H30M","maxCount":30},"limits":{"maxRunning":6,"rate":{"starts":1,"period":"PT10M"},"maxRunningPerKey":2,"maxBacklog":1000},"values":{"motto":"it''s \"ripe\""}},"created":"2030-01-07T13:02:12Z","recentStarts":[{"first":"2030-01-07T13:02:12Z","last":"2030-01-07T13:02:12Z","starts":1}]}');
INSERT INTO queues VALUES ('first-try', 0, '{"name":"first-try","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"moveToQueue":"second-try","maxLosses":3},"dispatcher":"MOST_RECENTLY_USED","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('flow', 0, '{"name":"flow","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('groups', 0, '{"name":"groups","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('later', 0, '{"name":"later","settings":{"failureMode":{"maxAttempts":3,"backoff":{"base":"PT10S","cap":"PT1H","jitter":0.0},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('names', 0, '{"name":"names","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T12:00:00Z","recentStarts":[]}');
INSERT INTO queues VALUES ('operators', 0, '{"name":"operators","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('ordered', 0, '{"name":"ordered","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{"ordered":true,"blockKeyOnFailure":true},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('pruning', 0, '{"name":"pruning","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT1M"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T12:00:00Z","recentStarts":[]}');
INSERT INTO queues VALUES ('ready', 0, '{"name":"ready","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('reports', 0, '{"name":"reports","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:00:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('requests', 0, '{"name":"requests","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('second-try', 0, '{"name":"second-try","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('slow', 0, '{"name":"slow","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":1},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T12:00:00Z","recentStarts":[]}');
INSERT INTO queues VALUES ('spawned', 0, '{"name":"spawned","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('sql', 0, '{"name":"sql","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('steps', 0, '{"name":"steps","settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('stopped', 0, '{"name":"stopped","stopped":true,"settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');
INSERT INTO queues VALUES ('suspended', 0, '{"name":"suspended","suspended":true,"settings":{"failureMode":{"maxAttempts":1,"backoff":{"exponential":true,"base":"PT1S","cap":"PT1H","jitter":0.1},"maxLosses":3},"dispatcher":"ROUND_ROBIN","succeededRetention":{"maxAge":"PT24H"},"failedRetention":{"maxAge":"PT336H"},"cancelledRetention":{"maxAge":"PT336H"},"limits":{},"values":{}},"created":"2030-01-07T13:02:12Z","recentStarts":[]}');

DELETE FROM requests;
INSERT INTO requests VALUES ('
request', 1894021932000000, '\x0ad2c4221d994847ecb297bbb26ed18170f0d045735b53ff2fad963426007782', '\x00000000000000000000000000000000048003d523eab001fb7ffc2adc154fff');

DELETE FROM reservations;

DELETE FROM schedules;
INSERT INTO schedules VALUES ('minutely', 1894021380000000, '{"name":"minutely","plan":{"expression":"* * * * *","zone":"UTC","job":{"queue":"cron","spec":{"task":"tick","priority":5,"options":{"tags":[],"metadata":{}}},"args":"Yqw4Cbs=","delay":"PT0S","unique":{"argKeys":[],"states":[],"onConflict":"RETURN","replace":["ARGS","DUE_TIME"]},"dependsOnLabels":[],"dependsOnJobs":[]},"forbidOverlap":true},"next":"2030-01-07T13:03:00Z","lastTime":"2030-01-07T13:01:00Z","lastJob":324263264256000001,"lastSkip":"job 09003q23v0001 had not finished, and the schedule forbids an overlap"}');
INSERT INTO schedules VALUES ('nightly', 1894069800000000, '{"name":"nightly","plan":{"expression":"30 2 * * *","zone":"Europe/Lisbon","job":{"queue":"reports","spec":{"task":"task","key":"k","options":{"name":"unique:c7cb246c5716feb98943260189e532f5","tags":["red","ripe"],"metadata":{"owner":"Zoë"},"maxAttempts":7,"timeout":"PT15M"}},"args":"ansicmVwb3J0IjogMX0=","delay":"PT0S","unique":{"derived":true,"argKeys":["report"],"period":"PT1H","periodFromDueTime":true,"states":["READY"],"onConflict":"REPLACE","replace":["PRIORITY"]},"dependsOnLabels":[],"dependsOnJobs":[]},"skipMissed":true},"next":"2030-01-08T02:30:00Z","lastSkip":""}');
INSERT INTO schedules VALUES ('paused', 253370764800000000, '{"name":"paused","plan":{"expression":"@daily","zone":"UTC","job":{"queue":"operators","spec":{"task":"task","priority":5,"options":{"tags":[],"metadata":{}}},"args":"am51bGw=","delay":"PT0S","expiry":{"after":"PT1M"},"unique":{"argKeys":[],"states":[],"onConflict":"RETURN","replace":["ARGS","DUE_TIME"]},"dependsOnLabels":[],"dependsOnJobs":[]}},"next":"2030-01-08T00:00:00Z","lastSkip":"","paused":true}');

DELETE FROM servers;
INSERT INTO servers VALUES (324255744000000001, '{"id":324255744000000001,"host":"server","address":"127.0.0.1:0","version":"development","started":"2030-01-07T12:00:00Z","seen":"2030-01-07T13:02:12Z","expires":"2030-01-07T13:02:22Z","format":2}');

DELETE FROM sessions;
INSERT INTO sessions VALUES (324263387136153601, 'drained', 324255744000000001, null, '{"token":{"id":324263387136153601,"secret":575551234739636358},"queue":"drained","host":"in-process","name":"","started":"2030-01-07T13:02:12Z","server":324255744000000001,"slots":{"total":1,"initError":"","finishing":1,"revoked":[]},"draining":true}');
INSERT INTO sessions VALUES (324263387136188417, 'ordered', 324255744000000001, null, '{"token":{"id":324263387136188417,"secret":1552200247966020003},"epoch":1,"queue":"ordered","host":"host","name":"resumes","started":"2030-01-07T13:02:12Z","server":324255744000000001,"slots":{"total":1,"initializing":1,"initError":"f491d2a6-9a02-44b5-8d5d-c6e59409f1e8","holdsSpares":true,"revoked":[{"id":324263387136192513,"secret":935225872840650743}]}}');
INSERT INTO sessions VALUES (324263387136198657, 'abandoned', 0, 1894021342000000, '{"token":{"id":324263387136198657,"secret":4851953617259774150},"queue":"abandoned","host":"host","name":"","started":"2030-01-07T13:02:12Z","expires":"2030-01-07T13:02:22Z","slots":{"total":1,"initError":"","revoked":[]}}');

DELETE FROM store_info;
INSERT INTO store_info VALUES (2, 2, 1, 1, 0, 834107093);

DELETE FROM task_history;
INSERT INTO task_history VALUES (1, 1894021200000000, 'slow', 'lost', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"first":169,"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021200000000, 'slow', 'never-known', 324255744000000001, '{"failures":1,"waits":{"first":237,"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021200000000, 'slow', 'timed-out', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"first":151,"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'spawned', 'spawned-failed', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'groups', 'member-done', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'ended', 'harvested', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'everything', 'dead-lettered', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'groups', 'callback-of-finished', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'ended', 'revived', 324255744000000001, '{"failures":1,"waits":{"counts":[2]},"runs":{"counts":[2]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'groups', 'sole-member', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'later', 'retrying', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'spawned', 'spawned-done', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'flow', 'parent-failed', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'later', 'snoozed', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'first-try', 'moved-on-failure', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'flow', 'parent-done', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'later', 'unknown', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'spawned', 'spawned-open', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'ended', 'json', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'abandoned', 'abandoned', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'spawned', 'awaited', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'ended', 'binary', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'ordered', 'running', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'steps', 'awaiting-jobs', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'ended', 'large-result', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'ended', 'called-off', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'groups', 'member-failed', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'ended', 'stateless', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'ended', 'stranded', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'operators', 'logged', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'ordered', 'revoked', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'ended', 'failed', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'steps', 'awaiting-signal', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'ended', 'bad-result', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'ordered', 'key-blocker', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (1, 1894021320000000, 'steps', 'sleeping', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (10, 1894017600000000, 'pruning', 'pruned', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894017600000000, 'slow', 'never-known', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (10, 1894017600000000, 'names', 'ended-in-period', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'steps', 'awaiting-signal', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'slow', 'never-known', 324255744000000001, '{"failures":1,"waits":{"first":237,"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'slow', 'timed-out', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"first":151,"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'slow', 'lost', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"first":169,"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'everything', 'dead-lettered', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'first-try', 'moved-on-failure', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'ended', 'json', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'ended', 'binary', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'ended', 'large-result', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'ended', 'failed', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'ended', 'bad-result', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'ended', 'stranded', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'ended', 'called-off', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'ended', 'stateless', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'ended', 'harvested', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'ended', 'revived', 324255744000000001, '{"failures":1,"waits":{"counts":[2]},"runs":{"counts":[2]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'later', 'retrying', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'later', 'snoozed', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'later', 'unknown', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'flow', 'parent-done', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'flow', 'parent-failed', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'groups', 'sole-member', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'groups', 'callback-of-finished', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'groups', 'member-done', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'groups', 'member-failed', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'operators', 'logged', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'steps', 'sleeping', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'steps', 'awaiting-jobs', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'spawned', 'awaited', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'spawned', 'spawned-open', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'spawned', 'spawned-done', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'spawned', 'spawned-failed', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'ordered', 'key-blocker', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'ordered', 'running', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'ordered', 'revoked', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (10, 1894021200000000, 'abandoned', 'abandoned', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'slow', 'timed-out', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"first":151,"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'groups', 'member-failed', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'ended', 'stranded', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'ordered', 'revoked', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'operators', 'logged', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'ended', 'bad-result', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'ordered', 'key-blocker', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'steps', 'sleeping', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'ended', 'failed', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'ended', 'large-result', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'steps', 'awaiting-signal', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'ended', 'binary', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'slow', 'never-known', 324255744000000001, '{"failures":1,"waits":{"counts":[1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'steps', 'awaiting-jobs', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'ended', 'json', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'pruning', 'pruned', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'spawned', 'awaited', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'first-try', 'moved-on-failure', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'ordered', 'running', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'spawned', 'spawned-open', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'everything', 'dead-lettered', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'later', 'unknown', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'later', 'snoozed', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'names', 'ended-in-period', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'flow', 'parent-done', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'later', 'retrying', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'spawned', 'spawned-done', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'flow', 'parent-failed', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'ended', 'revived', 324255744000000001, '{"failures":1,"waits":{"counts":[2]},"runs":{"counts":[2]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'slow', 'lost', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"first":169,"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'groups', 'sole-member', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'ended', 'harvested', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'abandoned', 'abandoned', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'groups', 'callback-of-finished', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'ended', 'stateless', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'spawned', 'spawned-failed', 324255744000000001, '{"failures":1,"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'groups', 'member-done', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[1]}}');
INSERT INTO task_history VALUES (120, 1894017600000000, 'ended', 'called-off', 324255744000000001, '{"waits":{"counts":[1]},"runs":{"counts":[]}}');

DELETE FROM unsettled_keys;
SELECT setval('inbox_arrival', 6);
SELECT setval('inbox_maker', 1029);
SELECT setval('inbox_woken', 1798140435177);

RESET search_path;
CREATE TABLE orders (id int PRIMARY KEY, status text);
DO $casaba$
#variable_conflict use_column
BEGIN
  DECLARE
    earlier record;
  BEGIN FOR earlier IN SELECT tgname, ARRAY(
    SELECT oid::regprocedure FROM pg_proc WHERE proname SIMILAR TO 'casaba[_][0-9a-f]+' AND length(proname) = 39
      AND oid IN (SELECT refobjid FROM pg_depend WHERE objid = pg_trigger.oid AND refclassid = 'pg_proc'::regclass)
    )::text[] AS functions FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid
  WHERE tgrelid = 'public.orders'::regclass AND tgparentid = 0 AND tgname LIKE 'casaba%'
    AND (tgfoid = to_regproc('"casaba".attached') AND tgargs = convert_to('shipping', 'UTF8') || decode('00', 'hex')
      OR strpos(prosrc, '"casaba".async(''shipping'',') > 0)
  LOOP
    EXECUTE format('DROP TRIGGER %I ON %s', earlier.tgname, 'public.orders'::regclass);
    FOR i IN 1 .. cardinality(earlier.functions) LOOP
      BEGIN
        EXECUTE 'DROP FUNCTION ' || earlier.functions[i];
      EXCEPTION WHEN dependent_objects_still_exist THEN -- Another trigger uses it.
      END;
    END LOOP;
  END LOOP; END;
  CREATE TRIGGER casaba_564962f23dcc3414ab43c6230e64e50e AFTER INSERT ON public.orders FOR EACH ROW
    WHEN (CASE WHEN ((NEW.status = 'paid'::text)) THEN "casaba".async('shipping', 'ship', json_build_object('id', NEW."id"), key => "casaba".row_key(NEW."id")) IS NULL END) EXECUTE FUNCTION "casaba".attached('shipping');
  CREATE TRIGGER casaba_564962f23dcc3414ab43c6230e64e50e_update AFTER UPDATE ON public.orders FOR EACH ROW
    WHEN (CASE WHEN ((NEW.status = 'paid'::text)) AND ((OLD.status = 'paid'::text)) IS NOT TRUE THEN "casaba".async('shipping', 'ship', json_build_object('id', NEW."id"), key => "casaba".row_key(NEW."id")) IS NULL END)
    EXECUTE FUNCTION "casaba".attached('shipping');
END
$casaba$;
