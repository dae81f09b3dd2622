"""A whole Casaba worker. Usage: worker.py HOST:PORT QUEUE"""

import json
import queue
import sys
import traceback

import grpc
from casaba.v1 import job_pb2, worker_service_pb2_grpc
from casaba.v1 import worker_service_pb2 as pb

TASKS = {"divide": lambda args: args["dividend"] / args["divisor"]}


def run(job):
    handler = TASKS.get(job.task)
    if handler is None:
        return pb.Result(token=job.token, unknown_task=pb.UnknownTask())
    try:
        result = handler(json.loads(job.args.json or "null"))
        ack = job_pb2.Payload(json=json.dumps(result))
        return pb.Result(token=job.token, ack=ack)
    except Exception as error:
        fail = pb.Failure(message=repr(error), detail=traceback.format_exc())
        return pb.Result(token=job.token, fail=fail)


def main(address, queue_name):
    # A credit of one: each result makes room for the next job.
    outbox = queue.SimpleQueue()
    hello = pb.Hello(queue=queue_name, name="python")
    outbox.put(pb.WorkRequest(hello=hello, credit=pb.Credit(jobs=1)))
    with grpc.insecure_channel(address) as channel:
        service = worker_service_pb2_grpc.WorkerServiceStub(channel)
        for response in service.Work(iter(outbox.get, None)):
            for job in response.deliveries:
                outbox.put(pb.WorkRequest(results=[run(job)]))


if __name__ == "__main__":
    main(*sys.argv[1:])
