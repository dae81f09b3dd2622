from casaba.v1 import job_pb2 as _job_pb2
from casaba.v1 import queue_pb2 as _queue_pb2
from google.protobuf import timestamp_pb2 as _timestamp_pb2
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
JOB_EVENT_KIND_DELETED: JobEventKind
JOB_EVENT_KIND_ENQUEUED: JobEventKind
JOB_EVENT_KIND_FINISHED: JobEventKind
JOB_EVENT_KIND_MOVED: JobEventKind
JOB_EVENT_KIND_PROGRESS: JobEventKind
JOB_EVENT_KIND_RETRYING: JobEventKind
JOB_EVENT_KIND_STARTED: JobEventKind
JOB_EVENT_KIND_UNSPECIFIED: JobEventKind

class Event(_message.Message):
    __slots__ = ["job", "missed", "queue_changed", "queue_deleted", "time"]
    JOB_FIELD_NUMBER: _ClassVar[int]
    MISSED_FIELD_NUMBER: _ClassVar[int]
    QUEUE_CHANGED_FIELD_NUMBER: _ClassVar[int]
    QUEUE_DELETED_FIELD_NUMBER: _ClassVar[int]
    TIME_FIELD_NUMBER: _ClassVar[int]
    job: JobEvent
    missed: MissedEvents
    queue_changed: _queue_pb2.Queue
    queue_deleted: str
    time: _timestamp_pb2.Timestamp
    def __init__(self, time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., job: _Optional[_Union[JobEvent, _Mapping]] = ..., queue_changed: _Optional[_Union[_queue_pb2.Queue, _Mapping]] = ..., queue_deleted: _Optional[str] = ..., missed: _Optional[_Union[MissedEvents, _Mapping]] = ...) -> None: ...

class JobEvent(_message.Message):
    __slots__ = ["attempts", "error", "from_queue", "job_id", "kind", "progress", "queue", "state", "task"]
    ATTEMPTS_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    FROM_QUEUE_FIELD_NUMBER: _ClassVar[int]
    JOB_ID_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TASK_FIELD_NUMBER: _ClassVar[int]
    attempts: int
    error: _job_pb2.JobError
    from_queue: str
    job_id: str
    kind: JobEventKind
    progress: _job_pb2.Progress
    queue: str
    state: _job_pb2.JobState
    task: str
    def __init__(self, kind: _Optional[_Union[JobEventKind, str]] = ..., job_id: _Optional[str] = ..., queue: _Optional[str] = ..., task: _Optional[str] = ..., state: _Optional[_Union[_job_pb2.JobState, str]] = ..., attempts: _Optional[int] = ..., progress: _Optional[_Union[_job_pb2.Progress, _Mapping]] = ..., error: _Optional[_Union[_job_pb2.JobError, _Mapping]] = ..., from_queue: _Optional[str] = ...) -> None: ...

class MissedEvents(_message.Message):
    __slots__ = ["count"]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    count: int
    def __init__(self, count: _Optional[int] = ...) -> None: ...

class JobEventKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
