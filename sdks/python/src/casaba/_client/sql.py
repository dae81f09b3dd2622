"""A job as a call of Casaba's SQL function, on the caller's own connection to PostgreSQL."""

import json
from typing import Any

from casaba._wire import length_of, time_of, word
from casaba.v1.job_pb2 import JobSpec, JobState, ReplaceField

_SECONDS = "%s::float8 * interval '1 second'"


def statement(spec: JobSpec, schema: str) -> tuple[str, list[Any]]:
    """In the parameter style of psycopg, which is Django's too."""
    if spec.depends_on or spec.label or spec.run_regardless:
        raise ValueError("a job that is enqueued in a transaction cannot have dependencies or a label")
    given = {name: (cast, value) for name, cast, value in _arguments(spec) if value is not None}
    arguments = ", ".join(f"{name} => {cast}" for name, (cast, _) in given.items())
    quoted = schema.replace('"', '""').replace("%", "%%")
    return f'SELECT "{quoted}".enqueue({arguments})', [value for _, value in given.values()]


def id_in(row: Any) -> str:
    """A row may be a tuple or a dict, by the caller's row factory."""
    return str(row["enqueue"] if isinstance(row, dict) else row[0])


def _arguments(spec: JobSpec) -> list[tuple[str, str, Any]]:
    def optional(field: Any, convert: Any = lambda value: value) -> Any:
        return convert(getattr(spec, field)) if spec.HasField(field) else None

    arguments = [
        ("queue", "%s::text", spec.queue),
        ("task", "%s::text", spec.task),
        ("args", "%s::json", spec.args.json or None),
        ("binary_args", "%s::bytea", spec.args.binary if spec.args.HasField("binary") else None),
        ("priority", "%s::int", optional("priority")),
        ("delay", _SECONDS, optional("delay", length_of)),
        ("due_time", "%s::timestamptz", optional("due_time", time_of)),
        ("expire_after", _SECONDS, optional("expire_after", length_of)),
        ("expire_time", "%s::timestamptz", optional("expire_time", time_of)),
        ("max_attempts", "%s::int", optional("max_attempts")),
        ("timeout", _SECONDS, optional("timeout", length_of)),
        ("name", "%s::text", spec.name or None),
        ("key", "%s::text", spec.key or None),
        ("tags", "%s::text[]", list(spec.tags) or None),
        ("metadata", "%s::jsonb", json.dumps(dict(spec.metadata)) if spec.metadata else None),
        ("stateless", "%s::boolean", spec.stateless or None),
    ]
    if not spec.HasField("unique"):
        return arguments
    unique = spec.unique
    states = [JobState.Name(state).removeprefix("JOB_STATE_").lower() for state in unique.states]
    replace = [ReplaceField.Name(field).removeprefix("REPLACE_FIELD_").lower() for field in unique.replace]
    return [
        *arguments,
        ("unique_by", "%s::text[]", list(unique.arg_keys) or None),
        ("unique_for", _SECONDS, length_of(unique.period) if unique.HasField("period") else None),
        ("unique_from_due_time", "%s::boolean", unique.period_from_due_time),
        ("unique_states", "%s::text[]", states or None),
        ("on_conflict", "%s::text", word(unique, "on_conflict", "ON_CONFLICT_")),
        ("replace", "%s::text[]", replace or None),
    ]
