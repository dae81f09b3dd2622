"""The everyday workload of `casaba bench`, by the same method, for the systems that Python drives.

Usage: WARM_UP=SECONDS python benchmark.py casaba-python|dramatiq PORT
"""

import base64
import itertools
import os
import statistics
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

QUEUES, SLOTS, PRODUCERS, BYTES, ROUND_SECONDS = 20, 10, 64, 1000, 2
NAMES = [f"everyday{number}" for number in range(QUEUES)]


def with_casaba(port, on_job):
    import casaba

    @casaba.task("job")
    def handler(text: str):
        return on_job()

    client = casaba.Client(f"127.0.0.1:{port}", token="", tls=False)
    for pool in [casaba.Worker(handler, queue=name, slots=SLOTS).start(client) for name in NAMES]:
        pool.wait_until_ready()
    return (
        lambda queue, text: client.enqueue(handler.job(text), queue=NAMES[queue]),
        lambda: not any(client.filter(states=["running"])),
    )


def with_dramatiq(port, on_job):
    """It keeps no results, which would cost it another write for each job."""
    import dramatiq
    from dramatiq.brokers.redis import RedisBroker

    broker = RedisBroker(host="127.0.0.1", port=port, max_connections=1000)

    def handler(text):
        on_job()

    actors = [dramatiq.actor(handler, actor_name=name, queue_name=name, broker=broker) for name in NAMES]
    # It polls an empty queue less and less often, up to this many milliseconds.
    worker = dramatiq.Worker(broker, worker_threads=QUEUES * SLOTS, worker_timeout=100)
    worker.start()
    return lambda queue, text: actors[queue].send(text), lambda: worker.work_queue.unfinished_tasks == 0


def main(system, port):
    handled, sent = itertools.count(1), itertools.count()
    last_handled, total = [0], 0
    lock = threading.Lock()

    def on_job():
        with lock:
            last_handled[0] = next(handled)
            return {"number": last_handled[0]}

    enqueue, is_settled = {"casaba-python": with_casaba, "dramatiq": with_dramatiq}[system](port, on_job)

    producers = ThreadPoolExecutor(PRODUCERS)

    def produce(count):
        for _ in range(count):
            enqueue(next(sent) % QUEUES, base64.b64encode(os.urandom(BYTES * 3 // 4)).decode())

    def rate_after(last_rate):
        nonlocal total
        each = max(1, int(last_rate * ROUND_SECONDS / PRODUCERS))
        total += each * PRODUCERS
        start = time.monotonic()
        list(producers.map(produce, [each] * PRODUCERS))
        while last_handled[0] < total or not is_settled():
            time.sleep(0.001)
        return each * PRODUCERS / (time.monotonic() - start)

    rates = [rate_after(0)]
    warm_at = time.monotonic() + int(os.environ["WARM_UP"])
    while time.monotonic() < warm_at:
        rates = [rate_after(rates[-1])]
    for _ in range(3):
        rates.append(rate_after(rates[-1]))
    print(f"{system}\teveryday_jobs_per_s\t{round(statistics.median(rates[1:]))}", flush=True)
    os._exit(0)


main(sys.argv[1], int(sys.argv[2]))
