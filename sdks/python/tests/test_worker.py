import asyncio
import contextlib
import logging
import os
import signal
import subprocess
import sys
import threading
from dataclasses import dataclass
from pathlib import Path

import pytest
import slot_tasks
from conftest import PATIENCE, eventually
from slot_tasks import pid, stepwise

import casaba
from casaba.testing import TemporaryServer


@pytest.mark.parametrize("processes", [False, True])
def test_an_async_handler_has_state_and_steps(client, processes):
    with casaba.Worker(stepwise, init=slot_tasks.init, slots=1, processes=processes).start(client):
        first, last, state = client.call(stepwise.job(), timeout=PATIENCE)

    assert (first, last) == (1, 2)
    assert (state != os.getpid()) == processes


def test_a_process_that_crashes_or_ignores_a_cancel_is_replaced(client):
    with casaba.Worker(pid, slots=1, processes=True).start(client):
        first = client.call(pid.job(), timeout=PATIENCE)
        with pytest.raises(casaba.JobFailed, match="status 7"):
            client.call(pid.job("crash"), timeout=PATIENCE)
        hanging = client.enqueue(pid.job("hang"))
        eventually(lambda: hanging.info().raw.has_log)

        hanging.cancel(force=True)

        assert client.call(pid.job(), timeout=PATIENCE) != first
        assert hanging.outcome(0).status == "cancelled"


def test_a_process_that_holds_the_interpreters_lock_keeps_its_job():
    with (
        TemporaryServer("--lease", "1s") as server,
        casaba.Client(server.address) as client,
        casaba.Worker(pid, slots=1, processes=True).start(client),
    ):
        job = client.enqueue(pid.job("hold the lock"))
        job.result(PATIENCE)
        assert job.info().raw.runs == 1


def test_a_thread_that_ignores_a_cancel_is_left_behind_and_its_state_is_closed_after_it(client):
    events, gate = [], threading.Event()

    @contextlib.contextmanager
    def init():
        number = events.count("opened")
        events.append("opened")
        yield number
        events.append(f"closed {number}")

    @casaba.task("t")
    def handler(hangs: bool) -> int:
        if hangs:
            events.append("hangs")
            gate.wait()
        return casaba.current_job().state

    with casaba.Worker(handler, init=init, slots=1).start(client):
        hanging = client.enqueue(handler.job(True))
        eventually(lambda: "hangs" in events)
        hanging.cancel(force=True)
        assert client.call(handler.job(False), timeout=PATIENCE) == 1
        assert "closed 0" not in events
        gate.set()
        eventually(lambda: "closed 0" in events)
    assert events[-1] == "closed 1"


def test_async_handlers_share_the_callers_loop_and_are_cancelled_on_it(casaba_server, client):
    async def main():
        began, events = asyncio.Semaphore(0), []

        @contextlib.asynccontextmanager
        async def init():
            yield asyncio.get_running_loop()

        @casaba.task("t")
        async def handler():
            assert casaba.current_job().state is asyncio.get_running_loop()
            with pytest.raises(RuntimeError, match=r"job\.aio"):
                casaba.current_job().sleep("nap", 1)
            began.release()
            try:
                await asyncio.Event().wait()
            finally:
                events.append("cancelled")

        async with casaba.AsyncClient(casaba_server.address) as caller:
            pool = casaba.Worker(handler, init=init, slots=50, shutdown_grace=0).start(
                caller, loop=asyncio.get_running_loop()
            )
            await caller.enqueue_all([handler.job()] * 50)
            for _ in range(50):
                await asyncio.wait_for(began.acquire(), PATIENCE)
            await pool.aclose()
        return events

    assert asyncio.run(main()) == ["cancelled"] * 50
    assert [(job.state, job.attempts) for job in client.filter(queue="default")] == [("ready", 0)] * 50


@dataclass
class Charge:
    id: str


def test_steps_decode_by_annotation_and_refuse_misuse(client):
    def charge() -> Charge:
        return Charge("c")

    @casaba.task("t")
    def handler() -> str:
        job = casaba.current_job()
        assert job.step("annotated", charge) == Charge("c")
        assert job.step("plain", lambda: Charge("c")) == {"id": "c"}
        with pytest.raises(RuntimeError, match="twice"):
            job.step("plain", charge)
        with pytest.raises(RuntimeError, match="nested"):
            job.step("outer", lambda: job.step("inner", charge))
        with contextlib.suppress(BaseException):
            job.sleep("nap", 0.01)
        job.checkpoint(Charge("d"))
        return job.last_checkpoint(Charge).id

    with casaba.Worker(handler).start(client):
        assert client.call(handler.job(), timeout=PATIENCE) == "d"


def test_bad_arguments_and_an_exit_fail_only_their_job_and_logging_reaches_the_job(client):
    logger = logging.getLogger("shop")
    logger.addHandler(casaba.JobLogHandler())

    @casaba.task("t")
    def handler(code: int):
        logger.warning("leaving")
        sys.exit(code)

    with casaba.Worker(handler, slots=1).start(client):
        with pytest.raises(casaba.JobFailed, match="code: expected int"):
            client.call(casaba.NewJob.of("t", {"code": "x"}), timeout=PATIENCE)
        job = client.enqueue(handler.job(3))
        assert job.outcome(PATIENCE).error == "SystemExit: 3"
        assert job.info().raw.has_log


@pytest.mark.parametrize("more", [[], ["--processes"]])
def test_the_command_runs_a_modules_tasks_until_sigterm(casaba_server, client, more):
    command = [Path(sys.executable).with_name("casaba-worker"), "--server", casaba_server.address]
    here = Path(__file__).parent
    with subprocess.Popen([*command, "slot_tasks", "--slots", "1", *more], cwd=here) as worker:
        try:
            assert (client.call(pid.job(), timeout=PATIENCE) == worker.pid) == (not more)
        finally:
            worker.send_signal(signal.SIGTERM)
        assert worker.wait(PATIENCE) == 0
    refused = subprocess.run([*command, "slot_tasks", "--queue", "typo"], cwd=here, capture_output=True, text=True)
    assert refused.returncode == 2 and "typo" in refused.stderr


def test_the_command_ends_although_a_handler_has_left_a_thread_behind(casaba_server, client, tmp_path):
    (tmp_path / "stuck.py").write_text(
        "import casaba, slot_tasks\nworker = casaba.Worker(slot_tasks.stuck_in_a_thread, shutdown_grace=0)"
    )
    command = [Path(sys.executable).with_name("casaba-worker"), "--server", casaba_server.address, "stuck"]
    with subprocess.Popen(
        command, cwd=tmp_path, env={**os.environ, "PYTHONPATH": str(Path(__file__).parent)}
    ) as worker:
        try:
            job = client.enqueue(slot_tasks.stuck_in_a_thread.job())
            eventually(lambda: job.info().raw.has_log)
            worker.terminate()
            assert worker.wait(PATIENCE) == 0
        finally:
            worker.kill()
