"""Values as payloads, and payloads as the values that type hints ask for."""

import base64
import dataclasses
import enum
import functools
import json
import types
import typing
from collections import abc
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from pathlib import PurePath
from typing import Any
from uuid import UUID

from casaba._errors import CodecError
from casaba.v1.job_pb2 import Payload

_LIMIT = 3 * 1024 * 1024
_FRAMING = 5


def encode(value: object) -> Payload:
    """Bytes are a binary payload. All else is JSON."""
    if isinstance(value, bytes | bytearray):
        return Payload(binary=bytes(value))
    try:
        try:
            return Payload(json=_ENCODER.encode(value).encode())  # type: ignore[arg-type]
        except (UnicodeEncodeError, TypeError):  # a lone surrogate, or a key that is no string
            return Payload(json=_ASCII_ENCODER.encode(_with_plain_keys(value)))
    except (TypeError, ValueError, RecursionError) as error:
        raise CodecError(f"cannot write JSON: {error}") from error


def encode_within_limit(value: object) -> Payload:
    """For a worker, whose oversized message would take other jobs' answers with it."""
    payload = encode(value)
    if payload.ByteSize() > _LIMIT + _FRAMING:
        raise CodecError(f"it is {payload.ByteSize() - _FRAMING} bytes, past the limit of {_LIMIT}")
    return payload


def decode(payload: Payload, hint: Any, subject: str) -> Any:
    return convert(parse(payload), hint, subject)


def parse(payload: Payload) -> Any:
    if payload.HasField("binary"):
        return payload.binary
    try:
        return json.loads(payload.json or "null")
    except ValueError as error:
        raise CodecError(f"cannot read JSON: {error}") from error


def convert(value: Any, hint: Any, subject: str) -> Any:
    """Builds what the hint describes from parsed JSON. Unknown fields are ignored, as a deploy may add some."""
    if hint is Any or hint is object or type(value) is hint:
        return value
    try:
        return _convert(value, hint, subject)
    except CodecError:
        raise
    except (TypeError, ValueError, ArithmeticError) as error:
        raise CodecError(f"{subject}: {error}") from error


def _plain(value: Any) -> object:
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if hasattr(value, "model_dump"):
        return value.model_dump(mode="json", by_alias=True)
    if isinstance(value, enum.Enum):
        return value.value
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return value.total_seconds()
    if isinstance(value, UUID | Decimal | PurePath):
        return str(value)
    if isinstance(value, bytes | bytearray):
        return base64.b64encode(value).decode()
    if isinstance(value, abc.Set):
        return sorted(value, key=repr)  # so that equal arguments get the same derived name
    if isinstance(value, abc.Mapping):
        return dict(value)
    raise TypeError(f"a {type(value).__name__} has no form in JSON")


def _with_plain_keys(value: Any) -> Any:
    if isinstance(value, dict):
        return {_with_plain_keys(key): _with_plain_keys(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_with_plain_keys(item) for item in value]
    return value if isinstance(value, str | int | float | None) else _with_plain_keys(_plain(value))


_ENCODER = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":"), default=_plain)
_ASCII_ENCODER = json.JSONEncoder(allow_nan=False, separators=(",", ":"), default=_plain)
_hints = functools.lru_cache(maxsize=1024)(typing.get_type_hints)


def _convert(value: Any, hint: Any, subject: str) -> Any:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin is typing.Union or origin is types.UnionType:
        return _first_fit(value, arguments, subject)
    if origin is typing.Literal:
        return _expect(value, value in arguments, hint)
    if hint is None or hint is type(None):
        return _expect(value, value is None, None)
    if origin is typing.Annotated:
        return convert(value, arguments[0], subject)
    if isinstance(hint, typing.TypeVar):
        return value
    kind = origin or hint
    if not isinstance(kind, type):  # a NewType, or an alias from a type statement
        return convert(value, getattr(kind, "__supertype__", None) or getattr(kind, "__value__", Any), subject)
    if hasattr(kind, "model_validate_json"):
        return kind.model_validate_json(json.dumps(value))
    if _is_record(kind):
        return _record(value, kind, arguments, subject)
    if issubclass(kind, enum.Enum):
        return kind(value)
    if issubclass(kind, abc.Collection) and not issubclass(kind, str | bytes):
        return _collection(value, kind, arguments, subject)
    return _scalar(value, kind)


def _expect(value: Any, fits: bool, wanted: object) -> Any:
    if not fits:
        raise TypeError(f"expected {getattr(wanted, '__name__', wanted)}, but got {repr(value)[:80]}")
    return value


def _first_fit(value: Any, choices: tuple[Any, ...], subject: str) -> Any:
    if type(value) in choices:
        return value
    failures = []
    # Unknown fields are ignored, so a smaller record would fit too, and lose them.
    for choice in sorted(choices, key=lambda choice: _unknown_fields(value, choice)):
        try:
            return convert(value, choice, subject)
        except CodecError as error:
            failures.append(error)
    raise failures[0]


def _unknown_fields(value: Any, hint: Any) -> int:
    kind: Any = typing.get_origin(hint) or hint
    if not isinstance(value, dict):
        return 0
    if hasattr(kind, "model_fields"):
        return len(value.keys() - {field.alias or name for name, field in kind.model_fields.items()})
    return len(value.keys() - _hints(kind).keys()) if _is_record(kind) else 0


def _is_record(kind: Any) -> bool:
    return dataclasses.is_dataclass(kind) or typing.is_typeddict(kind)


def _filled_in(hint: Any, variables: dict[Any, Any]) -> Any:
    """The hint of a generic record's field, with the record's type arguments."""
    if isinstance(hint, typing.TypeVar):
        return variables.get(hint, Any)
    free = getattr(hint, "__parameters__", ()) if typing.get_origin(hint) else ()
    return hint[tuple(variables.get(each, Any) for each in free)] if free else hint


def _record(value: Any, kind: type, arguments: tuple[Any, ...], subject: str) -> Any:
    _expect(value, isinstance(value, dict), kind)
    variables = dict(zip(getattr(kind, "__parameters__", ()), arguments, strict=False))
    hints = {name: _filled_in(hint, variables) for name, hint in _hints(kind).items()}
    names = (
        [field.name for field in dataclasses.fields(kind) if field.init] if dataclasses.is_dataclass(kind) else hints
    )
    return kind(**{name: convert(value[name], hints[name], f"{subject}.{name}") for name in names if name in value})


def _collection(value: Any, kind: Any, arguments: tuple[Any, ...], subject: str) -> Any:
    if issubclass(kind, abc.Mapping):
        _expect(value, isinstance(value, dict), dict)
        key_hint, item_hint = arguments or (Any, Any)
        return {
            convert(json.loads(key) if key_hint in (int, float, bool) else key, key_hint, subject): convert(
                item, item_hint, f"{subject}[{key!r}]"
            )
            for key, item in value.items()
        }
    _expect(value, isinstance(value, list), list)
    is_named = hasattr(kind, "_fields")
    if is_named:
        arguments = tuple(_hints(kind).get(name, Any) for name in kind._fields)
    if issubclass(kind, tuple) and arguments and arguments[-1] is not ...:
        _expect(value, len(value) == len(arguments), f"{len(arguments)} items")
    else:
        arguments = (arguments[:1] or (Any,)) * len(value)
    items = [convert(item, arguments[index], f"{subject}[{index}]") for index, item in enumerate(value)]
    if kind.__module__ == "collections.abc":
        return set(items) if issubclass(kind, abc.Set) else items
    return kind(*items) if is_named else kind(items)


def _scalar(value: Any, kind: Any) -> Any:
    is_number = type(value) in (int, float)
    if kind is float and is_number:
        return float(value)
    if kind is int and is_number and value == int(value) and abs(value) < 2**53:
        return int(value)
    if kind is timedelta and is_number:
        return timedelta(seconds=value)
    if kind is Decimal and is_number:
        return Decimal(str(value))
    _expect(value, isinstance(value, str), kind)
    if kind in (datetime, date, time):
        return kind.fromisoformat(value.replace("Z", "+00:00"))
    if kind is bytes:
        return base64.b64decode(value, validate=True)
    return kind(_expect(value, issubclass(kind, UUID | Decimal | PurePath | str), kind))
