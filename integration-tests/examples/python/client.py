"""Runs one job and prints its result.

Usage: client.py HOST:PORT QUEUE TASK JSON
"""

import sys
import uuid

import grpc
from casaba.v1 import job_pb2, job_service_pb2_grpc
from casaba.v1 import job_service_pb2 as pb


def main(address, queue, task, args):
    with grpc.insecure_channel(address) as channel:
        jobs = job_service_pb2_grpc.JobServiceStub(channel)

        # Under its id, the request can be repeated and still make one job.
        request = pb.AsyncRequest(request_id=str(uuid.uuid4()))
        request.jobs.add(queue=queue, task=task).args.json = args
        job_id = jobs.Async(request, timeout=30).jobs[0].id

        wait = pb.YieldRequest(job={"id": job_id}, timeout={"seconds": 30})
        outcome = jobs.Yield(wait, timeout=40).outcome

    if outcome.status != job_pb2.OUTCOME_STATUS_SUCCEEDED:
        status = job_pb2.OutcomeStatus.Name(outcome.status)
        sys.exit(f"{status}: {outcome.error.message}")
    print(outcome.result.json or "null")


if __name__ == "__main__":
    main(*sys.argv[1:])
