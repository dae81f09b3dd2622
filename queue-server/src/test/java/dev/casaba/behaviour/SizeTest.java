package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.MIB;
import static dev.casaba.behaviour.Messages.after;
import static dev.casaba.behaviour.Messages.bytes;
import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.counted;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Refusals.assertRefused;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_LIMIT_EXCEEDED;
import static dev.casaba.v1.WaitReason.WAIT_REASON_DEPENDENCIES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.v1.FilterJobsRequest;
import dev.casaba.v1.Job;
import dev.casaba.v1.ListDependenciesRequest;
import dev.casaba.v1.ListDependenciesResponse;
import dev.casaba.v1.Payload;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Over a real connection, whose client accepts no message above gRPC's default of 4 MiB. */
class SizeTest extends Behaviour {
  @Override
  void launch() {
    bootOnLoopback(config);
  }

  @Test
  void argumentsAndResultsMayBeThreeMebibytes() {
    Payload largest = bytes(3 * MIB);
    assertRefused(
        ERROR_REASON_LIMIT_EXCEEDED, () -> async(job().setArgs(bytes(3 * MIB + 1))), "3145729");
    String id = async(job().setArgs(largest));

    assertThat(worker(1).run(id, ack(largest)).getArgs().getBinary())
        .isEqualTo(largest.getBinary());

    assertThat(outcome(id).getResult().getBinary()).isEqualTo(largest.getBinary());
    assertThat(get(id))
        .returns(true, Job::hasArgs)
        .returns(false, Job::hasResult)
        .returns(true, Job::getResultOmitted);
    assertThat(
            filter(FilterJobsRequest.newBuilder().setIncludeArgs(true).setIncludeResult(true))
                .get(0)
                .getResultOmitted())
        .isTrue();
  }

  @Test
  void anUnfinishedJobMayHaveTenThousandDependants() {
    String parent = async(job());
    async(copies(10_000, after(parent)));

    assertRefused(ERROR_REASON_LIMIT_EXCEEDED, () -> async(after(parent)), "10000 dependants");

    worker(1).run(parent, ack());
    assertThat(get(async(after(parent))).getWait().getReason())
        .isNotEqualTo(WAIT_REASON_DEPENDENCIES);
  }

  @Test
  void batchesAndPagesAreCutByBytes() {
    Payload large = bytes(MIB);
    List<String> ids = async(copies(5, job().setArgs(large)));
    String last = async(after(ids.toArray(String[]::new)));
    var worker = worker(5);

    worker.take(5).forEach(delivery -> worker.answer(delivery, ack(large)));

    assertThat(
            filter(FilterJobsRequest.newBuilder().setIncludeArgs(true).setIncludeResult(true))
                .size())
        .isEqualTo(6);
    var request = ListDependenciesRequest.newBuilder().setJobId(last);
    assertThat(
            pages(
                token -> jobs().listDependencies(request.setPageToken(token).build()),
                ListDependenciesResponse::getNextPageToken))
        .flatMap(ListDependenciesResponse::getDependenciesList)
        .map(dependency -> dependency.getOutcome().getJobId())
        .containsExactlyInAnyOrderElementsOf(ids);
  }

  @Test
  void aRequestMayHoldTenThousandJobsAndSixteenMebibytes() {
    assertRefused(ERROR_REASON_LIMIT_EXCEEDED, () -> async(copies(10_001, job())), "10001");
    assertRefused(
        ERROR_REASON_LIMIT_EXCEEDED,
        () -> async(copies(16, job().setArgs(bytes(MIB)))),
        "16777216");

    assertThat(Set.copyOf(async(copies(10_000, job()))).size()).isEqualTo(10_000);
    assertCounts(counted().setReady(10_000));
  }
}
