"""Tasks that another process can import."""

import asyncio
import ctypes
import os
import time

import casaba


@casaba.task("pid")
def pid(then: str = "") -> int:
    job = casaba.current_job()
    job.log("began")
    if then == "crash":
        os._exit(7)
    if then == "hang":
        time.sleep(3600)
    if then == "hold the lock":
        ctypes.PyDLL(None).sleep(3)
    return os.getpid()


@casaba.task("stepwise")
async def stepwise() -> list[int]:
    job = casaba.current_job()

    async def body() -> int:
        await asyncio.sleep(0)
        return job.run

    first = await job.aio.step("first", body)
    await job.aio.sleep("nap", 0.05)
    return [first, job.run, job.state]


@casaba.task("stuck in a thread")
async def stuck_in_a_thread() -> None:
    casaba.current_job().log("began")
    await asyncio.to_thread(time.sleep, 3600)


def init():
    return os.getpid()
