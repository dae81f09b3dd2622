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
