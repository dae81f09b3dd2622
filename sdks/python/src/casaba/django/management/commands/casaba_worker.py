"""manage.py casaba_worker."""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.tasks import task_backends

import casaba
from casaba._worker.pool import run_until_signalled
from casaba.django.backend import CasabaBackend, run_task


class Command(BaseCommand):
    help = "Runs the tasks of a Casaba backend until SIGINT or SIGTERM."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--backend", default="default", help="its alias in TASKS")
        parser.add_argument("--queue", action="append", help="can be repeated; default: the backend's QUEUES")
        parser.add_argument("--slots", type=int, default=10, help="tasks that each queue runs at once")

    def handle(self, *args: Any, **options: Any) -> None:
        backend = task_backends[options["backend"]]
        if not isinstance(backend, CasabaBackend):
            raise CommandError(f"the backend {options['backend']!r} is not Casaba's")
        queues = options["queue"] or sorted(backend.queues) or ["default"]
        try:
            workers = [casaba.Worker(queue=queue, slots=options["slots"], fallback=run_task) for queue in queues]
            self.stdout.write(f"Running the tasks of {', '.join(queues)}.")
            run_until_signalled(workers, backend.client)
        except (casaba.CasabaError, ValueError) as error:
            raise CommandError(str(error)) from error
