from casaba.v1 import job_pb2 as _job_pb2
from casaba.v1 import step_pb2 as _step_pb2
from google.protobuf import duration_pb2 as _duration_pb2
from google.protobuf import timestamp_pb2 as _timestamp_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
REVOCATION_REASON_CANCELLED: RevocationReason
REVOCATION_REASON_LOST: RevocationReason
REVOCATION_REASON_TIMEOUT: RevocationReason
REVOCATION_REASON_UNSPECIFIED: RevocationReason

class Credit(_message.Message):
    __slots__ = ["jobs", "prefetch"]
    JOBS_FIELD_NUMBER: _ClassVar[int]
    PREFETCH_FIELD_NUMBER: _ClassVar[int]
    jobs: int
    prefetch: int
    def __init__(self, jobs: _Optional[int] = ..., prefetch: _Optional[int] = ...) -> None: ...

class Delivery(_message.Message):
    __slots__ = ["args", "attempt", "callback_of_group_id", "enqueue_time", "group_id", "has_dependencies", "has_steps", "job_id", "key", "max_attempts", "metadata", "name", "priority", "run", "tags", "task", "timeout", "token"]
    class MetadataEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    ARGS_FIELD_NUMBER: _ClassVar[int]
    ATTEMPT_FIELD_NUMBER: _ClassVar[int]
    CALLBACK_OF_GROUP_ID_FIELD_NUMBER: _ClassVar[int]
    ENQUEUE_TIME_FIELD_NUMBER: _ClassVar[int]
    GROUP_ID_FIELD_NUMBER: _ClassVar[int]
    HAS_DEPENDENCIES_FIELD_NUMBER: _ClassVar[int]
    HAS_STEPS_FIELD_NUMBER: _ClassVar[int]
    JOB_ID_FIELD_NUMBER: _ClassVar[int]
    KEY_FIELD_NUMBER: _ClassVar[int]
    MAX_ATTEMPTS_FIELD_NUMBER: _ClassVar[int]
    METADATA_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PRIORITY_FIELD_NUMBER: _ClassVar[int]
    RUN_FIELD_NUMBER: _ClassVar[int]
    TAGS_FIELD_NUMBER: _ClassVar[int]
    TASK_FIELD_NUMBER: _ClassVar[int]
    TIMEOUT_FIELD_NUMBER: _ClassVar[int]
    TOKEN_FIELD_NUMBER: _ClassVar[int]
    args: _job_pb2.Payload
    attempt: int
    callback_of_group_id: str
    enqueue_time: _timestamp_pb2.Timestamp
    group_id: str
    has_dependencies: bool
    has_steps: bool
    job_id: str
    key: str
    max_attempts: int
    metadata: _containers.ScalarMap[str, str]
    name: str
    priority: int
    run: int
    tags: _containers.RepeatedScalarFieldContainer[str]
    task: str
    timeout: _duration_pb2.Duration
    token: str
    def __init__(self, token: _Optional[str] = ..., job_id: _Optional[str] = ..., task: _Optional[str] = ..., args: _Optional[_Union[_job_pb2.Payload, _Mapping]] = ..., attempt: _Optional[int] = ..., max_attempts: _Optional[int] = ..., run: _Optional[int] = ..., priority: _Optional[int] = ..., enqueue_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., timeout: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., name: _Optional[str] = ..., key: _Optional[str] = ..., tags: _Optional[_Iterable[str]] = ..., metadata: _Optional[_Mapping[str, str]] = ..., group_id: _Optional[str] = ..., callback_of_group_id: _Optional[str] = ..., has_dependencies: bool = ..., has_steps: bool = ...) -> None: ...

class Failure(_message.Message):
    __slots__ = ["detail", "message"]
    DETAIL_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    detail: str
    message: str
    def __init__(self, message: _Optional[str] = ..., detail: _Optional[str] = ...) -> None: ...

class Hello(_message.Message):
    __slots__ = ["heartbeats", "held_tokens", "host", "name", "queue", "reports_starts", "session_id", "stream_number"]
    HEARTBEATS_FIELD_NUMBER: _ClassVar[int]
    HELD_TOKENS_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    REPORTS_STARTS_FIELD_NUMBER: _ClassVar[int]
    SESSION_ID_FIELD_NUMBER: _ClassVar[int]
    STREAM_NUMBER_FIELD_NUMBER: _ClassVar[int]
    heartbeats: bool
    held_tokens: _containers.RepeatedScalarFieldContainer[str]
    host: str
    name: str
    queue: str
    reports_starts: bool
    session_id: str
    stream_number: int
    def __init__(self, queue: _Optional[str] = ..., host: _Optional[str] = ..., name: _Optional[str] = ..., heartbeats: bool = ..., session_id: _Optional[str] = ..., held_tokens: _Optional[_Iterable[str]] = ..., reports_starts: bool = ..., stream_number: _Optional[int] = ...) -> None: ...

class LogReport(_message.Message):
    __slots__ = ["lines", "skipped_bytes", "token"]
    LINES_FIELD_NUMBER: _ClassVar[int]
    SKIPPED_BYTES_FIELD_NUMBER: _ClassVar[int]
    TOKEN_FIELD_NUMBER: _ClassVar[int]
    lines: _containers.RepeatedCompositeFieldContainer[_job_pb2.LogLine]
    skipped_bytes: int
    token: str
    def __init__(self, token: _Optional[str] = ..., skipped_bytes: _Optional[int] = ..., lines: _Optional[_Iterable[_Union[_job_pb2.LogLine, _Mapping]]] = ...) -> None: ...

class Move(_message.Message):
    __slots__ = ["queue"]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    queue: str
    def __init__(self, queue: _Optional[str] = ...) -> None: ...

class ProgressReport(_message.Message):
    __slots__ = ["progress", "token"]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    TOKEN_FIELD_NUMBER: _ClassVar[int]
    progress: _job_pb2.Progress
    token: str
    def __init__(self, token: _Optional[str] = ..., progress: _Optional[_Union[_job_pb2.Progress, _Mapping]] = ...) -> None: ...

class QueueValues(_message.Message):
    __slots__ = ["values"]
    class ValuesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    VALUES_FIELD_NUMBER: _ClassVar[int]
    values: _containers.ScalarMap[str, str]
    def __init__(self, values: _Optional[_Mapping[str, str]] = ...) -> None: ...

class ReadOutcomesRequest(_message.Message):
    __slots__ = ["job_ids", "token"]
    JOB_IDS_FIELD_NUMBER: _ClassVar[int]
    TOKEN_FIELD_NUMBER: _ClassVar[int]
    job_ids: _containers.RepeatedScalarFieldContainer[str]
    token: str
    def __init__(self, token: _Optional[str] = ..., job_ids: _Optional[_Iterable[str]] = ...) -> None: ...

class ReadOutcomesResponse(_message.Message):
    __slots__ = ["outcomes"]
    OUTCOMES_FIELD_NUMBER: _ClassVar[int]
    outcomes: _containers.RepeatedCompositeFieldContainer[_job_pb2.Outcome]
    def __init__(self, outcomes: _Optional[_Iterable[_Union[_job_pb2.Outcome, _Mapping]]] = ...) -> None: ...

class ReadStepsRequest(_message.Message):
    __slots__ = ["after_position", "token"]
    AFTER_POSITION_FIELD_NUMBER: _ClassVar[int]
    TOKEN_FIELD_NUMBER: _ClassVar[int]
    after_position: int
    token: str
    def __init__(self, token: _Optional[str] = ..., after_position: _Optional[int] = ...) -> None: ...

class ReadStepsResponse(_message.Message):
    __slots__ = ["more", "steps"]
    MORE_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    more: bool
    steps: _containers.RepeatedCompositeFieldContainer[_step_pb2.Step]
    def __init__(self, steps: _Optional[_Iterable[_Union[_step_pb2.Step, _Mapping]]] = ..., more: bool = ...) -> None: ...

class RecordStepsRequest(_message.Message):
    __slots__ = ["queue", "steps"]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    queue: str
    steps: _containers.RepeatedCompositeFieldContainer[_step_pb2.StepRequest]
    def __init__(self, queue: _Optional[str] = ..., steps: _Optional[_Iterable[_Union[_step_pb2.StepRequest, _Mapping]]] = ...) -> None: ...

class RecordStepsResponse(_message.Message):
    __slots__ = ["answers"]
    ANSWERS_FIELD_NUMBER: _ClassVar[int]
    answers: _containers.RepeatedCompositeFieldContainer[_step_pb2.StepAnswer]
    def __init__(self, answers: _Optional[_Iterable[_Union[_step_pb2.StepAnswer, _Mapping]]] = ...) -> None: ...

class Release(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class Result(_message.Message):
    __slots__ = ["ack", "bad_result", "cancel", "fail", "give_up", "move", "park", "release", "retry", "run_time", "snooze", "token", "unknown_task"]
    ACK_FIELD_NUMBER: _ClassVar[int]
    BAD_RESULT_FIELD_NUMBER: _ClassVar[int]
    CANCEL_FIELD_NUMBER: _ClassVar[int]
    FAIL_FIELD_NUMBER: _ClassVar[int]
    GIVE_UP_FIELD_NUMBER: _ClassVar[int]
    MOVE_FIELD_NUMBER: _ClassVar[int]
    PARK_FIELD_NUMBER: _ClassVar[int]
    RELEASE_FIELD_NUMBER: _ClassVar[int]
    RETRY_FIELD_NUMBER: _ClassVar[int]
    RUN_TIME_FIELD_NUMBER: _ClassVar[int]
    SNOOZE_FIELD_NUMBER: _ClassVar[int]
    TOKEN_FIELD_NUMBER: _ClassVar[int]
    UNKNOWN_TASK_FIELD_NUMBER: _ClassVar[int]
    ack: _job_pb2.Payload
    bad_result: Failure
    cancel: Failure
    fail: Failure
    give_up: Failure
    move: Move
    park: _step_pb2.Park
    release: Release
    retry: Retry
    run_time: _duration_pb2.Duration
    snooze: _duration_pb2.Duration
    token: str
    unknown_task: UnknownTask
    def __init__(self, token: _Optional[str] = ..., ack: _Optional[_Union[_job_pb2.Payload, _Mapping]] = ..., fail: _Optional[_Union[Failure, _Mapping]] = ..., retry: _Optional[_Union[Retry, _Mapping]] = ..., give_up: _Optional[_Union[Failure, _Mapping]] = ..., move: _Optional[_Union[Move, _Mapping]] = ..., snooze: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., cancel: _Optional[_Union[Failure, _Mapping]] = ..., release: _Optional[_Union[Release, _Mapping]] = ..., unknown_task: _Optional[_Union[UnknownTask, _Mapping]] = ..., bad_result: _Optional[_Union[Failure, _Mapping]] = ..., park: _Optional[_Union[_step_pb2.Park, _Mapping]] = ..., run_time: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ...) -> None: ...

class Retry(_message.Message):
    __slots__ = ["delay", "failure"]
    DELAY_FIELD_NUMBER: _ClassVar[int]
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    delay: _duration_pb2.Duration
    failure: Failure
    def __init__(self, failure: _Optional[_Union[Failure, _Mapping]] = ..., delay: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ...) -> None: ...

class Revocation(_message.Message):
    __slots__ = ["reason", "token"]
    REASON_FIELD_NUMBER: _ClassVar[int]
    TOKEN_FIELD_NUMBER: _ClassVar[int]
    reason: RevocationReason
    token: str
    def __init__(self, token: _Optional[str] = ..., reason: _Optional[_Union[RevocationReason, str]] = ...) -> None: ...

class SlotReport(_message.Message):
    __slots__ = ["finishing", "init_error", "initializing", "total"]
    FINISHING_FIELD_NUMBER: _ClassVar[int]
    INITIALIZING_FIELD_NUMBER: _ClassVar[int]
    INIT_ERROR_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    finishing: int
    init_error: str
    initializing: int
    total: int
    def __init__(self, total: _Optional[int] = ..., initializing: _Optional[int] = ..., init_error: _Optional[str] = ..., finishing: _Optional[int] = ...) -> None: ...

class UnknownTask(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class Welcome(_message.Message):
    __slots__ = ["heartbeat_interval", "lease", "session_id", "worker_id"]
    HEARTBEAT_INTERVAL_FIELD_NUMBER: _ClassVar[int]
    LEASE_FIELD_NUMBER: _ClassVar[int]
    SESSION_ID_FIELD_NUMBER: _ClassVar[int]
    WORKER_ID_FIELD_NUMBER: _ClassVar[int]
    heartbeat_interval: _duration_pb2.Duration
    lease: _duration_pb2.Duration
    session_id: str
    worker_id: str
    def __init__(self, session_id: _Optional[str] = ..., worker_id: _Optional[str] = ..., lease: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., heartbeat_interval: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ...) -> None: ...

class WorkRequest(_message.Message):
    __slots__ = ["credit", "hello", "logs", "progress", "results", "slots", "started"]
    CREDIT_FIELD_NUMBER: _ClassVar[int]
    HELLO_FIELD_NUMBER: _ClassVar[int]
    LOGS_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SLOTS_FIELD_NUMBER: _ClassVar[int]
    STARTED_FIELD_NUMBER: _ClassVar[int]
    credit: Credit
    hello: Hello
    logs: _containers.RepeatedCompositeFieldContainer[LogReport]
    progress: _containers.RepeatedCompositeFieldContainer[ProgressReport]
    results: _containers.RepeatedCompositeFieldContainer[Result]
    slots: SlotReport
    started: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, hello: _Optional[_Union[Hello, _Mapping]] = ..., credit: _Optional[_Union[Credit, _Mapping]] = ..., results: _Optional[_Iterable[_Union[Result, _Mapping]]] = ..., progress: _Optional[_Iterable[_Union[ProgressReport, _Mapping]]] = ..., started: _Optional[_Iterable[str]] = ..., slots: _Optional[_Union[SlotReport, _Mapping]] = ..., logs: _Optional[_Iterable[_Union[LogReport, _Mapping]]] = ...) -> None: ...

class WorkResponse(_message.Message):
    __slots__ = ["confirmed_results", "deliveries", "recall", "reinitialize", "resize", "revocations", "values", "welcome"]
    CONFIRMED_RESULTS_FIELD_NUMBER: _ClassVar[int]
    DELIVERIES_FIELD_NUMBER: _ClassVar[int]
    RECALL_FIELD_NUMBER: _ClassVar[int]
    REINITIALIZE_FIELD_NUMBER: _ClassVar[int]
    RESIZE_FIELD_NUMBER: _ClassVar[int]
    REVOCATIONS_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    WELCOME_FIELD_NUMBER: _ClassVar[int]
    confirmed_results: int
    deliveries: _containers.RepeatedCompositeFieldContainer[Delivery]
    recall: bool
    reinitialize: bool
    resize: int
    revocations: _containers.RepeatedCompositeFieldContainer[Revocation]
    values: QueueValues
    welcome: Welcome
    def __init__(self, welcome: _Optional[_Union[Welcome, _Mapping]] = ..., deliveries: _Optional[_Iterable[_Union[Delivery, _Mapping]]] = ..., confirmed_results: _Optional[int] = ..., revocations: _Optional[_Iterable[_Union[Revocation, _Mapping]]] = ..., recall: bool = ..., values: _Optional[_Union[QueueValues, _Mapping]] = ..., resize: _Optional[int] = ..., reinitialize: bool = ...) -> None: ...

class RevocationReason(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
