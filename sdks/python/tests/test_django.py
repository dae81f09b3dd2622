import os
import subprocess
import sys
import uuid
from datetime import timedelta
from pathlib import Path
from urllib.parse import urlparse

import pytest
from conftest import eventually

import casaba
from casaba.testing import TemporaryServer

django = pytest.importorskip("django", minversion="6.0", reason="Django's Tasks API needs Django 6, and so Python 3.12")


def test_tasks_are_enqueued_in_the_transaction_run_by_the_command_and_read_back(postgres, tmp_path, monkeypatch):
    from django.db import transaction
    from django.tasks import TaskResultStatus
    from django.tasks.exceptions import TaskResultDoesNotExist
    from django.utils import timezone

    schema = "django_" + uuid.uuid4().hex[:8]
    with TemporaryServer("--store", postgres, "--schema", schema) as server:
        url = urlparse(postgres)
        options = {"SERVER": server.address, "DATABASE": "default", "SCHEMA": schema}
        database = {
            "ENGINE": "django.db.backends.postgresql",
            "HOST": url.hostname,
            "PORT": url.port,
            "USER": url.username,
            "NAME": url.path[1:],
        }
        backend = {"BACKEND": "casaba.django.backend.CasabaBackend", "QUEUES": ["default", "other"], "OPTIONS": options}
        settings = {
            "INSTALLED_APPS": ["casaba.django"],
            "DATABASES": {"default": database},
            "TASKS": {"default": backend},
        }
        (tmp_path / "shop_settings.py").write_text("".join(f"{name} = {value!r}\n" for name, value in settings.items()))
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "shop_settings")
        monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), str(Path(__file__).parent)]))
        django.setup()
        from django_tasks import divide, greet

        with transaction.atomic():
            dropped = divide.enqueue(1)
            transaction.set_rollback(True)
        results = [divide.enqueue(1, divisor=4), divide.enqueue(1, divisor=0), greet.enqueue("Ada")]
        later = divide.using(run_after=timezone.now() + timedelta(days=1)).enqueue(1)
        client = casaba.Client(server.address)
        no_task = client.enqueue(casaba.NewJob.of("os.getpid"))

        with subprocess.Popen([sys.executable, "-m", "django", "casaba_worker"]) as worker:
            try:
                for result in results:
                    eventually(lambda result=result: result.refresh() or result.is_finished)
                eventually(lambda: no_task.info().state == "scheduled")
            finally:
                worker.terminate()

        assert worker.returncode == 0
        assert (results[0].return_value, results[0].attempts, results[2].return_value) == (
            [0.25, 1],
            1,
            "hello Ada",
        )
        assert results[0].finished_at >= results[0].started_at
        assert (results[1].status, results[1].errors[0].exception_class) == (
            TaskResultStatus.FAILED,
            ZeroDivisionError,
        )
        assert client.job(results[2].id).info().raw.priority == 0
        assert client.job(later.id).info().state == "scheduled"
        with pytest.raises(TaskResultDoesNotExist):
            divide.get_result(dropped.id)
