"""Fixtures that pytest finds by itself."""

from collections.abc import Iterator

import pytest

from casaba._client.client import Client, _run
from casaba.testing import TemporaryServer
from casaba.v1.admin_service_pb2 import DeleteQueueRequest, ListQueuesRequest


@pytest.fixture(scope="session")
def casaba_server() -> Iterator[TemporaryServer]:
    """A real server, shared by all tests."""
    with TemporaryServer() as server:
        yield server


@pytest.fixture
def casaba_client(casaba_server: TemporaryServer) -> Iterator[Client]:
    """A client of that server. Its queues are deleted after the test, with their jobs."""
    with Client(casaba_server.address, token="", tls=False) as client:
        yield client
    with Client(casaba_server.address, token="", tls=False) as client:
        _run(_delete_queues(client))


async def _delete_queues(client: Client) -> None:
    servers = client._client._servers()
    while queues := (await servers.call(ListQueuesRequest())).queues:
        for queue in queues:
            await servers.call(DeleteQueueRequest(name=queue.name, force=True))
