"""The answers that end a delivery."""

import traceback

from casaba._wire import cut
from casaba.v1.worker_service_pb2 import Failure, Release, Result

_TEXT_BYTES = 32 * 1024


class Nack(BaseException):
    """Leaves a handler whose job has been answered, as in `raise job.snooze(60)`. Catching it changes nothing."""


def release() -> Result:
    return Result(release=Release())


def failure(message: str) -> Failure:
    return Failure(message=cut(message, _TEXT_BYTES))


def failure_of(error: BaseException, subject: str = "") -> Failure:
    """The message begins with the type, by which the server groups errors."""
    message = "".join(traceback.format_exception_only(error)).strip()
    trace = "".join(traceback.format_exception(error))
    return Failure(
        message=cut(f"{subject}: {error}" if subject else message, _TEXT_BYTES),
        detail=cut(trace[-_TEXT_BYTES:], _TEXT_BYTES),
    )
