import os
import time

import pytest

PATIENCE = 60


def eventually(condition):
    end = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < end, "the condition did not come about"
        time.sleep(0.01)
    return value


@pytest.fixture
def client(casaba_client):
    return casaba_client


@pytest.fixture
def postgres():
    """The URL of a database in which the test may make a schema."""
    return os.environ.get("TEST_POSTGRES") or pytest.skip("TEST_POSTGRES is not set")
