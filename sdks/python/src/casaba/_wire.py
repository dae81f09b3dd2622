"""Times, enums and text, between Python and the protocol."""

import math
from datetime import datetime, timedelta, timezone
from typing import Any

from google.protobuf.duration_pb2 import Duration
from google.protobuf.message import Message
from google.protobuf.timestamp_pb2 import Timestamp

Seconds = float | timedelta
_CENTURY = 36_525 * 86_400


def seconds(length: Seconds) -> float:
    return length.total_seconds() if isinstance(length, timedelta) else float(length)


def duration(length: Seconds) -> Duration:
    value = seconds(length)
    if not 0 <= value <= _CENTURY:
        raise ValueError(f"a length of time must be 0 to 100 years, but was {length!r}")
    whole, micros = divmod(round(value * 1e6), 1_000_000)
    return Duration(seconds=whole, nanos=micros * 1000)


def clamped(length: Seconds) -> Duration:
    """For a wait that a handler has computed, where an error would cost the job."""
    value = seconds(length)
    return duration(0 if math.isnan(value) else min(max(value, 0), _CENTURY))


def length_of(length: Duration) -> float:
    return length.seconds + length.nanos / 1e9


def timestamp(time: datetime) -> Timestamp:
    if time.utcoffset() is None:
        raise ValueError(f"a time needs a zone, but {time!r} has none")
    wire = Timestamp()
    wire.FromDatetime(time)
    return wire


def time_of(time: Timestamp) -> datetime:
    return time.ToDatetime().replace(tzinfo=timezone.utc)


def word(message: Message, field: str, prefix: str) -> str:
    """An enum field in lower case. A newer server may send a value that has no name here."""
    enum: Any = message.DESCRIPTOR.fields_by_name[field].enum_type
    value = enum.values_by_number.get(getattr(message, field))
    return str(value.name).removeprefix(prefix).lower() if value else "unknown"


def cut(text: str, limit: int) -> str:
    """At most so many bytes, and valid as UTF-8."""
    return text[:limit].encode(errors="replace")[:limit].decode(errors="ignore")
