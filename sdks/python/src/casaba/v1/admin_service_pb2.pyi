from casaba.v1 import job_pb2 as _job_pb2
from casaba.v1 import queue_pb2 as _queue_pb2
from casaba.v1 import schedule_pb2 as _schedule_pb2
from google.protobuf import duration_pb2 as _duration_pb2
from google.protobuf import field_mask_pb2 as _field_mask_pb2
from google.protobuf import timestamp_pb2 as _timestamp_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class BlockedJob(_message.Message):
    __slots__ = ["job_id", "task", "wait"]
    JOB_ID_FIELD_NUMBER: _ClassVar[int]
    TASK_FIELD_NUMBER: _ClassVar[int]
    WAIT_FIELD_NUMBER: _ClassVar[int]
    job_id: str
    task: str
    wait: _job_pb2.Wait
    def __init__(self, job_id: _Optional[str] = ..., task: _Optional[str] = ..., wait: _Optional[_Union[_job_pb2.Wait, _Mapping]] = ...) -> None: ...

class BulkResult(_message.Message):
    __slots__ = ["changed", "changed_by_state", "next_page_token", "queues_without_workers", "skip_reason", "skipped"]
    CHANGED_BY_STATE_FIELD_NUMBER: _ClassVar[int]
    CHANGED_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    QUEUES_WITHOUT_WORKERS_FIELD_NUMBER: _ClassVar[int]
    SKIPPED_FIELD_NUMBER: _ClassVar[int]
    SKIP_REASON_FIELD_NUMBER: _ClassVar[int]
    changed: int
    changed_by_state: JobCounts
    next_page_token: str
    queues_without_workers: _containers.RepeatedScalarFieldContainer[str]
    skip_reason: str
    skipped: int
    def __init__(self, changed: _Optional[int] = ..., skipped: _Optional[int] = ..., skip_reason: _Optional[str] = ..., next_page_token: _Optional[str] = ..., changed_by_state: _Optional[_Union[JobCounts, _Mapping]] = ..., queues_without_workers: _Optional[_Iterable[str]] = ...) -> None: ...

class CancelJobsRequest(_message.Message):
    __slots__ = ["force", "selection"]
    FORCE_FIELD_NUMBER: _ClassVar[int]
    SELECTION_FIELD_NUMBER: _ClassVar[int]
    force: bool
    selection: JobSelection
    def __init__(self, selection: _Optional[_Union[JobSelection, _Mapping]] = ..., force: bool = ...) -> None: ...

class CancelJobsResponse(_message.Message):
    __slots__ = ["result"]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    result: BulkResult
    def __init__(self, result: _Optional[_Union[BulkResult, _Mapping]] = ...) -> None: ...

class DeleteJobRequest(_message.Message):
    __slots__ = ["job", "request_id"]
    JOB_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    job: _job_pb2.JobRef
    request_id: str
    def __init__(self, job: _Optional[_Union[_job_pb2.JobRef, _Mapping]] = ..., request_id: _Optional[str] = ...) -> None: ...

class DeleteJobResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class DeleteJobsRequest(_message.Message):
    __slots__ = ["selection"]
    SELECTION_FIELD_NUMBER: _ClassVar[int]
    selection: JobSelection
    def __init__(self, selection: _Optional[_Union[JobSelection, _Mapping]] = ...) -> None: ...

class DeleteJobsResponse(_message.Message):
    __slots__ = ["result"]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    result: BulkResult
    def __init__(self, result: _Optional[_Union[BulkResult, _Mapping]] = ...) -> None: ...

class DeleteQueueRequest(_message.Message):
    __slots__ = ["force", "name"]
    FORCE_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    force: bool
    name: str
    def __init__(self, name: _Optional[str] = ..., force: bool = ...) -> None: ...

class DeleteQueueResponse(_message.Message):
    __slots__ = ["deleted_jobs"]
    DELETED_JOBS_FIELD_NUMBER: _ClassVar[int]
    deleted_jobs: int
    def __init__(self, deleted_jobs: _Optional[int] = ...) -> None: ...

class DeleteScheduleRequest(_message.Message):
    __slots__ = ["name"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class DeleteScheduleResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class DrainWorkersRequest(_message.Message):
    __slots__ = ["workers"]
    WORKERS_FIELD_NUMBER: _ClassVar[int]
    workers: WorkerSelection
    def __init__(self, workers: _Optional[_Union[WorkerSelection, _Mapping]] = ...) -> None: ...

class DrainWorkersResponse(_message.Message):
    __slots__ = ["worker_ids"]
    WORKER_IDS_FIELD_NUMBER: _ClassVar[int]
    worker_ids: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, worker_ids: _Optional[_Iterable[str]] = ...) -> None: ...

class ErrorGroup(_message.Message):
    __slots__ = ["count", "example_job_id", "example_message", "first_time", "id", "last_time", "pattern", "queue", "task", "type"]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    EXAMPLE_JOB_ID_FIELD_NUMBER: _ClassVar[int]
    EXAMPLE_MESSAGE_FIELD_NUMBER: _ClassVar[int]
    FIRST_TIME_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    LAST_TIME_FIELD_NUMBER: _ClassVar[int]
    PATTERN_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    TASK_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    count: int
    example_job_id: str
    example_message: str
    first_time: _timestamp_pb2.Timestamp
    id: str
    last_time: _timestamp_pb2.Timestamp
    pattern: str
    queue: str
    task: str
    type: str
    def __init__(self, id: _Optional[str] = ..., task: _Optional[str] = ..., type: _Optional[str] = ..., pattern: _Optional[str] = ..., count: _Optional[int] = ..., first_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., last_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., queue: _Optional[str] = ..., example_job_id: _Optional[str] = ..., example_message: _Optional[str] = ...) -> None: ...

class FilterJobsRequest(_message.Message):
    __slots__ = ["filter", "include_args", "include_result", "page_size", "page_token", "reverse"]
    FILTER_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_ARGS_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_RESULT_FIELD_NUMBER: _ClassVar[int]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    REVERSE_FIELD_NUMBER: _ClassVar[int]
    filter: JobFilter
    include_args: bool
    include_result: bool
    page_size: int
    page_token: str
    reverse: bool
    def __init__(self, filter: _Optional[_Union[JobFilter, _Mapping]] = ..., include_args: bool = ..., include_result: bool = ..., reverse: bool = ..., page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class FilterJobsResponse(_message.Message):
    __slots__ = ["jobs", "next_page_token"]
    JOBS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    jobs: _containers.RepeatedCompositeFieldContainer[_job_pb2.Job]
    next_page_token: str
    def __init__(self, jobs: _Optional[_Iterable[_Union[_job_pb2.Job, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class FindLostWorkersRequest(_message.Message):
    __slots__ = ["worker_ids"]
    WORKER_IDS_FIELD_NUMBER: _ClassVar[int]
    worker_ids: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, worker_ids: _Optional[_Iterable[str]] = ...) -> None: ...

class FindLostWorkersResponse(_message.Message):
    __slots__ = ["worker_ids"]
    WORKER_IDS_FIELD_NUMBER: _ClassVar[int]
    worker_ids: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, worker_ids: _Optional[_Iterable[str]] = ...) -> None: ...

class GetErrorGroupsRequest(_message.Message):
    __slots__ = ["limit", "queue"]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    limit: int
    queue: str
    def __init__(self, queue: _Optional[str] = ..., limit: _Optional[int] = ...) -> None: ...

class GetErrorGroupsResponse(_message.Message):
    __slots__ = ["groups", "other_jobs"]
    GROUPS_FIELD_NUMBER: _ClassVar[int]
    OTHER_JOBS_FIELD_NUMBER: _ClassVar[int]
    groups: _containers.RepeatedCompositeFieldContainer[ErrorGroup]
    other_jobs: int
    def __init__(self, groups: _Optional[_Iterable[_Union[ErrorGroup, _Mapping]]] = ..., other_jobs: _Optional[int] = ...) -> None: ...

class GetQueueRequest(_message.Message):
    __slots__ = ["name"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class GetQueueResponse(_message.Message):
    __slots__ = ["queue"]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    queue: _queue_pb2.Queue
    def __init__(self, queue: _Optional[_Union[_queue_pb2.Queue, _Mapping]] = ...) -> None: ...

class GetStatusRequest(_message.Message):
    __slots__ = ["page_size", "page_token", "queue"]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    queue: str
    def __init__(self, queue: _Optional[str] = ..., page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class GetStatusResponse(_message.Message):
    __slots__ = ["next_page_token", "queues", "servers"]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    QUEUES_FIELD_NUMBER: _ClassVar[int]
    SERVERS_FIELD_NUMBER: _ClassVar[int]
    next_page_token: str
    queues: _containers.RepeatedCompositeFieldContainer[QueueStatus]
    servers: _containers.RepeatedCompositeFieldContainer[Server]
    def __init__(self, queues: _Optional[_Iterable[_Union[QueueStatus, _Mapping]]] = ..., servers: _Optional[_Iterable[_Union[Server, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class GetTaskStatsRequest(_message.Message):
    __slots__ = ["period", "queue"]
    PERIOD_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    period: _duration_pb2.Duration
    queue: str
    def __init__(self, queue: _Optional[str] = ..., period: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ...) -> None: ...

class GetTaskStatsResponse(_message.Message):
    __slots__ = ["start_time", "tasks"]
    START_TIME_FIELD_NUMBER: _ClassVar[int]
    TASKS_FIELD_NUMBER: _ClassVar[int]
    start_time: _timestamp_pb2.Timestamp
    tasks: _containers.RepeatedCompositeFieldContainer[TaskStats]
    def __init__(self, tasks: _Optional[_Iterable[_Union[TaskStats, _Mapping]]] = ..., start_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ...) -> None: ...

class JobCounts(_message.Message):
    __slots__ = ["blocked", "cancelled", "failed", "ready", "retrying", "running", "scheduled", "succeeded"]
    BLOCKED_FIELD_NUMBER: _ClassVar[int]
    CANCELLED_FIELD_NUMBER: _ClassVar[int]
    FAILED_FIELD_NUMBER: _ClassVar[int]
    READY_FIELD_NUMBER: _ClassVar[int]
    RETRYING_FIELD_NUMBER: _ClassVar[int]
    RUNNING_FIELD_NUMBER: _ClassVar[int]
    SCHEDULED_FIELD_NUMBER: _ClassVar[int]
    SUCCEEDED_FIELD_NUMBER: _ClassVar[int]
    blocked: int
    cancelled: int
    failed: int
    ready: int
    retrying: int
    running: int
    scheduled: int
    succeeded: int
    def __init__(self, scheduled: _Optional[int] = ..., blocked: _Optional[int] = ..., ready: _Optional[int] = ..., running: _Optional[int] = ..., retrying: _Optional[int] = ..., succeeded: _Optional[int] = ..., failed: _Optional[int] = ..., cancelled: _Optional[int] = ...) -> None: ...

class JobFilter(_message.Message):
    __slots__ = ["enqueued_since", "enqueued_until", "error_group_id", "group_id", "key", "name", "queue", "states", "tags", "task", "where"]
    ENQUEUED_SINCE_FIELD_NUMBER: _ClassVar[int]
    ENQUEUED_UNTIL_FIELD_NUMBER: _ClassVar[int]
    ERROR_GROUP_ID_FIELD_NUMBER: _ClassVar[int]
    GROUP_ID_FIELD_NUMBER: _ClassVar[int]
    KEY_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    STATES_FIELD_NUMBER: _ClassVar[int]
    TAGS_FIELD_NUMBER: _ClassVar[int]
    TASK_FIELD_NUMBER: _ClassVar[int]
    WHERE_FIELD_NUMBER: _ClassVar[int]
    enqueued_since: _timestamp_pb2.Timestamp
    enqueued_until: _timestamp_pb2.Timestamp
    error_group_id: str
    group_id: str
    key: str
    name: str
    queue: str
    states: _containers.RepeatedScalarFieldContainer[_job_pb2.JobState]
    tags: _containers.RepeatedScalarFieldContainer[str]
    task: str
    where: str
    def __init__(self, queue: _Optional[str] = ..., states: _Optional[_Iterable[_Union[_job_pb2.JobState, str]]] = ..., task: _Optional[str] = ..., name: _Optional[str] = ..., key: _Optional[str] = ..., tags: _Optional[_Iterable[str]] = ..., group_id: _Optional[str] = ..., enqueued_since: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., enqueued_until: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., where: _Optional[str] = ..., error_group_id: _Optional[str] = ...) -> None: ...

class JobSelection(_message.Message):
    __slots__ = ["all", "filter", "page_token", "request_id"]
    ALL_FIELD_NUMBER: _ClassVar[int]
    FILTER_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    all: bool
    filter: JobFilter
    page_token: str
    request_id: str
    def __init__(self, filter: _Optional[_Union[JobFilter, _Mapping]] = ..., all: bool = ..., page_token: _Optional[str] = ..., request_id: _Optional[str] = ...) -> None: ...

class ListGroupsRequest(_message.Message):
    __slots__ = ["page_size", "page_token"]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListGroupsResponse(_message.Message):
    __slots__ = ["groups", "next_page_token"]
    GROUPS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    groups: _containers.RepeatedCompositeFieldContainer[_job_pb2.Group]
    next_page_token: str
    def __init__(self, groups: _Optional[_Iterable[_Union[_job_pb2.Group, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class ListQueuesRequest(_message.Message):
    __slots__ = ["page_size", "page_token"]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListQueuesResponse(_message.Message):
    __slots__ = ["next_page_token", "queues"]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    QUEUES_FIELD_NUMBER: _ClassVar[int]
    next_page_token: str
    queues: _containers.RepeatedCompositeFieldContainer[_queue_pb2.Queue]
    def __init__(self, queues: _Optional[_Iterable[_Union[_queue_pb2.Queue, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class ListSchedulesRequest(_message.Message):
    __slots__ = ["page_size", "page_token"]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListSchedulesResponse(_message.Message):
    __slots__ = ["next_page_token", "schedules"]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    SCHEDULES_FIELD_NUMBER: _ClassVar[int]
    next_page_token: str
    schedules: _containers.RepeatedCompositeFieldContainer[_schedule_pb2.Schedule]
    def __init__(self, schedules: _Optional[_Iterable[_Union[_schedule_pb2.Schedule, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class ListWorkersRequest(_message.Message):
    __slots__ = ["page_size", "page_token", "queue"]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    queue: str
    def __init__(self, queue: _Optional[str] = ..., page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListWorkersResponse(_message.Message):
    __slots__ = ["next_page_token", "workers"]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    WORKERS_FIELD_NUMBER: _ClassVar[int]
    next_page_token: str
    workers: _containers.RepeatedCompositeFieldContainer[WorkerStatus]
    def __init__(self, workers: _Optional[_Iterable[_Union[WorkerStatus, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class MoveJobRequest(_message.Message):
    __slots__ = ["job", "request_id", "revive_dependants", "to_queue"]
    JOB_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    REVIVE_DEPENDANTS_FIELD_NUMBER: _ClassVar[int]
    TO_QUEUE_FIELD_NUMBER: _ClassVar[int]
    job: _job_pb2.JobRef
    request_id: str
    revive_dependants: bool
    to_queue: str
    def __init__(self, job: _Optional[_Union[_job_pb2.JobRef, _Mapping]] = ..., to_queue: _Optional[str] = ..., revive_dependants: bool = ..., request_id: _Optional[str] = ...) -> None: ...

class MoveJobResponse(_message.Message):
    __slots__ = ["job"]
    JOB_FIELD_NUMBER: _ClassVar[int]
    job: _job_pb2.Job
    def __init__(self, job: _Optional[_Union[_job_pb2.Job, _Mapping]] = ...) -> None: ...

class MoveJobsRequest(_message.Message):
    __slots__ = ["revive_dependants", "selection", "to_queue"]
    REVIVE_DEPENDANTS_FIELD_NUMBER: _ClassVar[int]
    SELECTION_FIELD_NUMBER: _ClassVar[int]
    TO_QUEUE_FIELD_NUMBER: _ClassVar[int]
    revive_dependants: bool
    selection: JobSelection
    to_queue: str
    def __init__(self, selection: _Optional[_Union[JobSelection, _Mapping]] = ..., to_queue: _Optional[str] = ..., revive_dependants: bool = ...) -> None: ...

class MoveJobsResponse(_message.Message):
    __slots__ = ["result"]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    result: BulkResult
    def __init__(self, result: _Optional[_Union[BulkResult, _Mapping]] = ...) -> None: ...

class PauseScheduleRequest(_message.Message):
    __slots__ = ["name"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class PauseScheduleResponse(_message.Message):
    __slots__ = ["schedule"]
    SCHEDULE_FIELD_NUMBER: _ClassVar[int]
    schedule: _schedule_pb2.Schedule
    def __init__(self, schedule: _Optional[_Union[_schedule_pb2.Schedule, _Mapping]] = ...) -> None: ...

class Percentiles(_message.Message):
    __slots__ = ["p50", "p95", "p99"]
    P50_FIELD_NUMBER: _ClassVar[int]
    P95_FIELD_NUMBER: _ClassVar[int]
    P99_FIELD_NUMBER: _ClassVar[int]
    p50: _duration_pb2.Duration
    p95: _duration_pb2.Duration
    p99: _duration_pb2.Duration
    def __init__(self, p50: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., p95: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., p99: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ...) -> None: ...

class PreviewJobsRequest(_message.Message):
    __slots__ = ["cancel", "delete", "move", "redrive", "retry"]
    CANCEL_FIELD_NUMBER: _ClassVar[int]
    DELETE_FIELD_NUMBER: _ClassVar[int]
    MOVE_FIELD_NUMBER: _ClassVar[int]
    REDRIVE_FIELD_NUMBER: _ClassVar[int]
    RETRY_FIELD_NUMBER: _ClassVar[int]
    cancel: CancelJobsRequest
    delete: DeleteJobsRequest
    move: MoveJobsRequest
    redrive: RedriveJobsRequest
    retry: RetryJobsRequest
    def __init__(self, cancel: _Optional[_Union[CancelJobsRequest, _Mapping]] = ..., move: _Optional[_Union[MoveJobsRequest, _Mapping]] = ..., retry: _Optional[_Union[RetryJobsRequest, _Mapping]] = ..., redrive: _Optional[_Union[RedriveJobsRequest, _Mapping]] = ..., delete: _Optional[_Union[DeleteJobsRequest, _Mapping]] = ...) -> None: ...

class PreviewJobsResponse(_message.Message):
    __slots__ = ["result"]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    result: BulkResult
    def __init__(self, result: _Optional[_Union[BulkResult, _Mapping]] = ...) -> None: ...

class QueueStatus(_message.Message):
    __slots__ = ["blocked", "counts", "demand", "oldest_ready_age", "queue", "worker_count", "workers"]
    BLOCKED_FIELD_NUMBER: _ClassVar[int]
    COUNTS_FIELD_NUMBER: _ClassVar[int]
    DEMAND_FIELD_NUMBER: _ClassVar[int]
    OLDEST_READY_AGE_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    WORKERS_FIELD_NUMBER: _ClassVar[int]
    WORKER_COUNT_FIELD_NUMBER: _ClassVar[int]
    blocked: _containers.RepeatedCompositeFieldContainer[BlockedJob]
    counts: JobCounts
    demand: int
    oldest_ready_age: _duration_pb2.Duration
    queue: _queue_pb2.Queue
    worker_count: int
    workers: _containers.RepeatedCompositeFieldContainer[WorkerStatus]
    def __init__(self, queue: _Optional[_Union[_queue_pb2.Queue, _Mapping]] = ..., counts: _Optional[_Union[JobCounts, _Mapping]] = ..., oldest_ready_age: _Optional[_Union[_duration_pb2.Duration, _Mapping]] = ..., worker_count: _Optional[int] = ..., workers: _Optional[_Iterable[_Union[WorkerStatus, _Mapping]]] = ..., blocked: _Optional[_Iterable[_Union[BlockedJob, _Mapping]]] = ..., demand: _Optional[int] = ...) -> None: ...

class RedriveJobRequest(_message.Message):
    __slots__ = ["job", "request_id", "revive_dependants"]
    JOB_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    REVIVE_DEPENDANTS_FIELD_NUMBER: _ClassVar[int]
    job: _job_pb2.JobRef
    request_id: str
    revive_dependants: bool
    def __init__(self, job: _Optional[_Union[_job_pb2.JobRef, _Mapping]] = ..., revive_dependants: bool = ..., request_id: _Optional[str] = ...) -> None: ...

class RedriveJobResponse(_message.Message):
    __slots__ = ["job"]
    JOB_FIELD_NUMBER: _ClassVar[int]
    job: _job_pb2.Job
    def __init__(self, job: _Optional[_Union[_job_pb2.Job, _Mapping]] = ...) -> None: ...

class RedriveJobsRequest(_message.Message):
    __slots__ = ["revive_dependants", "selection"]
    REVIVE_DEPENDANTS_FIELD_NUMBER: _ClassVar[int]
    SELECTION_FIELD_NUMBER: _ClassVar[int]
    revive_dependants: bool
    selection: JobSelection
    def __init__(self, selection: _Optional[_Union[JobSelection, _Mapping]] = ..., revive_dependants: bool = ...) -> None: ...

class RedriveJobsResponse(_message.Message):
    __slots__ = ["result"]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    result: BulkResult
    def __init__(self, result: _Optional[_Union[BulkResult, _Mapping]] = ...) -> None: ...

class ReinitializeWorkersRequest(_message.Message):
    __slots__ = ["workers"]
    WORKERS_FIELD_NUMBER: _ClassVar[int]
    workers: WorkerSelection
    def __init__(self, workers: _Optional[_Union[WorkerSelection, _Mapping]] = ...) -> None: ...

class ReinitializeWorkersResponse(_message.Message):
    __slots__ = ["workers"]
    WORKERS_FIELD_NUMBER: _ClassVar[int]
    workers: int
    def __init__(self, workers: _Optional[int] = ...) -> None: ...

class ResizeWorkersRequest(_message.Message):
    __slots__ = ["slots", "workers"]
    SLOTS_FIELD_NUMBER: _ClassVar[int]
    WORKERS_FIELD_NUMBER: _ClassVar[int]
    slots: int
    workers: WorkerSelection
    def __init__(self, workers: _Optional[_Union[WorkerSelection, _Mapping]] = ..., slots: _Optional[int] = ...) -> None: ...

class ResizeWorkersResponse(_message.Message):
    __slots__ = ["workers"]
    WORKERS_FIELD_NUMBER: _ClassVar[int]
    workers: int
    def __init__(self, workers: _Optional[int] = ...) -> None: ...

class ResumeQueueRequest(_message.Message):
    __slots__ = ["name"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class ResumeQueueResponse(_message.Message):
    __slots__ = ["queue"]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    queue: _queue_pb2.Queue
    def __init__(self, queue: _Optional[_Union[_queue_pb2.Queue, _Mapping]] = ...) -> None: ...

class ResumeScheduleRequest(_message.Message):
    __slots__ = ["name"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class ResumeScheduleResponse(_message.Message):
    __slots__ = ["schedule"]
    SCHEDULE_FIELD_NUMBER: _ClassVar[int]
    schedule: _schedule_pb2.Schedule
    def __init__(self, schedule: _Optional[_Union[_schedule_pb2.Schedule, _Mapping]] = ...) -> None: ...

class RetryJobRequest(_message.Message):
    __slots__ = ["job", "request_id", "revive_dependants", "rewind"]
    JOB_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    REVIVE_DEPENDANTS_FIELD_NUMBER: _ClassVar[int]
    REWIND_FIELD_NUMBER: _ClassVar[int]
    job: _job_pb2.JobRef
    request_id: str
    revive_dependants: bool
    rewind: Rewind
    def __init__(self, job: _Optional[_Union[_job_pb2.JobRef, _Mapping]] = ..., revive_dependants: bool = ..., request_id: _Optional[str] = ..., rewind: _Optional[_Union[Rewind, _Mapping]] = ...) -> None: ...

class RetryJobResponse(_message.Message):
    __slots__ = ["job"]
    JOB_FIELD_NUMBER: _ClassVar[int]
    job: _job_pb2.Job
    def __init__(self, job: _Optional[_Union[_job_pb2.Job, _Mapping]] = ...) -> None: ...

class RetryJobsRequest(_message.Message):
    __slots__ = ["revive_dependants", "rewind", "selection"]
    REVIVE_DEPENDANTS_FIELD_NUMBER: _ClassVar[int]
    REWIND_FIELD_NUMBER: _ClassVar[int]
    SELECTION_FIELD_NUMBER: _ClassVar[int]
    revive_dependants: bool
    rewind: Rewind
    selection: JobSelection
    def __init__(self, selection: _Optional[_Union[JobSelection, _Mapping]] = ..., revive_dependants: bool = ..., rewind: _Optional[_Union[Rewind, _Mapping]] = ...) -> None: ...

class RetryJobsResponse(_message.Message):
    __slots__ = ["result"]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    result: BulkResult
    def __init__(self, result: _Optional[_Union[BulkResult, _Mapping]] = ...) -> None: ...

class Rewind(_message.Message):
    __slots__ = ["fresh", "from_step"]
    FRESH_FIELD_NUMBER: _ClassVar[int]
    FROM_STEP_FIELD_NUMBER: _ClassVar[int]
    fresh: bool
    from_step: str
    def __init__(self, from_step: _Optional[str] = ..., fresh: bool = ...) -> None: ...

class RunScheduleRequest(_message.Message):
    __slots__ = ["name", "request_id"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    name: str
    request_id: str
    def __init__(self, name: _Optional[str] = ..., request_id: _Optional[str] = ...) -> None: ...

class RunScheduleResponse(_message.Message):
    __slots__ = ["job_id"]
    JOB_ID_FIELD_NUMBER: _ClassVar[int]
    job_id: str
    def __init__(self, job_id: _Optional[str] = ...) -> None: ...

class Server(_message.Message):
    __slots__ = ["address", "host", "id", "seen_time", "start_time", "version"]
    ADDRESS_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    SEEN_TIME_FIELD_NUMBER: _ClassVar[int]
    START_TIME_FIELD_NUMBER: _ClassVar[int]
    VERSION_FIELD_NUMBER: _ClassVar[int]
    address: str
    host: str
    id: str
    seen_time: _timestamp_pb2.Timestamp
    start_time: _timestamp_pb2.Timestamp
    version: str
    def __init__(self, id: _Optional[str] = ..., host: _Optional[str] = ..., address: _Optional[str] = ..., version: _Optional[str] = ..., start_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., seen_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ...) -> None: ...

class SetScheduleRequest(_message.Message):
    __slots__ = ["schedule"]
    SCHEDULE_FIELD_NUMBER: _ClassVar[int]
    schedule: _schedule_pb2.Schedule
    def __init__(self, schedule: _Optional[_Union[_schedule_pb2.Schedule, _Mapping]] = ...) -> None: ...

class SetScheduleResponse(_message.Message):
    __slots__ = ["schedule"]
    SCHEDULE_FIELD_NUMBER: _ClassVar[int]
    schedule: _schedule_pb2.Schedule
    def __init__(self, schedule: _Optional[_Union[_schedule_pb2.Schedule, _Mapping]] = ...) -> None: ...

class StartQueueRequest(_message.Message):
    __slots__ = ["name", "settings", "suspended", "update_mask"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    SUSPENDED_FIELD_NUMBER: _ClassVar[int]
    UPDATE_MASK_FIELD_NUMBER: _ClassVar[int]
    name: str
    settings: _queue_pb2.QueueSettings
    suspended: bool
    update_mask: _field_mask_pb2.FieldMask
    def __init__(self, name: _Optional[str] = ..., settings: _Optional[_Union[_queue_pb2.QueueSettings, _Mapping]] = ..., update_mask: _Optional[_Union[_field_mask_pb2.FieldMask, _Mapping]] = ..., suspended: bool = ...) -> None: ...

class StartQueueResponse(_message.Message):
    __slots__ = ["queue"]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    queue: _queue_pb2.Queue
    def __init__(self, queue: _Optional[_Union[_queue_pb2.Queue, _Mapping]] = ...) -> None: ...

class StopQueueRequest(_message.Message):
    __slots__ = ["name"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class StopQueueResponse(_message.Message):
    __slots__ = ["queue"]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    queue: _queue_pb2.Queue
    def __init__(self, queue: _Optional[_Union[_queue_pb2.Queue, _Mapping]] = ...) -> None: ...

class SuspendQueueRequest(_message.Message):
    __slots__ = ["name"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    name: str
    def __init__(self, name: _Optional[str] = ...) -> None: ...

class SuspendQueueResponse(_message.Message):
    __slots__ = ["queue"]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    queue: _queue_pb2.Queue
    def __init__(self, queue: _Optional[_Union[_queue_pb2.Queue, _Mapping]] = ...) -> None: ...

class TaskStats(_message.Message):
    __slots__ = ["failure_rate", "failures", "queue", "run_time", "runs", "task", "wait_time"]
    FAILURES_FIELD_NUMBER: _ClassVar[int]
    FAILURE_RATE_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    RUNS_FIELD_NUMBER: _ClassVar[int]
    RUN_TIME_FIELD_NUMBER: _ClassVar[int]
    TASK_FIELD_NUMBER: _ClassVar[int]
    WAIT_TIME_FIELD_NUMBER: _ClassVar[int]
    failure_rate: float
    failures: int
    queue: str
    run_time: Percentiles
    runs: int
    task: str
    wait_time: Percentiles
    def __init__(self, queue: _Optional[str] = ..., task: _Optional[str] = ..., runs: _Optional[int] = ..., failures: _Optional[int] = ..., failure_rate: _Optional[float] = ..., wait_time: _Optional[_Union[Percentiles, _Mapping]] = ..., run_time: _Optional[_Union[Percentiles, _Mapping]] = ...) -> None: ...

class UpdateQueueRequest(_message.Message):
    __slots__ = ["name", "settings", "update_mask"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    UPDATE_MASK_FIELD_NUMBER: _ClassVar[int]
    name: str
    settings: _queue_pb2.QueueSettings
    update_mask: _field_mask_pb2.FieldMask
    def __init__(self, name: _Optional[str] = ..., settings: _Optional[_Union[_queue_pb2.QueueSettings, _Mapping]] = ..., update_mask: _Optional[_Union[_field_mask_pb2.FieldMask, _Mapping]] = ...) -> None: ...

class UpdateQueueResponse(_message.Message):
    __slots__ = ["queue"]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    queue: _queue_pb2.Queue
    def __init__(self, queue: _Optional[_Union[_queue_pb2.Queue, _Mapping]] = ...) -> None: ...

class WorkerJob(_message.Message):
    __slots__ = ["job_id", "progress", "start_time", "task"]
    JOB_ID_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    START_TIME_FIELD_NUMBER: _ClassVar[int]
    TASK_FIELD_NUMBER: _ClassVar[int]
    job_id: str
    progress: _job_pb2.Progress
    start_time: _timestamp_pb2.Timestamp
    task: str
    def __init__(self, job_id: _Optional[str] = ..., task: _Optional[str] = ..., start_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., progress: _Optional[_Union[_job_pb2.Progress, _Mapping]] = ...) -> None: ...

class WorkerSelection(_message.Message):
    __slots__ = ["host", "name", "queue", "worker_id"]
    HOST_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    WORKER_ID_FIELD_NUMBER: _ClassVar[int]
    host: str
    name: str
    queue: str
    worker_id: str
    def __init__(self, worker_id: _Optional[str] = ..., queue: _Optional[str] = ..., name: _Optional[str] = ..., host: _Optional[str] = ...) -> None: ...

class WorkerStatus(_message.Message):
    __slots__ = ["busy", "draining", "host", "id", "idle", "init_error", "initializing", "job_count", "jobs", "name", "queue", "server_id", "slots", "start_time"]
    BUSY_FIELD_NUMBER: _ClassVar[int]
    DRAINING_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    IDLE_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    INITIALIZING_FIELD_NUMBER: _ClassVar[int]
    INIT_ERROR_FIELD_NUMBER: _ClassVar[int]
    JOBS_FIELD_NUMBER: _ClassVar[int]
    JOB_COUNT_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    QUEUE_FIELD_NUMBER: _ClassVar[int]
    SERVER_ID_FIELD_NUMBER: _ClassVar[int]
    SLOTS_FIELD_NUMBER: _ClassVar[int]
    START_TIME_FIELD_NUMBER: _ClassVar[int]
    busy: int
    draining: bool
    host: str
    id: str
    idle: int
    init_error: str
    initializing: int
    job_count: int
    jobs: _containers.RepeatedCompositeFieldContainer[WorkerJob]
    name: str
    queue: str
    server_id: str
    slots: int
    start_time: _timestamp_pb2.Timestamp
    def __init__(self, id: _Optional[str] = ..., queue: _Optional[str] = ..., host: _Optional[str] = ..., name: _Optional[str] = ..., server_id: _Optional[str] = ..., start_time: _Optional[_Union[_timestamp_pb2.Timestamp, _Mapping]] = ..., slots: _Optional[int] = ..., initializing: _Optional[int] = ..., idle: _Optional[int] = ..., busy: _Optional[int] = ..., init_error: _Optional[str] = ..., job_count: _Optional[int] = ..., jobs: _Optional[_Iterable[_Union[WorkerJob, _Mapping]]] = ..., draining: bool = ...) -> None: ...
