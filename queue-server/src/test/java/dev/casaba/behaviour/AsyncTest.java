package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.QUEUE;
import static dev.casaba.behaviour.Messages.READY;
import static dev.casaba.behaviour.Messages.RUNNING;
import static dev.casaba.behaviour.Messages.SUCCEEDED;
import static dev.casaba.behaviour.Messages.after;
import static dev.casaba.behaviour.Messages.attempts;
import static dev.casaba.behaviour.Messages.bytes;
import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.counted;
import static dev.casaba.behaviour.Messages.delayed;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.json;
import static dev.casaba.behaviour.Messages.named;
import static dev.casaba.behaviour.Messages.ref;
import static dev.casaba.behaviour.Messages.request;
import static dev.casaba.behaviour.Messages.seconds;
import static dev.casaba.behaviour.Messages.settings;
import static dev.casaba.behaviour.Refusals.assertRefused;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.behaviour.Verdicts.fail;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_QUEUE_NOT_FOUND;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_QUEUE_STOPPED;
import static dev.casaba.v1.WaitReason.WAIT_REASON_NO_WORKER;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import com.google.protobuf.Timestamp;
import dev.casaba.v1.AsyncResponse;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.Enqueued;
import dev.casaba.v1.GetJobRequest;
import dev.casaba.v1.Job;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.JobServiceGrpc;
import dev.casaba.v1.Payload;
import dev.casaba.v1.Wait;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AsyncTest extends Behaviour {
  @Test
  void aJobRunsAndKeepsItsResult() {
    String id = async(job().setArgs(json("{ \"n\" : 1.50 }")));
    assertCounts(counted().setReady(1));
    Timestamp enqueued = now();
    advance(ofSeconds(1));
    var worker = worker(1);

    Delivery delivery = worker.take(id);
    Timestamp started = now();
    assertThat(delivery.getArgs()).isEqualTo(json("{ \"n\" : 1.50 }"));
    assertThat(get(id)).returns(RUNNING, Job::getState).returns(worker.id(), Job::getWorkerId);
    advance(ofSeconds(1));
    worker.answer(delivery, ack("[ 2 ]"));

    assertThat(get(id))
        .returns(SUCCEEDED, Job::getState)
        .returns(json("[ 2 ]"), Job::getResult)
        .returns(5, Job::getPriority)
        .returns(1, Job::getAttempts)
        .returns(1, Job::getRuns)
        .returns(1, Job::getGeneration)
        .returns("", Job::getWorkerId)
        .returns(enqueued, Job::getEnqueueTime)
        .returns(started, Job::getStartTime)
        .returns(now(), Job::getFinishTime);
    assertCounts(counted().setSucceeded(1));
  }

  @Test
  void everyFieldReachesTheWorkerAndTheReader() {
    var spec =
        named("n")
            .setKey("k")
            .setLabel("l")
            .setPriority(0)
            .setMaxAttempts(7)
            .setTimeout(seconds(60))
            .addTags("a")
            .addTags("b")
            .putMetadata("trace", "1")
            .setArgs(bytes(300));
    String id = async(spec);

    assertThat(get(id))
        .isEqualTo(
            Job.newBuilder()
                .setId(id)
                .setQueue(QUEUE)
                .setTask("task")
                .setState(READY)
                .setName("n")
                .setKey("k")
                .setLabel("l")
                .setMaxAttempts(7)
                .setTimeout(seconds(60))
                .addTags("a")
                .addTags("b")
                .putMetadata("trace", "1")
                .setArgs(bytes(300))
                .setGeneration(1)
                .setWait(
                    Wait.newBuilder()
                        .setReason(WAIT_REASON_NO_WORKER)
                        .setMessage("no worker is connected to queue 'q'"))
                .setEnqueueTime(now())
                .setDueTime(now())
                .build());
    assertThat(worker(1).take().toBuilder().clearToken().build())
        .isEqualTo(
            Delivery.newBuilder()
                .setJobId(id)
                .setTask("task")
                .setArgs(bytes(300))
                .setAttempt(1)
                .setMaxAttempts(7)
                .setRun(1)
                .setEnqueueTime(now())
                .setTimeout(seconds(60))
                .setName("n")
                .setKey("k")
                .addTags("a")
                .addTags("b")
                .putMetadata("trace", "1")
                .build());
  }

  @Test
  void payloadsComeOnlyOnRequest() {
    String id = finish(async(job().setArgs(json("1"))), ack("2"));

    Job bare = jobs().getJob(GetJobRequest.newBuilder().setJob(ref(id)).build()).getJob();

    assertThat(bare).returns(false, Job::hasArgs).returns(false, Job::hasResult);
  }

  @Test
  void jobsRunByPriorityThenDueTimeThenArrival() {
    String last = async(job().setPriority(9));
    String late = async(delayed(2));
    List<String> early = async(copies(3, delayed(1)));
    String first = async(delayed(3).setPriority(0));
    advance(ofSeconds(3));

    assertThat(worker(1).ackNext(6))
        .containsExactly(first, early.get(0), early.get(1), early.get(2), late, last);
  }

  @Test
  void aWaitingWorkerGetsTheMostUrgentJobOfABatch() {
    var worker = worker(1);
    worker.assertGetsNothing();

    List<String> ids = async(request(job(), job().setPriority(1)));

    assertThat(worker.ackNext(2)).containsExactly(ids.get(1), ids.get(0));
  }

  @Test
  void nothingRunsBeforeItIsDue() {
    var worker = worker(2);
    List<String> ids = async(request(delayed(60), job().setDueTime(fromNow(ofSeconds(60)))));

    advance(ofSeconds(60).minusMillis(1));
    worker.assertGetsNothing();
    assertCounts(counted().setScheduled(2));

    advance(ofMillis(1));
    assertThat(worker.ackNext(2)).isEqualTo(ids);
  }

  @Test
  void aDueTimeInThePastIsReadyAtOnce() {
    assertThat(state(async(job().setDueTime(fromNow(ofDays(-1)))))).isEqualTo(READY);
  }

  @Test
  void aBatchSpansQueuesAndIsAnsweredInOrder() {
    List<String> ids = async(request(job("b"), job("a"), job("b").setTask("other")));

    assertThat(ids)
        .doesNotHaveDuplicates()
        .map(this::get)
        .extracting(Job::getQueue, Job::getTask)
        .containsExactly(tuple("b", "task"), tuple("a", "task"), tuple("b", "other"));
  }

  @Test
  void aRefusedBatchChangesNothing() {
    start("stopped", settings());
    stop("stopped");

    assertRefused(
        ERROR_REASON_QUEUE_STOPPED, () -> async(request(named("n"), job("stopped"))), "stopped");

    assertRefused(ERROR_REASON_QUEUE_NOT_FOUND, () -> queue(QUEUE));
    assertThat(enqueue(named("n")).getExisting()).isFalse();
    assertCounts(counted().setReady(1));
  }

  @Test
  void refusalsDoNotSpoilCallsThatShareTheirCommit() {
    var feed = new Feed<AsyncResponse, Enqueued>(AsyncResponse::getJobsList);
    var stub = JobServiceGrpc.newStub(channel());

    for (int i = 0; i < 50; i++) {
      stub.async(request(job()).build(), feed);
      stub.async(
          request(job(), after("no-such-job")).build(), new Feed<>(AsyncResponse::getJobsList));
    }

    assertThat(feed.items.take(50)).doesNotHaveDuplicates();
    assertCounts(counted().setReady(50));
  }

  @Test
  void awkwardTextSurvivesEverywhere() {
    String name = "🍈 é'\";--%_\\,{}";
    String text = "nul\0" + name;
    Payload payload = json("\"\\u0000\\ud800 🍈\"");
    start(name, attempts(2).putValues(name, text));
    String id =
        async(
            job(name)
                .setTask(name)
                .setName(name)
                .setKey(name)
                .addTags(name)
                .putMetadata(name, text)
                .setArgs(payload));
    var worker = worker(name, 1);

    Delivery delivery = worker.take(id);
    worker.progress(delivery, 0.5, text);
    assertThat(get(id).getProgress().getMessage()).isEqualTo(text);
    worker.answer(delivery, fail(text));
    retry(id);
    worker.run(id, ack(payload));

    assertThat(get(id))
        .returns(payload, Job::getArgs)
        .returns(payload, Job::getResult)
        .returns(Map.of(name, text), Job::getMetadataMap);
    assertThat(lastError(id).getMessage()).isEqualTo(text);
    assertThat(worker.firstValues.getValuesMap()).containsExactly(entry(name, text));
    assertThat(
            find(
                JobFilter.newBuilder()
                    .setQueue(name)
                    .setTask(name)
                    .setName(name)
                    .setKey(name)
                    .addTags(name)))
        .containsExactly(id);
  }
}
