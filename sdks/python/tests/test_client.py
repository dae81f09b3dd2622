import asyncio
import gc
import os
import ssl
import subprocess
import threading
import uuid

import psycopg
import pytest
from conftest import PATIENCE

import casaba
from casaba.testing import TemporaryServer


@casaba.task("double")
def double(number: int) -> int:
    return 2 * number


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_client_survives_forks_while_its_threads_are_busy(client):
    stop = threading.Event()

    def keep_busy():
        while not stop.is_set():
            client.enqueue(double.job(0), queue="busy")

    with casaba.Worker(double).start(client):
        busy = threading.Thread(target=keep_busy)
        busy.start()
        try:
            for number in range(1, 6):
                if (child := os.fork()) == 0:
                    status = 1
                    try:
                        status = client.call(double.job(number), timeout=PATIENCE)
                        client.close()
                        gc.collect()
                    finally:
                        os._exit(status)
                assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 2 * number
        finally:
            stop.set()
            busy.join()
        assert client.call(double.job(21)) == 42


def test_the_async_client_serves_one_loop_after_another(client, casaba_server):
    asynchronous = casaba.AsyncClient(casaba_server.address)

    async def use():
        job = await asynchronous.enqueue(double.job(1), queue="idle")
        async with job.watch() as events:
            await job.move("default")
            kinds = [event.kind async for event in events]
        return kinds, await asyncio.gather(*(asynchronous.call(double.job(number)) for number in range(100)))

    with casaba.Worker(double).start(client):
        for _ in range(2):
            assert asyncio.run(use()) == (["moved", "started", "finished"], list(range(0, 200, 2)))


def test_a_filter_pages_and_an_empty_condition_does_not_match_everything(client):
    client.enqueue_all(double.job(number) for number in range(2_500))

    assert [job.args["number"] for job in client.filter(queue="default", with_args=True)] == list(range(2_500))
    with pytest.raises(ValueError, match="empty"):
        client.move("other", queue="default", key="")
    assert client.move("other", queue="default", where="args.number >= 100").changed == 2_400


def test_a_job_that_has_not_finished_says_why_and_a_closed_client_says_so(client):
    with pytest.raises(casaba.JobPending, match="no worker") as pending:
        client.call(double.job(1), timeout=0, name="only")
    assert client.find("default", "only").id == pending.value.job_id
    assert client.find("default", "other") is None
    with pytest.raises(TypeError, match=r"my_task\.job"):
        client.enqueue(double)

    client.close()

    with pytest.raises(casaba.CasabaError, match="closed"):
        client.enqueue(double.job(1))


def test_a_job_is_part_of_the_callers_transaction(postgres):
    schema = "python_" + uuid.uuid4().hex[:8]
    rules = {
        "name": "n",
        "unique": casaba.Unique(on_conflict="replace", replace=["args"], period=60),
        "expire_after": 600,
    }

    async def enqueue_async(address):
        async with await psycopg.AsyncConnection.connect(postgres) as connection:
            return await casaba.AsyncClient(address).enqueue_in(connection, double.job(3), schema=schema, **rules)

    with (
        TemporaryServer("--store", postgres, "--schema", schema) as server,
        casaba.Client(server.address) as client,
    ):
        with psycopg.connect(postgres, row_factory=psycopg.rows.dict_row) as connection:
            dropped = client.enqueue_in(connection, double.job(1), schema=schema)
            connection.rollback()
            kept = client.enqueue_in(
                connection, double.job(2), schema=schema, tags=["t"], metadata={"a": "%s"}, delay=0.1, **rules
            )
        client.job(asyncio.run(enqueue_async(server.address)).id).outcome(0)

        assert dropped.outcome(0).status == "not_found"
        assert dict(kept.info().raw.metadata) == {"a": "%s"}
        with casaba.Worker(double).start(client):
            assert kept.result(PATIENCE) == 6


def test_a_server_whose_certificate_is_not_trusted_is_refused(tmp_path):
    pem = tmp_path / "server.pem"
    subprocess.run(
        [
            "openssl",
            "req",
            "-x509",
            "-newkey",
            "rsa:2048",
            "-nodes",
            "-subj",
            "/CN=test",
            "-addext",
            "subjectAltName=IP:127.0.0.1",
            "-keyout",
            pem,
            "-out",
            pem,
        ],
        check=True,
        capture_output=True,
    )
    with TemporaryServer("--tls-cert", str(pem), "--tls-key", str(pem)) as server:
        assert casaba.Client(server.address, tls=ssl.create_default_context(cafile=pem)).enqueue(double.job(1)).id
        with pytest.raises(casaba.Unavailable, match="certificate"):
            casaba.Client(server.address, tls=True).enqueue(double.job(1))
