"""casaba-worker: runs the workers of Python modules."""

import argparse
import importlib
import logging
import os
import sys
import threading
from collections.abc import Iterable
from typing import Any

from casaba._client.client import Client
from casaba._errors import CasabaError
from casaba._task import Task
from casaba._worker.pool import Worker, run_until_signalled

_EXIT_SECONDS = 3


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="casaba-worker",
        description="Runs the Workers that the modules define, and one for each other queue of their tasks. "
        "The token and TLS come from the variables of the casaba command, such as CASABA_TOKEN.",
    )
    parser.add_argument("modules", nargs="+", metavar="MODULE", help="as for import, such as shop.tasks")
    parser.add_argument("--server", help="host:port, or several with commas; default: CASABA_SERVER or 127.0.0.1:7450")
    parser.add_argument("--queue", action="append", help="runs only this queue; can be repeated")
    parser.add_argument("--slots", type=int, help="jobs that each queue runs at once")
    parser.add_argument("--processes", action="store_true", help="makes each slot a process")
    options = parser.parse_args()

    sys.path.insert(0, os.getcwd())
    members = [member for name in options.modules for member in _members_of(name, parser)]
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(message)s")
    try:
        workers = _workers_of(members, options)
        client = Client(options.server)
    except ValueError as error:
        parser.error(str(error))
    try:
        run_until_signalled(workers, client)
        # Python would wait for ever for a thread that a cancelled handler has left running.
        last_resort = threading.Timer(_EXIT_SECONDS, os._exit, [0])
        last_resort.daemon = True
        last_resort.start()
    except CasabaError as error:
        print(f"casaba-worker: {error}", file=sys.stderr)
        return 1
    return 0


def _members_of(module: str, parser: argparse.ArgumentParser) -> Iterable[object]:
    module = module.removesuffix(".py").replace("/", ".")
    try:
        return vars(importlib.import_module(module)).values()
    except ModuleNotFoundError as error:
        if not f"{module}.".startswith(f"{error.name}."):
            raise
        parser.error(f"there is no module {module}")


def _workers_of(members: list[object], options: argparse.Namespace) -> list[Worker]:
    workers = list(dict.fromkeys(member for member in members if isinstance(member, Worker)))
    by_queue: dict[str, list[Task[..., Any]]] = {}
    for task in dict.fromkeys(member for member in members if isinstance(member, Task)):
        if not any(task in worker.tasks for worker in workers):
            by_queue.setdefault(task.queue, []).append(task)
    for worker in workers:
        if worker.queue in by_queue:
            raise ValueError(f"the Worker of queue {worker.queue!r} lacks {by_queue[worker.queue]}")
        worker.slots = worker.slots if options.slots is None else options.slots
        worker.processes |= options.processes
    if options.slots is not None and options.slots < 0:
        raise ValueError("--slots must be 0 or more")
    workers += [Worker(*tasks, slots=options.slots, processes=options.processes) for tasks in by_queue.values()]
    for queue in options.queue or []:
        if all(worker.queue != queue for worker in workers):
            raise ValueError(f"no task has the queue {queue!r}")
    if not workers:
        raise ValueError("the modules define no task")
    return [worker for worker in workers if not options.queue or worker.queue in options.queue]
