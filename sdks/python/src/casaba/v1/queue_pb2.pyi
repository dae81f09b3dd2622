from google.protobuf import duration_pb2 as _duration_pb2
from google.protobuf import timestamp_pb2 as _timestamp_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Mapping as _Mapping, Optional as _Optional, Union as _Union

BACKOFF_KIND_EXPONENTIAL: BackoffKind
BACKOFF_KIND_FIXED: BackoffKind
BACKOFF_KIND_UNSPECIFIED: BackoffKind
DESCRIPTOR: _descriptor.FileDescriptor
DISPATCHER_LEAST_RECENTLY_USED: Dispatcher
DISPATCHER_MOST_RECENTLY_USED: Dispatcher
DISPATCHER_ROUND_ROBIN: Dispatcher
DISPATCHER_UNSPECIFIED: Dispatcher

class Backoff(_message.Message):
    __slots__ = ["base", "cap", "jitter", "kind"]
    BASE_FIELD_NUMBER: _ClassVar[int]
    CAP_FIELD_NUMBER: _ClassVar[int]
    JITTER_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    base: _duration_pb2.Duration
    cap: _duration_pb2.Duration
    jitter: float
    kind: BackoffKind
    def __init__(self, kind: _Optional[_Union[BackoffKind, str]] = ..., base: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., cap: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., jitter: _Optional[float] = ...) -> None: ...

class Queue(_message.Message):
    __slots__ = ["create_time", "name", "settings", "stopped", "suspended"]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    STOPPED_FIELD_NUMBER: _ClassVar[int]
    SUSPENDED_FIELD_NUMBER: _ClassVar[int]
    create_time: _timestamp_pb2.Timestamp
    name: str
    settings: QueueSettings
    stopped: bool
    suspended: bool
    def __init__(self, name: _Optional[str] = ..., suspended: bool = ..., stopped: bool = ..., settings: _Optional[_Union[QueueSettings, _Mapping]] = ..., create_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ...) -> None: ...

class QueueSettings(_message.Message):
    __slots__ = ["backoff", "block_key_on_failure", "cancelled_retention", "dead_letter_queue", "dispatcher", "failed_retention", "max_attempts", "max_backlog", "max_losses", "max_running", "max_running_per_key", "move_to_queue", "ordered", "rate", "succeeded_retention", "timeout", "values"]
    class ValuesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    BACKOFF_FIELD_NUMBER: _ClassVar[int]
    BLOCK_KEY_ON_FAILURE_FIELD_NUMBER: _ClassVar[int]
    CANCELLED_RETENTION_FIELD_NUMBER: _ClassVar[int]
    DEAD_LETTER_QUEUE_FIELD_NUMBER: _ClassVar[int]
    DISPATCHER_FIELD_NUMBER: _ClassVar[int]
    FAILED_RETENTION_FIELD_NUMBER: _ClassVar[int]
    MAX_ATTEMPTS_FIELD_NUMBER: _ClassVar[int]
    MAX_BACKLOG_FIELD_NUMBER: _ClassVar[int]
    MAX_LOSSES_FIELD_NUMBER: _ClassVar[int]
    MAX_RUNNING_FIELD_NUMBER: _ClassVar[int]
    MAX_RUNNING_PER_KEY_FIELD_NUMBER: _ClassVar[int]
    MOVE_TO_QUEUE_FIELD_NUMBER: _ClassVar[int]
    ORDERED_FIELD_NUMBER: _ClassVar[int]
    RATE_FIELD_NUMBER: _ClassVar[int]
    SUCCEEDED_RETENTION_FIELD_NUMBER: _ClassVar[int]
    TIMEOUT_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    backoff: Backoff
    block_key_on_failure: bool
    cancelled_retention: Retention
    dead_letter_queue: str
    dispatcher: Dispatcher
    failed_retention: Retention
    max_attempts: int
    max_backlog: int
    max_losses: int
    max_running: int
    max_running_per_key: int
    move_to_queue: str
    ordered: bool
    rate: Rate
    succeeded_retention: Retention
    timeout: _duration_pb2.Duration
    values: _containers.ScalarMap[str, str]
    def __init__(self, max_attempts: _Optional[int] = ..., backoff: _Optional[_Union[Backoff, _Mapping]] = ..., dead_letter_queue: _Optional[str] = ..., move_to_queue: _Optional[str] = ..., max_losses: _Optional[int] = ..., dispatcher: _Optional[_Union[Dispatcher, str]] = ..., timeout: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., succeeded_retention: _Optional[_Union[Retention, _Mapping]] = ..., failed_retention: _Optional[_Union[Retention, _Mapping]] = ..., cancelled_retention: _Optional[_Union[Retention, _Mapping]] = ..., max_running: _Optional[int] = ..., rate: _Optional[_Union[Rate, _Mapping]] = ..., max_running_per_key: _Optional[int] = ..., max_backlog: _Optional[int] = ..., ordered: bool = ..., block_key_on_failure: bool = ..., values: _Optional[_Mapping[str, str]] = ...) -> None: ...

class Rate(_message.Message):
    __slots__ = ["period", "starts"]
    PERIOD_FIELD_NUMBER: _ClassVar[int]
    STARTS_FIELD_NUMBER: _ClassVar[int]
    period: _duration_pb2.Duration
    starts: int
    def __init__(self, starts: _Optional[int] = ..., period: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ...) -> None: ...

class Retention(_message.Message):
    __slots__ = ["max_age", "max_count"]
    MAX_AGE_FIELD_NUMBER: _ClassVar[int]
    MAX_COUNT_FIELD_NUMBER: _ClassVar[int]
    max_age: _duration_pb2.Duration
    max_count: int
    def __init__(self, max_age: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., max_count: _Optional[int] = ...) -> None: ...

class BackoffKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Dispatcher(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
