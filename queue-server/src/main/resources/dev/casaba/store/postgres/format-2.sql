-- Only adds, and reads no job, so servers of format 1 go on working beside it.

-- Ids follow the clock, which may go back, so the order of arrival has a number of its own.
-- This comes first, as it may have to wait for applications' transactions.
ALTER TABLE inbox ADD COLUMN arrival bigint NOT NULL DEFAULT 0;
CREATE SEQUENCE inbox_arrival OWNED BY inbox.arrival;
ALTER TABLE inbox ALTER COLUMN arrival SET DEFAULT nextval('inbox_arrival');
CREATE INDEX inbox_of_queue ON inbox (queue, arrival, id);

-- pg_read_all_data gives USAGE on every schema, which must not be enough to enqueue.
CREATE FUNCTION refuse_readers() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
DECLARE
  caller constant name := coalesce(nullif(current_setting('role'), 'none'), session_user);
BEGIN
  IF pg_has_role(caller, 'pg_read_all_data', 'USAGE')
    AND NOT pg_has_role(caller, 'pg_write_all_data', 'USAGE')
    AND NOT EXISTS (
      SELECT FROM pg_namespace, aclexplode(coalesce(nspacl, acldefault('n', nspowner)))
      WHERE nspname = TG_TABLE_SCHEMA AND privilege_type = 'USAGE'
        AND (grantee = 0 OR pg_has_role(caller, grantee, 'USAGE')))
  THEN
    RAISE insufficient_privilege USING MESSAGE =
      format('permission denied to enqueue: GRANT USAGE ON SCHEMA %I TO %I', TG_TABLE_SCHEMA, caller);
  END IF;
  RETURN NULL;
END
$$;
CREATE TRIGGER refuse_readers BEFORE INSERT ON inbox FOR EACH STATEMENT EXECUTE FUNCTION refuse_readers();

-- The functions' text must not be read by the caller's rules.
ALTER FUNCTION async SET standard_conforming_strings = on;
ALTER FUNCTION row_key SET standard_conforming_strings = on;

-- Marks the triggers of an attached table. They enqueue in their WHEN clause, and never call it.
CREATE FUNCTION attached() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';

-- USAGE on the schema is the one grant that is needed, also where new functions get no EXECUTE.
-- An owner who has granted EXECUTE role by role keeps that list.
GRANT EXECUTE ON FUNCTION row_key, attached TO PUBLIC;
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

-- The time that gives a queue's jobs their places must never go back, so the latest is kept.
ALTER TABLE counts ADD COLUMN latest_at bigint NOT NULL DEFAULT 0;

-- A publication of all tables refuses updates to one that has no key.
ALTER TABLE store_info REPLICA IDENTITY FULL;
ALTER TABLE store_info ADD COLUMN cascades bigint NOT NULL DEFAULT 0;
ALTER TABLE store_info ADD COLUMN repairs bigint NOT NULL DEFAULT 0;
UPDATE store_info SET format = 2;
