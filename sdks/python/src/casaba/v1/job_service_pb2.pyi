from casaba.v1 import error_pb2 as _error_pb2
from casaba.v1 import event_pb2 as _event_pb2
from casaba.v1 import job_pb2 as _job_pb2
from casaba.v1 import step_pb2 as _step_pb2
from google.protobuf import duration_pb2 as _duration_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

CANCEL_RESULT_ALREADY_FINISHED: CancelResult
CANCEL_RESULT_CANCELLED: CancelResult
CANCEL_RESULT_IN_PROGRESS: CancelResult
CANCEL_RESULT_NOT_FOUND: CancelResult
CANCEL_RESULT_UNSPECIFIED: CancelResult
DESCRIPTOR: _descriptor.FileDescriptor

class AsyncAnswer(_message.Message):
    __slots__ = ["error", "number", "response"]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    RESPONSE_FIELD_NUMBER: _ClassVar[int]
    error: _error_pb2.CallError
    number: int
    response: AsyncResponse
    def __init__(self, number: _Optional[int] = ..., response: _Optional[_Union[AsyncResponse, _Mapping]] = ..., error: _Optional[_Union[_error_pb2.CallError, _Mapping]] = ...) -> None: ...

class AsyncCall(_message.Message):
    __slots__ = ["number", "request"]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    REQUEST_FIELD_NUMBER: _ClassVar[int]
    number: int
    request: AsyncRequest
    def __init__(self, number: _Optional[int] = ..., request: _Optional[_Union[AsyncRequest, _Mapping]] = ...) -> None: ...

class AsyncRequest(_message.Message):
    __slots__ = ["group", "jobs", "request_id"]
    GROUP_FIELD_NUMBER: _ClassVar[int]
    JOBS_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    group: GroupSpec
    jobs: _containers.RepeatedCompositeFieldContainer[_job_pb2.JobSpec]
    request_id: str
    def __init__(self, request_id: _Optional[str] = ..., jobs: _Optional[_Iterable[_Union[_job_pb2.JobSpec, _Mapping]]] = ..., group: _Optional[_Union[GroupSpec, _Mapping]] = ...) -> None: ...

class AsyncResponse(_message.Message):
    __slots__ = ["callback_job_id", "group_id", "jobs"]
    CALLBACK_JOB_ID_FIELD_NUMBER: _ClassVar[int]
    GROUP_ID_FIELD_NUMBER: _ClassVar[int]
    JOBS_FIELD_NUMBER: _ClassVar[int]
    callback_job_id: str
    group_id: str
    jobs: _containers.RepeatedCompositeFieldContainer[Enqueued]
    def __init__(self, jobs: _Optional[_Iterable[_Union[Enqueued, _Mapping]]] = ..., group_id: _Optional[str] = ..., callback_job_id: _Optional[str] = ...) -> None: ...

class AsyncStreamRequest(_message.Message):
    __slots__ = ["calls"]
    CALLS_FIELD_NUMBER: _ClassVar[int]
    calls: _containers.RepeatedCompositeFieldContainer[AsyncCall]
    def __init__(self, calls: _Optional[_Iterable[_Union[AsyncCall, _Mapping]]] = ...) -> None: ...

class AsyncStreamResponse(_message.Message):
    __slots__ = ["answers"]
    ANSWERS_FIELD_NUMBER: _ClassVar[int]
    answers: _containers.RepeatedCompositeFieldContainer[AsyncAnswer]
    def __init__(self, answers: _Optional[_Iterable[_Union[AsyncAnswer, _Mapping]]] = ...) -> None: ...

class CallRequest(_message.Message):
    __slots__ = ["cancel_on_timeout", "job", "request_id", "timeout"]
    CANCEL_ON_TIMEOUT_FIELD_NUMBER: _ClassVar[int]
    JOB_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    TIMEOUT_FIELD_NUMBER: _ClassVar[int]
    cancel_on_timeout: bool
    job: _job_pb2.JobSpec
    request_id: str
    timeout: _duration_pb2.Duration
    def __init__(self, request_id: _Optional[str] = ..., job: _Optional[_Union[_job_pb2.JobSpec, _Mapping]] = ..., timeout: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., cancel_on_timeout: bool = ...) -> None: ...

class CallResponse(_message.Message):
    __slots__ = ["existing", "outcome"]
    EXISTING_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    existing: bool
    outcome: _job_pb2.Outcome
    def __init__(self, outcome: _Optional[_Union[_job_pb2.Outcome, _Mapping]] = ..., existing: bool = ...) -> None: ...

class CancelRequest(_message.Message):
    __slots__ = ["force", "job", "request_id"]
    FORCE_FIELD_NUMBER: _ClassVar[int]
    JOB_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    force: bool
    job: _job_pb2.JobRef
    request_id: str
    def __init__(self, job: _Optional[_Union[_job_pb2.JobRef, _Mapping]] = ..., force: bool = ..., request_id: _Optional[str] = ...) -> None: ...

class CancelResponse(_message.Message):
    __slots__ = ["result"]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    result: CancelResult
    def __init__(self, result: _Optional[_Union[CancelResult, str]] = ...) -> None: ...

class DependencyOutcome(_message.Message):
    __slots__ = ["label", "outcome", "task"]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    TASK_FIELD_NUMBER: _ClassVar[int]
    label: str
    outcome: _job_pb2.Outcome
    task: str
    def __init__(self, label: _Optional[str] = ..., task: _Optional[str] = ..., outcome: _Optional[_Union[_job_pb2.Outcome, _Mapping]] = ...) -> None: ...

class Enqueued(_message.Message):
    __slots__ = ["existing", "id"]
    EXISTING_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    existing: bool
    id: str
    def __init__(self, id: _Optional[str] = ..., existing: bool = ...) -> None: ...

class GetGroupRequest(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class GetGroupResponse(_message.Message):
    __slots__ = ["group"]
    GROUP_FIELD_NUMBER: _ClassVar[int]
    group: _job_pb2.Group
    def __init__(self, group: _Optional[_Union[_job_pb2.Group, _Mapping]] = ...) -> None: ...

class GetJobRequest(_message.Message):
    __slots__ = ["include_args", "include_result", "job"]
    INCLUDE_ARGS_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_RESULT_FIELD_NUMBER: _ClassVar[int]
    JOB_FIELD_NUMBER: _ClassVar[int]
    include_args: bool
    include_result: bool
    job: _job_pb2.JobRef
    def __init__(self, job: _Optional[_Union[_job_pb2.JobRef, _Mapping]] = ..., include_args: bool = ..., include_result: bool = ...) -> None: ...

class GetJobResponse(_message.Message):
    __slots__ = ["job"]
    JOB_FIELD_NUMBER: _ClassVar[int]
    job: _job_pb2.Job
    def __init__(self, job: _Optional[_Union[_job_pb2.Job, _Mapping]] = ...) -> None: ...

class GetStoreRequest(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class GetStoreResponse(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class GroupSpec(_message.Message):
    __slots__ = ["callback", "id", "seal", "title"]
    CALLBACK_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    SEAL_FIELD_NUMBER: _ClassVar[int]
    TITLE_FIELD_NUMBER: _ClassVar[int]
    callback: _job_pb2.JobSpec
    id: str
    seal: bool
    title: str
    def __init__(self, id: _Optional[str] = ..., title: _Optional[str] = ..., callback: _Optional[_Union[_job_pb2.JobSpec, _Mapping]] = ..., seal: bool = ...) -> None: ...

class ListDependenciesRequest(_message.Message):
    __slots__ = ["job_id", "page_token"]
    JOB_ID_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    job_id: str
    page_token: str
    def __init__(self, job_id: _Optional[str] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListDependenciesResponse(_message.Message):
    __slots__ = ["dependencies", "next_page_token"]
    DEPENDENCIES_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    dependencies: _containers.RepeatedCompositeFieldContainer[DependencyOutcome]
    next_page_token: str
    def __init__(self, dependencies: _Optional[_Iterable[_Union[DependencyOutcome, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class ListStepsRequest(_message.Message):
    __slots__ = ["include_large_values", "job", "page_token"]
    INCLUDE_LARGE_VALUES_FIELD_NUMBER: _ClassVar[int]
    JOB_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    include_large_values: bool
    job: _job_pb2.JobRef
    page_token: str
    def __init__(self, job: _Optional[_Union[_job_pb2.JobRef, _Mapping]] = ..., include_large_values: bool = ..., page_token: _Optional[str] = ...) -> None: ...

class ListStepsResponse(_message.Message):
    __slots__ = ["next_page_token", "steps"]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    next_page_token: str
    steps: _containers.RepeatedCompositeFieldContainer[_step_pb2.Step]
    def __init__(self, steps: _Optional[_Iterable[_Union[_step_pb2.Step, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class ListenRequest(_message.Message):
    __slots__ = ["channels"]
    CHANNELS_FIELD_NUMBER: _ClassVar[int]
    channels: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, channels: _Optional[_Iterable[str]] = ...) -> None: ...

class ListenResponse(_message.Message):
    __slots__ = ["missed", "notifications"]
    MISSED_FIELD_NUMBER: _ClassVar[int]
    NOTIFICATIONS_FIELD_NUMBER: _ClassVar[int]
    missed: _event_pb2.MissedEvents
    notifications: _containers.RepeatedCompositeFieldContainer[Notification]
    def __init__(self, notifications: _Optional[_Iterable[_Union[Notification, _Mapping]]] = ..., missed: _Optional[_Union[_event_pb2.MissedEvents, _Mapping]] = ...) -> None: ...

class Notification(_message.Message):
    __slots__ = ["channel", "payload"]
    CHANNEL_FIELD_NUMBER: _ClassVar[int]
    PAYLOAD_FIELD_NUMBER: _ClassVar[int]
    channel: str
    payload: _job_pb2.Payload
    def __init__(self, channel: _Optional[str] = ..., payload: _Optional[_Union[_job_pb2.Payload, _Mapping]] = ...) -> None: ...

class NotifyRequest(_message.Message):
    __slots__ = ["channel", "payload"]
    CHANNEL_FIELD_NUMBER: _ClassVar[int]
    PAYLOAD_FIELD_NUMBER: _ClassVar[int]
    channel: str
    payload: _job_pb2.Payload
    def __init__(self, channel: _Optional[str] = ..., payload: _Optional[_Union[_job_pb2.Payload, _Mapping]] = ...) -> None: ...

class NotifyResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class ReadLogRequest(_message.Message):
    __slots__ = ["job", "position"]
    JOB_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    job: _job_pb2.JobRef
    position: int
    def __init__(self, job: _Optional[_Union[_job_pb2.JobRef, _Mapping]] = ..., position: _Optional[int] = ...) -> None: ...

class ReadLogResponse(_message.Message):
    __slots__ = ["finished", "lines", "next_position"]
    FINISHED_FIELD_NUMBER: _ClassVar[int]
    LINES_FIELD_NUMBER: _ClassVar[int]
    NEXT_POSITION_FIELD_NUMBER: _ClassVar[int]
    finished: bool
    lines: _containers.RepeatedCompositeFieldContainer[_job_pb2.LogLine]
    next_position: int
    def __init__(self, lines: _Optional[_Iterable[_Union[_job_pb2.LogLine, _Mapping]]] = ..., next_position: _Optional[int] = ..., finished: bool = ...) -> None: ...

class SignalRequest(_message.Message):
    __slots__ = ["job", "name", "request_id", "value"]
    JOB_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    job: _job_pb2.JobRef
    name: str
    request_id: str
    value: _job_pb2.Payload
    def __init__(self, job: _Optional[_Union[_job_pb2.JobRef, _Mapping]] = ..., name: _Optional[str] = ..., value: _Optional[_Union[_job_pb2.Payload, _Mapping]] = ..., request_id: _Optional[str] = ...) -> None: ...

class SignalResponse(_message.Message):
    __slots__ = ["existing", "job_id"]
    EXISTING_FIELD_NUMBER: _ClassVar[int]
    JOB_ID_FIELD_NUMBER: _ClassVar[int]
    existing: bool
    job_id: str
    def __init__(self, job_id: _Optional[str] = ..., existing: bool = ...) -> None: ...

class WatchRequest(_message.Message):
    __slots__ = ["job", "queue"]
    JOB_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    job: _job_pb2.JobRef
    queue: str
    def __init__(self, job: _Optional[_Union[_job_pb2.JobRef, _Mapping]] = ..., queue: _Optional[str] = ...) -> None: ...

class WatchResponse(_message.Message):
    __slots__ = ["events"]
    EVENTS_FIELD_NUMBER: _ClassVar[int]
    events: _containers.RepeatedCompositeFieldContainer[_event_pb2.Event]
    def __init__(self, events: _Optional[_Iterable[_Union[_event_pb2.Event, _Mapping]]] = ...) -> None: ...

class YieldRequest(_message.Message):
    __slots__ = ["harvest", "job", "request_id", "timeout"]
    HARVEST_FIELD_NUMBER: _ClassVar[int]
    JOB_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    TIMEOUT_FIELD_NUMBER: _ClassVar[int]
    harvest: bool
    job: _job_pb2.JobRef
    request_id: str
    timeout: _duration_pb2.Duration
    def __init__(self, job: _Optional[_Union[_job_pb2.JobRef, _Mapping]] = ..., timeout: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., harvest: bool = ..., request_id: _Optional[str] = ...) -> None: ...

class YieldResponse(_message.Message):
    __slots__ = ["outcome"]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    outcome: _job_pb2.Outcome
    def __init__(self, outcome: _Optional[_Union[_job_pb2.Outcome, _Mapping]] = ...) -> None: ...

class CancelResult(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
