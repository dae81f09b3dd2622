from google.protobuf import duration_pb2 as _duration_pb2
from google.protobuf import timestamp_pb2 as _timestamp_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
JOB_ERROR_KIND_BAD_RESULT: JobErrorKind
JOB_ERROR_KIND_CANCELLED: JobErrorKind
JOB_ERROR_KIND_DEPENDENCY_FAILED: JobErrorKind
JOB_ERROR_KIND_DUPLICATE: JobErrorKind
JOB_ERROR_KIND_EXPIRED: JobErrorKind
JOB_ERROR_KIND_HANDLER: JobErrorKind
JOB_ERROR_KIND_REFUSED: JobErrorKind
JOB_ERROR_KIND_TIMEOUT: JobErrorKind
JOB_ERROR_KIND_UNKNOWN_TASK: JobErrorKind
JOB_ERROR_KIND_UNSPECIFIED: JobErrorKind
JOB_ERROR_KIND_WORKER_LOST: JobErrorKind
JOB_STATE_BLOCKED: JobState
JOB_STATE_CANCELLED: JobState
JOB_STATE_FAILED: JobState
JOB_STATE_READY: JobState
JOB_STATE_RETRYING: JobState
JOB_STATE_RUNNING: JobState
JOB_STATE_SCHEDULED: JobState
JOB_STATE_SUCCEEDED: JobState
JOB_STATE_UNSPECIFIED: JobState
LOG_LEVEL_DEBUG: LogLevel
LOG_LEVEL_ERROR: LogLevel
LOG_LEVEL_INFO: LogLevel
LOG_LEVEL_UNSPECIFIED: LogLevel
LOG_LEVEL_WARNING: LogLevel
ON_CONFLICT_REJECT: OnConflict
ON_CONFLICT_REPLACE: OnConflict
ON_CONFLICT_RETURN: OnConflict
ON_CONFLICT_UNSPECIFIED: OnConflict
OUTCOME_STATUS_CANCELLED: OutcomeStatus
OUTCOME_STATUS_FAILED: OutcomeStatus
OUTCOME_STATUS_NOT_FOUND: OutcomeStatus
OUTCOME_STATUS_PENDING: OutcomeStatus
OUTCOME_STATUS_SUCCEEDED: OutcomeStatus
OUTCOME_STATUS_UNSPECIFIED: OutcomeStatus
REPLACE_FIELD_ARGS: ReplaceField
REPLACE_FIELD_DUE_TIME: ReplaceField
REPLACE_FIELD_MAX_ATTEMPTS: ReplaceField
REPLACE_FIELD_METADATA: ReplaceField
REPLACE_FIELD_PRIORITY: ReplaceField
REPLACE_FIELD_TAGS: ReplaceField
REPLACE_FIELD_TIMEOUT: ReplaceField
REPLACE_FIELD_UNSPECIFIED: ReplaceField
RUN_STATUS_CANCELLED: RunStatus
RUN_STATUS_FAILED: RunStatus
RUN_STATUS_LOST: RunStatus
RUN_STATUS_MOVED: RunStatus
RUN_STATUS_PARKED: RunStatus
RUN_STATUS_RELEASED: RunStatus
RUN_STATUS_RUNNING: RunStatus
RUN_STATUS_SNOOZED: RunStatus
RUN_STATUS_SUCCEEDED: RunStatus
RUN_STATUS_UNKNOWN_TASK: RunStatus
RUN_STATUS_UNSPECIFIED: RunStatus
WAIT_REASON_BACKOFF: WaitReason
WAIT_REASON_CHILDREN: WaitReason
WAIT_REASON_DEPENDENCIES: WaitReason
WAIT_REASON_GROUP: WaitReason
WAIT_REASON_INITIALIZING: WaitReason
WAIT_REASON_INIT_FAILING: WaitReason
WAIT_REASON_KEY: WaitReason
WAIT_REASON_NOT_DUE: WaitReason
WAIT_REASON_NO_WORKER: WaitReason
WAIT_REASON_QUEUE_STOPPED: WaitReason
WAIT_REASON_QUEUE_SUSPENDED: WaitReason
WAIT_REASON_RATE_LIMIT: WaitReason
WAIT_REASON_RUNNING_LIMIT: WaitReason
WAIT_REASON_SIGNAL: WaitReason
WAIT_REASON_SLEEP: WaitReason
WAIT_REASON_SLOTS_BUSY: WaitReason
WAIT_REASON_TURN: WaitReason
WAIT_REASON_UNKNOWN_TASK: WaitReason
WAIT_REASON_UNSPECIFIED: WaitReason

class Dependency(_message.Message):
    __slots__ = ["job_id", "label"]
    JOB_ID_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    job_id: str
    label: str
    def __init__(self, label: _Optional[str] = ..., job_id: _Optional[str] = ...) -> None: ...

class Group(_message.Message):
    __slots__ = ["callback_job_id", "cancelled", "create_time", "failed", "finish_time", "id", "sealed", "succeeded", "title", "total", "unfinished"]
    CALLBACK_JOB_ID_FIELD_NUMBER: _ClassVar[int]
    CANCELLED_FIELD_NUMBER: _ClassVar[int]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    FAILED_FIELD_NUMBER: _ClassVar[int]
    FINISH_TIME_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    SEALED_FIELD_NUMBER: _ClassVar[int]
    SUCCEEDED_FIELD_NUMBER: _ClassVar[int]
    TITLE_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    UNFINISHED_FIELD_NUMBER: _ClassVar[int]
    callback_job_id: str
    cancelled: int
    create_time: _timestamp_pb2.Timestamp
    failed: int
    finish_time: _timestamp_pb2.Timestamp
    id: str
    sealed: bool
    succeeded: int
    title: str
    total: int
    unfinished: int
    def __init__(self, id: _Optional[str] = ..., title: _Optional[str] = ..., sealed: bool = ..., total: _Optional[int] = ..., unfinished: _Optional[int] = ..., succeeded: _Optional[int] = ..., failed: _Optional[int] = ..., cancelled: _Optional[int] = ..., callback_job_id: _Optional[str] = ..., create_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., finish_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ...) -> None: ...

class Job(_message.Message):
    __slots__ = ["args", "attempts", "blocks_key", "callback_of_group_id", "depends_on", "due_time", "enqueue_time", "error_group_id", "errors", "expire_time", "finish_time", "generation", "group_id", "has_log", "id", "key", "label", "losses", "max_attempts", "metadata", "name", "origin_queue", "parent_job_id", "priority", "progress", "queue", "result", "result_omitted", "run_history", "runs", "start_time", "state", "stateless", "step_count", "tags", "task", "timeout", "wait", "worker_id"]
    class MetadataEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    ARGS_FIELD_NUMBER: _ClassVar[int]
    ATTEMPTS_FIELD_NUMBER: _ClassVar[int]
    BLOCKS_KEY_FIELD_NUMBER: _ClassVar[int]
    CALLBACK_OF_GROUP_ID_FIELD_NUMBER: _ClassVar[int]
    DEPENDS_ON_FIELD_NUMBER: _ClassVar[int]
    DUE_TIME_FIELD_NUMBER: _ClassVar[int]
    ENQUEUE_TIME_FIELD_NUMBER: _ClassVar[int]
    ERRORS_FIELD_NUMBER: _ClassVar[int]
    ERROR_GROUP_ID_FIELD_NUMBER: _ClassVar[int]
    EXPIRE_TIME_FIELD_NUMBER: _ClassVar[int]
    FINISH_TIME_FIELD_NUMBER: _ClassVar[int]
    GENERATION_FIELD_NUMBER: _ClassVar[int]
    GROUP_ID_FIELD_NUMBER: _ClassVar[int]
    HAS_LOG_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    KEY_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    LOSSES_FIELD_NUMBER: _ClassVar[int]
    MAX_ATTEMPTS_FIELD_NUMBER: _ClassVar[int]
    METADATA_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_QUEUE_FIELD_NUMBER: _ClassVar[int]
    PARENT_JOB_ID_FIELD_NUMBER: _ClassVar[int]
    PRIORITY_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    RESULT_OMITTED_FIELD_NUMBER: _ClassVar[int]
    RUNS_FIELD_NUMBER: _ClassVar[int]
    RUN_HISTORY_FIELD_NUMBER: _ClassVar[int]
    START_TIME_FIELD_NUMBER: _ClassVar[int]
    STATELESS_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    STEP_COUNT_FIELD_NUMBER: _ClassVar[int]
    TAGS_FIELD_NUMBER: _ClassVar[int]
    TASK_FIELD_NUMBER: _ClassVar[int]
    TIMEOUT_FIELD_NUMBER: _ClassVar[int]
    WAIT_FIELD_NUMBER: _ClassVar[int]
    WORKER_ID_FIELD_NUMBER: _ClassVar[int]
    args: Payload
    attempts: int
    blocks_key: bool
    callback_of_group_id: str
    depends_on: _containers.RepeatedScalarFieldContainer[str]
    due_time: _timestamp_pb2.Timestamp
    enqueue_time: _timestamp_pb2.Timestamp
    error_group_id: str
    errors: _containers.RepeatedCompositeFieldContainer[JobError]
    expire_time: _timestamp_pb2.Timestamp
    finish_time: _timestamp_pb2.Timestamp
    generation: int
    group_id: str
    has_log: bool
    id: str
    key: str
    label: str
    losses: int
    max_attempts: int
    metadata: _containers.ScalarMap[str, str]
    name: str
    origin_queue: str
    parent_job_id: str
    priority: int
    progress: Progress
    queue: str
    result: Payload
    result_omitted: bool
    run_history: _containers.RepeatedCompositeFieldContainer[Run]
    runs: int
    start_time: _timestamp_pb2.Timestamp
    state: JobState
    stateless: bool
    step_count: int
    tags: _containers.RepeatedScalarFieldContainer[str]
    task: str
    timeout: _duration_pb2.Duration
    wait: Wait
    worker_id: str
    def __init__(self, id: _Optional[str] = ..., queue: _Optional[str] = ..., task: _Optional[str] = ..., state: _Optional[_Union[JobState, str]] = ..., priority: _Optional[int] = ..., name: _Optional[str] = ..., key: _Optional[str] = ..., label: _Optional[str] = ..., tags: _Optional[_Iterable[str]] = ..., metadata: _Optional[_Mapping[str, str]] = ..., stateless: bool = ..., max_attempts: _Optional[int] = ..., timeout: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., attempts: _Optional[int] = ..., runs: _Optional[int] = ..., losses: _Optional[int] = ..., generation: _Optional[int] = ..., enqueue_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., due_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., start_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., finish_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., worker_id: _Optional[str] = ..., progress: _Optional[_Union[Progress, _Mapping]] = ..., errors: _Optional[_Iterable[_Union[JobError, _Mapping]]] = ..., wait: _Optional[_Union[Wait, _Mapping]] = ..., group_id: _Optional[str] = ..., callback_of_group_id: _Optional[str] = ..., depends_on: _Optional[_Iterable[str]] = ..., blocks_key: bool = ..., args: _Optional[_Union[Payload, _Mapping]] = ..., result: _Optional[_Union[Payload, _Mapping]] = ..., result_omitted: bool = ..., run_history: _Optional[_Iterable[_Union[Run, _Mapping]]] = ..., origin_queue: _Optional[str] = ..., expire_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., has_log: bool = ..., error_group_id: _Optional[str] = ..., step_count: _Optional[int] = ..., parent_job_id: _Optional[str] = ...) -> None: ...

class JobError(_message.Message):
    __slots__ = ["detail", "kind", "message", "run", "time"]
    DETAIL_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    TIME_FIELD_NUMBER: _ClassVar[int]
    detail: str
    kind: JobErrorKind
    message: str
    run: int
    time: _timestamp_pb2.Timestamp
    def __init__(self, kind: _Optional[_Union[JobErrorKind, str]] = ..., message: _Optional[str] = ..., detail: _Optional[str] = ..., run: _Optional[int] = ..., time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ...) -> None: ...

class JobName(_message.Message):
    __slots__ = ["name", "queue"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    name: str
    queue: str
    def __init__(self, queue: _Optional[str] = ..., name: _Optional[str] = ...) -> None: ...

class JobRef(_message.Message):
    __slots__ = ["id", "name"]
    ID_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    id: str
    name: JobName
    def __init__(self, id: _Optional[str] = ..., name: _Optional[_Union[JobName, _Mapping]] = ...) -> None: ...

class JobSpec(_message.Message):
    __slots__ = ["args", "delay", "depends_on", "due_time", "expire_after", "expire_time", "key", "label", "max_attempts", "metadata", "name", "priority", "queue", "run_regardless", "stateless", "tags", "task", "timeout", "unique"]
    class MetadataEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    ARGS_FIELD_NUMBER: _ClassVar[int]
    DELAY_FIELD_NUMBER: _ClassVar[int]
    DEPENDS_ON_FIELD_NUMBER: _ClassVar[int]
    DUE_TIME_FIELD_NUMBER: _ClassVar[int]
    EXPIRE_AFTER_FIELD_NUMBER: _ClassVar[int]
    EXPIRE_TIME_FIELD_NUMBER: _ClassVar[int]
    KEY_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    MAX_ATTEMPTS_FIELD_NUMBER: _ClassVar[int]
    METADATA_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PRIORITY_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    RUN_REGARDLESS_FIELD_NUMBER: _ClassVar[int]
    STATELESS_FIELD_NUMBER: _ClassVar[int]
    TAGS_FIELD_NUMBER: _ClassVar[int]
    TASK_FIELD_NUMBER: _ClassVar[int]
    TIMEOUT_FIELD_NUMBER: _ClassVar[int]
    UNIQUE_FIELD_NUMBER: _ClassVar[int]
    args: Payload
    delay: _duration_pb2.Duration
    depends_on: _containers.RepeatedCompositeFieldContainer[Dependency]
    due_time: _timestamp_pb2.Timestamp
    expire_after: _duration_pb2.Duration
    expire_time: _timestamp_pb2.Timestamp
    key: str
    label: str
    max_attempts: int
    metadata: _containers.ScalarMap[str, str]
    name: str
    priority: int
    queue: str
    run_regardless: bool
    stateless: bool
    tags: _containers.RepeatedScalarFieldContainer[str]
    task: str
    timeout: _duration_pb2.Duration
    unique: Uniqueness
    def __init__(self, queue: _Optional[str] = ..., task: _Optional[str] = ..., args: _Optional[_Union[Payload, _Mapping]] = ..., priority: _Optional[int] = ..., delay: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., due_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., max_attempts: _Optional[int] = ..., timeout: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., tags: _Optional[_Iterable[str]] = ..., metadata: _Optional[_Mapping[str, str]] = ..., stateless: bool = ..., key: _Optional[str] = ..., name: _Optional[str] = ..., unique: _Optional[_Union[Uniqueness, _Mapping]] = ..., label: _Optional[str] = ..., depends_on: _Optional[_Iterable[_Union[Dependency, _Mapping]]] = ..., run_regardless: bool = ..., expire_after: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., expire_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ...) -> None: ...

class LogLine(_message.Message):
    __slots__ = ["level", "run", "skipped_bytes", "text", "time"]
    LEVEL_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    SKIPPED_BYTES_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    TIME_FIELD_NUMBER: _ClassVar[int]
    level: LogLevel
    run: int
    skipped_bytes: int
    text: str
    time: _timestamp_pb2.Timestamp
    def __init__(self, time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., level: _Optional[_Union[LogLevel, str]] = ..., text: _Optional[str] = ..., run: _Optional[int] = ..., skipped_bytes: _Optional[int] = ...) -> None: ...

class Outcome(_message.Message):
    __slots__ = ["attempts", "error", "generation", "job_id", "progress", "queue", "result", "state", "status", "wait"]
    ATTEMPTS_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    GENERATION_FIELD_NUMBER: _ClassVar[int]
    JOB_ID_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    WAIT_FIELD_NUMBER: _ClassVar[int]
    attempts: int
    error: JobError
    generation: int
    job_id: str
    progress: Progress
    queue: str
    result: Payload
    state: JobState
    status: OutcomeStatus
    wait: Wait
    def __init__(self, job_id: _Optional[str] = ..., status: _Optional[_Union[OutcomeStatus, str]] = ..., result: _Optional[_Union[Payload, _Mapping]] = ..., error: _Optional[_Union[JobError, _Mapping]] = ..., state: _Optional[_Union[JobState, str]] = ..., queue: _Optional[str] = ..., generation: _Optional[int] = ..., attempts: _Optional[int] = ..., wait: _Optional[_Union[Wait, _Mapping]] = ..., progress: _Optional[_Union[Progress, _Mapping]] = ...) -> None: ...

class Payload(_message.Message):
    __slots__ = ["binary", "json"]
    BINARY_FIELD_NUMBER: _ClassVar[int]
    JSON_FIELD_NUMBER: _ClassVar[int]
    binary: bytes
    json: str
    def __init__(self, json: _Optional[str] = ..., binary: _Optional[bytes] = ...) -> None: ...

class Progress(_message.Message):
    __slots__ = ["fraction", "message"]
    FRACTION_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    fraction: float
    message: str
    def __init__(self, fraction: _Optional[float] = ..., message: _Optional[str] = ...) -> None: ...

class Run(_message.Message):
    __slots__ = ["end_time", "host", "number", "queue", "start_time", "status", "worker_id", "worker_name"]
    END_TIME_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    START_TIME_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    WORKER_ID_FIELD_NUMBER: _ClassVar[int]
    WORKER_NAME_FIELD_NUMBER: _ClassVar[int]
    end_time: _timestamp_pb2.Timestamp
    host: str
    number: int
    queue: str
    start_time: _timestamp_pb2.Timestamp
    status: RunStatus
    worker_id: str
    worker_name: str
    def __init__(self, number: _Optional[int] = ..., worker_id: _Optional[str] = ..., host: _Optional[str] = ..., worker_name: _Optional[str] = ..., queue: _Optional[str] = ..., start_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., end_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., status: _Optional[_Union[RunStatus, str]] = ...) -> None: ...

class Uniqueness(_message.Message):
    __slots__ = ["arg_keys", "on_conflict", "period", "period_from_due_time", "replace", "states"]
    ARG_KEYS_FIELD_NUMBER: _ClassVar[int]
    ON_CONFLICT_FIELD_NUMBER: _ClassVar[int]
    PERIOD_FIELD_NUMBER: _ClassVar[int]
    PERIOD_FROM_DUE_TIME_FIELD_NUMBER: _ClassVar[int]
    REPLACE_FIELD_NUMBER: _ClassVar[int]
    STATES_FIELD_NUMBER: _ClassVar[int]
    arg_keys: _containers.RepeatedScalarFieldContainer[str]
    on_conflict: OnConflict
    period: _duration_pb2.Duration
    period_from_due_time: bool
    replace: _containers.RepeatedScalarFieldContainer[ReplaceField]
    states: _containers.RepeatedScalarFieldContainer[JobState]
    def __init__(self, arg_keys: _Optional[_Iterable[str]] = ..., period: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., period_from_due_time: bool = ..., states: _Optional[_Iterable[_Union[JobState, str]]] = ..., on_conflict: _Optional[_Union[OnConflict, str]] = ..., replace: _Optional[_Iterable[_Union[ReplaceField, str]]] = ...) -> None: ...

class Wait(_message.Message):
    __slots__ = ["job_ids", "message", "reason"]
    JOB_IDS_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    job_ids: _containers.RepeatedScalarFieldContainer[str]
    message: str
    reason: WaitReason
    def __init__(self, reason: _Optional[_Union[WaitReason, str]] = ..., message: _Optional[str] = ..., job_ids: _Optional[_Iterable[str]] = ...) -> None: ...

class JobState(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class OnConflict(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class ReplaceField(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class RunStatus(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class LogLevel(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class JobErrorKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class WaitReason(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class OutcomeStatus(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
