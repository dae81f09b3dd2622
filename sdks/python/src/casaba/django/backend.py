"""A backend for Django's Tasks API, from Django 6.0 on."""

import math
import re
from typing import Any

from django.db import close_old_connections, connections
from django.tasks import TaskContext, TaskResult, TaskResultStatus
from django.tasks.backends.base import BaseTaskBackend
from django.tasks.base import Task, TaskError
from django.tasks.exceptions import TaskResultDoesNotExist
from django.tasks.signals import task_enqueued, task_finished, task_started
from django.utils import timezone
from django.utils.json import normalize_json
from django.utils.module_loading import import_string

import casaba
from casaba._wire import time_of

_STATUS = {
    "running": TaskResultStatus.RUNNING,
    "succeeded": TaskResultStatus.SUCCESSFUL,
    "failed": TaskResultStatus.FAILED,
    "cancelled": TaskResultStatus.FAILED,
}


class CasabaBackend(BaseTaskBackend):
    """Its OPTIONS are SERVER, TOKEN and TLS, as for `casaba.Client`, and MAX_ATTEMPTS. With DATABASE, the alias of the
    servers' PostgreSQL, and perhaps SCHEMA, a task is enqueued in the current transaction."""

    supports_defer = True
    supports_async_task = True
    supports_get_result = True
    supports_priority = True

    def __init__(self, alias: str, params: dict[str, Any]) -> None:
        super().__init__(alias, params)
        # Django makes a backend for each thread, and they share one connection.
        if alias not in _clients or _clients[alias][0] != self.options:
            client = casaba.Client(
                self.options.get("SERVER"), token=self.options.get("TOKEN"), tls=self.options.get("TLS")
            )
            _clients[alias] = (dict(self.options), client)
        self.client = _clients[alias][1]

    def enqueue(self, task: Any, args: Any, kwargs: Any) -> Any:
        self.validate_task(task)
        arguments = {"args": normalize_json(args), "kwargs": normalize_json(kwargs)}
        job = casaba.NewJob.of(task.module_path, arguments, queue=task.queue_name, priority=_priority(task.priority))
        job = job.options(metadata={"django.backend": self.alias, "django.priority": str(int(task.priority))})
        if task.run_after is not None:
            job = job.options(due_time=task.run_after.astimezone())
        if "MAX_ATTEMPTS" in self.options:
            job = job.options(max_attempts=self.options["MAX_ATTEMPTS"])
        if database := self.options.get("DATABASE"):
            stored = self.client.enqueue_in(connections[database], job, schema=self.options.get("SCHEMA", "casaba"))
        else:
            stored = self.client.enqueue(job)
        result = _result(task, stored.id, TaskResultStatus.READY, timezone.now(), **arguments)
        task_enqueued.send(type(self), task_result=result)
        return result

    def get_result(self, result_id: str) -> Any:
        try:
            job = self.client.job(result_id)
            info = job.info()
        except (casaba.NotFound, casaba.InvalidRequest):
            raise TaskResultDoesNotExist(result_id) from None
        stored = info.raw
        task = _task_named(info.task, info.queue, stored.metadata)
        if task is None:
            raise TaskResultDoesNotExist(result_id)
        result = _result(task, info.id, _STATUS.get(info.state, TaskResultStatus.READY), info.enqueue_time, **info.args)
        starts = [time_of(run.start_time) for run in stored.run_history if run.HasField("start_time")]
        _set(result, started_at=min(starts, default=None), last_attempted_at=max(starts, default=None))
        result.worker_ids.extend(run.worker_id for run in stored.run_history)
        result.errors.extend(_error(error.message, error.detail) for error in stored.errors)
        if stored.HasField("finish_time"):
            _set(result, finished_at=time_of(stored.finish_time))
        if info.state == "succeeded":
            _set(result, _return_value=job.outcome(0).value)
        return result


_clients: dict[str, tuple[dict[str, Any], casaba.Client]] = {}


@casaba.task("django")
def run_task(args: list[Any] | None = None, kwargs: dict[str, Any] | None = None) -> Any:
    """The handler of every task."""
    job = casaba.current_job()
    task = _task_named(job.task, job.queue, job.metadata)
    if task is None:
        raise job.unknown_task()
    result = _result(task, job.id, TaskResultStatus.RUNNING, job.enqueue_time, args or [], kwargs or {})
    _set(result, started_at=timezone.now(), last_attempted_at=timezone.now(), worker_ids=[""] * job.attempt)
    context = [TaskContext(task_result=result)] if task.takes_context else []
    close_old_connections()
    task_started.send(CasabaBackend, task_result=result)
    try:
        value = normalize_json(task.call(*context, *result.args, **result.kwargs))
    except Exception as error:
        result.errors.append(_error(f"{type(error).__module__}.{type(error).__qualname__}:", repr(error)))
        _set(result, status=TaskResultStatus.FAILED, finished_at=timezone.now())
        task_finished.send(CasabaBackend, task_result=result)
        raise
    finally:
        close_old_connections()
    _set(result, status=TaskResultStatus.SUCCESSFUL, finished_at=timezone.now(), _return_value=value)
    task_finished.send(CasabaBackend, task_result=result)
    return value


def _priority(django: int) -> int:
    """Django's run from -100 to 100 with the highest first, and Casaba's from 9 to 0."""
    return 5 - math.ceil(django / 20) if django > 0 else 5 + math.ceil(-django / 25)


def _task_named(path: str, queue: str, metadata: Any) -> Any:
    """None unless the path leads to a task, so that a job cannot call just any function."""
    try:
        task = import_string(path)
    except (ImportError, ValueError, TypeError):
        return None
    if not isinstance(task, Task):
        return None
    return task.using(
        priority=int(metadata.get("django.priority", task.priority)),
        backend=metadata.get("django.backend"),
        queue_name=queue,
    )


def _result(task: Any, id: str, status: Any, enqueued_at: Any, args: Any, kwargs: Any) -> Any:
    return TaskResult(
        task=task,
        id=id,
        status=status,
        enqueued_at=enqueued_at,
        started_at=None,
        finished_at=None,
        last_attempted_at=None,
        args=args,
        kwargs=kwargs,
        backend=task.backend,
        errors=[],
        worker_ids=[],
    )


def _set(result: Any, **fields: Any) -> None:
    """A result is frozen, and Django's own backends fill it in the same way."""
    for name, value in fields.items():
        object.__setattr__(result, name, value)


def _error(message: str, detail: str) -> Any:
    """An error that no exception caused, such as a timeout, counts as `JobFailed`."""
    named = re.match(r"([A-Za-z_][\w.]*)(:|$)", message) if detail else None
    path = named[1] if named else "casaba.JobFailed"
    return TaskError(exception_class_path=path if "." in path else f"builtins.{path}", traceback=detail or message)
