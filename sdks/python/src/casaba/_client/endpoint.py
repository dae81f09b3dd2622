"""One server, and single attempts at calls to it."""

import asyncio
import contextlib
import functools
import importlib
import re
from collections.abc import AsyncGenerator, AsyncIterator, Coroutine
from typing import Any

from google.protobuf.message import Message
from grpclib.client import Channel, Stream
from grpclib.const import Cardinality, Status
from grpclib.encoding.base import StatusDetailsCodecBase
from grpclib.exceptions import GRPCError, ProtocolError, StreamTerminatedError
from h2.exceptions import H2Error

from casaba._client.settings import Settings
from casaba._errors import Unavailable, from_status


class Endpoint:
    """A connection to one server, made on first use and again after it has been closed."""

    def __init__(self, host: str, port: int, settings: Settings) -> None:
        self.address = f"{host}:{port}"
        self._channel = Channel(host, port, ssl=settings.tls, status_details_codec=_Reasons())
        self._metadata = [("authorization", "Bearer " + settings.token)] if settings.token else []

    @contextlib.asynccontextmanager
    async def open(self, request_type: type[Message]) -> AsyncIterator[Stream[Any, Any]]:
        """Opens the method that takes such requests. Every failure is raised as a `CasabaError`."""
        path, cardinality, response_type = _method(request_type.DESCRIPTOR)
        try:
            async with self._channel.request(
                path, cardinality, request_type, response_type, metadata=self._metadata
            ) as stream:
                yield stream
        except GRPCError as error:
            raise from_status(error.status.value, error.details or "", error.message or error.status.name) from None
        except (OSError, StreamTerminatedError, ProtocolError, H2Error) as error:
            raise Unavailable(f"cannot reach {self.address}: {error or type(error).__name__}") from None

    async def call(self, request: Message) -> Any:
        async with self.open(type(request)) as stream:
            await stream.send_message(request, end=True)
            return await stream.recv_message()

    async def stream(self, request: Message) -> AsyncGenerator[Any, None]:
        async with self.open(type(request)) as stream:
            await stream.send_message(request, end=True)
            async for response in stream:
                yield response

    def close(self) -> None:
        self._channel.close()


async def receive(stream: Stream[Any, Any]) -> Any:
    """The next message of a stream that the server should not end. If it has, leaving `open` raises its reason."""
    message = await stream.recv_message()
    if message is None:
        raise StreamTerminatedError("the server ended the stream")
    return message


async def run_together(*parts: Coroutine[Any, Any, None]) -> None:
    """Runs the reader and the writer of a stream until one of them ends, and raises what that one raised."""
    tasks = [asyncio.create_task(part) for part in parts]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
    done.pop().result()


@functools.cache
def _method(request: Any) -> tuple[str, Cardinality, type[Message]]:
    """Each method of the protocol has a request type of its own."""
    (service,) = request.file.services_by_name.values()
    (method,) = (each for each in service.methods if each.input_type is request)
    cardinality = {
        "Work": Cardinality.STREAM_STREAM,
        "AsyncStream": Cardinality.STREAM_STREAM,
        "Watch": Cardinality.UNARY_STREAM,
    }
    response_type = getattr(
        importlib.import_module(request.file.name.replace("/", ".").replace(".proto", "_pb2")), method.output_type.name
    )
    return (
        f"/{service.full_name}/{method.name}",
        cardinality.get(method.name, Cardinality.UNARY_UNARY),
        response_type,
    )


class _Reasons(StatusDetailsCodecBase):
    """Reads the reason out of a google.rpc.Status, which spares the dependency that has its classes."""

    def encode(self, status: Status, message: str | None, details: Any) -> bytes:
        raise TypeError("a client sends no status")

    def decode(self, status: Status, message: str | None, data: bytes) -> str:
        # An ErrorInfo is packed in field 2 of an Any, and begins with its reason as field 1.
        found = re.search(rb"google\.rpc\.ErrorInfo\x12.\n.([A-Z_]+)", data, re.DOTALL)
        return found[1].decode() if found else ""
