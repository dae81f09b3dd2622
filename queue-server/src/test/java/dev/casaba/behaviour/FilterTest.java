package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.CANCELLED;
import static dev.casaba.behaviour.Messages.KIB;
import static dev.casaba.behaviour.Messages.QUEUE;
import static dev.casaba.behaviour.Messages.READY;
import static dev.casaba.behaviour.Messages.SCHEDULED;
import static dev.casaba.behaviour.Messages.SUCCEEDED;
import static dev.casaba.behaviour.Messages.bytes;
import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.delayed;
import static dev.casaba.behaviour.Messages.inQueue;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.json;
import static dev.casaba.behaviour.Messages.named;
import static dev.casaba.behaviour.Messages.request;
import static dev.casaba.behaviour.Messages.seconds;
import static dev.casaba.behaviour.Messages.settings;
import static dev.casaba.behaviour.Refusals.assertRefused;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.behaviour.Verdicts.fail;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_INVALID;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_LIMIT_EXCEEDED;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.v1.FilterJobsRequest;
import dev.casaba.v1.FilterJobsResponse;
import dev.casaba.v1.Job;
import dev.casaba.v1.JobFilter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterTest extends Behaviour {
  @Test
  void everyFieldNarrowsTheMatch() {
    String a = finish(async(named("n").setKey("k").addTags("x").addTags("y")), ack());
    advance(ofSeconds(1));
    String b = async(job().setTask("other").setKey("k").addTags("x"));
    String c = async(job("other").setDelay(seconds(5)).addTags("xy"));

    assertThat(find(JobFilter.newBuilder())).containsExactly(a, b, c);
    assertThat(find(inQueue())).containsExactly(a, b);
    assertThat(find(JobFilter.newBuilder().addStates(SCHEDULED).addStates(SUCCEEDED)))
        .containsExactly(a, c);
    assertThat(find(inQueue().setTask("other"))).containsExactly(b);
    assertThat(find(inQueue().setName("n"))).containsExactly(a);
    assertThat(find(inQueue().setKey("k").addStates(READY))).containsExactly(b);
    assertThat(find(JobFilter.newBuilder().addTags("x"))).containsExactly(a, b);
    assertThat(find(inQueue().addTags("y").addTags("x"))).containsExactly(a);
    assertThat(find(JobFilter.newBuilder().setEnqueuedSince(now()))).containsExactly(b, c);
    assertThat(find(JobFilter.newBuilder().setEnqueuedUntil(now()))).containsExactly(a);
  }

  @Test
  void celSeesTheJobAndItsArguments() {
    String failed =
        finish(async(job().setArgs(json("{\"width\":100,\"to\":[\"ann\"]}"))), fail("disk full"));
    String small =
        async(
            job()
                .setArgs(json("{\"width\":1.5}"))
                .setPriority(1)
                .addTags("t")
                .putMetadata("m", "1"));
    String binary = async(delayed(60).setArgs(bytes(4)));

    assertThat(where("args.width > 64 && job.attempts > 0")).containsExactly(failed);
    assertThat(where("args.width < 64")).containsExactly(small);
    assertThat(where("args.width == 100")).containsExactly(failed);
    assertThat(where("args.to.exists(name, name.startsWith('a'))")).containsExactly(failed);
    assertThat(where("args == null")).containsExactly(binary);
    assertThat(
            where(
                "job.state == 'failed' && job.error.contains('disk') && job.runs == 1 && job.losses == 0"))
        .containsExactly(failed);
    assertThat(where("'t' in job.tags && job.metadata.m == '1' && job.priority == 1"))
        .containsExactly(small);
    assertThat(where("job.due_time > now + duration('30s') && job.enqueue_time == now"))
        .containsExactly(binary);
    assertThat(where("job.finish_time != null && job.start_time <= now")).containsExactly(failed);
    assertThat(
            where(
                "job.id == '"
                    + small
                    + "' && job.queue == 'q' && job.task == 'task' && job.name + job.key == ''"))
        .containsExactly(small);
    assertThat(where("args.missing == 1")).isEmpty();
  }

  @Test
  void oneStateComesInItsOwnOrder() {
    List<String> done = async(copies(2, job()));
    cancel(done.get(1));
    advance(ofSeconds(1));
    cancel(done.get(0));
    List<String> ready =
        async(request(job("z"), job().setPriority(9), job(), job(), job().setPriority(0)));

    assertThat(paged(inQueue().addStates(CANCELLED), false))
        .containsExactly(done.get(1), done.get(0));
    assertThat(paged(inQueue().addStates(READY), false))
        .containsExactly(ready.get(4), ready.get(2), ready.get(3), ready.get(1));
    assertThat(paged(inQueue().addStates(READY), true))
        .containsExactly(ready.get(1), ready.get(3), ready.get(2), ready.get(4));
    assertThat(paged(JobFilter.newBuilder().addStates(READY), false))
        .containsExactlyInAnyOrderElementsOf(ready);
    assertThat(paged(JobFilter.newBuilder(), true))
        .startsWith(ready.get(4))
        .endsWith(done.get(0))
        .hasSize(7);
  }

  @Test
  void pagesAreBoundedAndMissNothing() {
    List<String> ids = async(copies(1_200, job()));
    String rare = async(job().setArgs(json("7")));
    var request = FilterJobsRequest.newBuilder().setFilter(inQueue());

    assertThat(admin().filterJobs(request.build()).getJobsCount()).isEqualTo(100);
    assertThat(admin().filterJobs(request.setPageSize(5_000).build()).getJobsCount())
        .isBetween(101, 1_000);
    assertThat(find(inQueue())).startsWith(ids.toArray(String[]::new)).hasSize(1_201);
    assertThat(where("args == 7")).containsExactly(rare);
  }

  @Test
  void aQueuesJobsAreFoundAmongManyOfAnother() {
    String own = async(job());
    List<String> others = async(copies(300, job().setQueue("other")));
    String movedIn = others.get(150);

    move(movedIn, QUEUE);

    assertThat(paged(inQueue(), false)).containsExactly(own, movedIn);
    assertThat(paged(inQueue(), true)).containsExactly(movedIn, own);
  }

  @Test
  void aPageTokenSurvivesTheDeletionOfItsJobs() {
    List<String> ids = async(copies(4, job()));
    var request = FilterJobsRequest.newBuilder().setFilter(inQueue()).setPageSize(2);
    FilterJobsResponse first = admin().filterJobs(request.build());

    first.getJobsList().forEach(job -> delete(job.getId()));

    assertThat(
            admin()
                .filterJobs(request.setPageToken(first.getNextPageToken()).build())
                .getJobsList())
        .map(Job::getId)
        .isEqualTo(ids.subList(2, 4));
  }

  @Test
  void payloadsComeOnlyOnRequest() {
    finish(async(job().setArgs(json("1"))), ack("2"));
    var request = FilterJobsRequest.newBuilder().setFilter(inQueue().setWhere("args == 1"));

    assertThat(filter(request).get(0)).returns(false, Job::hasArgs).returns(false, Job::hasResult);
    assertThat(filter(request.setIncludeArgs(true).setIncludeResult(true)).get(0))
        .returns(json("1"), Job::getArgs)
        .returns(json("2"), Job::getResult);
  }

  @Test
  void badFiltersAreRefused() {
    start(settings());

    assertRefused(ERROR_REASON_INVALID, () -> where("args.width >"));
    assertRefused(ERROR_REASON_INVALID, () -> where("nothing == 1"), "nothing");
    assertRefused(ERROR_REASON_INVALID, () -> where("1 + 1"));
    assertThat(where("true" + " ".repeat(4 * KIB - 4))).isEmpty();
    assertRefused(ERROR_REASON_LIMIT_EXCEEDED, () -> where("true" + " ".repeat(4 * KIB - 3)));
    for (String token : List.of("nonsense", "!", "AAAA")) {
      assertRefused(
          ERROR_REASON_INVALID,
          () -> admin().filterJobs(FilterJobsRequest.newBuilder().setPageToken(token).build()),
          "token");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
   job.state == "FAILED"                          | did you mean 'failed'?
   job.state in ["ready", "canceled"]             | did you mean 'cancelled'?
   job.state.startsWith("READ")                   | no state
          job.eror == ""                                 | 'job.eror'
   job.task == "" && job.atempts > 1              | did you mean 'job.attempts'?
   job.enqueue_time < now - duration("1d")        | "24h"
   job.enqueue_time > timestamp("2020-01-01")     | 2030-01-31T09:00:00Z
   job.finish_time > "2020-01-01T00:00:00Z"       | overload
   job.due_time.getHours("Europe/Brlin") > 8      | Brlin
   job.task.matches("(a")                         | missing closing )
   """)
  void anExpressionThatCouldNeverMatchIsRefusedWithTheRemedy(String expression, String remedy) {
    start(settings());

    assertRefused(ERROR_REASON_INVALID, () -> where(expression), remedy);
  }

  @Test
  void anExpressionThatWouldTakeTooMuchIsRefused() {
    String bomb = "((a{1000}){1000}){1000}";
    String id =
        async(
            job()
                .setArgs(
                    json(
                        "{\"bomb\": \""
                            + bomb
                            + "\", \"many\": ["
                            + "0,".repeat(20_000)
                            + "1], \"some\": ["
                            + "0,".repeat(5_000)
                            + "1]}")));

    assertRefused(
        ERROR_REASON_LIMIT_EXCEEDED, () -> where("job.task.matches('" + bomb + "')"), "too large");
    assertRefused(
        ERROR_REASON_LIMIT_EXCEEDED, () -> where("matches(job.task, args.bomb)"), id, "too large");
    assertRefused(
        ERROR_REASON_LIMIT_EXCEEDED, () -> where("args.many.exists(n, n == 1)"), id, "10000 steps");
    assertRefused(
        ERROR_REASON_LIMIT_EXCEEDED,
        () -> where("[job.task]" + ".map(s, s + s + s + s)".repeat(15) + " == []"),
        id,
        "16 MiB");
    assertThat(
            where("job.task.matches('^[a-z{(]{1,1000}(x{2}){0,9}$') && [1, 2].all(n, n + 1 > 1)"))
        .containsExactly(id);
    assertThat(where("size(args.some.map(n, n)) == 5001")).containsExactly(id);
  }

  private List<String> where(String expression) {
    return find(inQueue().setWhere(expression));
  }

  private List<String> paged(JobFilter.Builder filter, boolean reverse) {
    return filter(
            FilterJobsRequest.newBuilder().setFilter(filter).setReverse(reverse).setPageSize(1))
        .stream()
        .map(Job::getId)
        .toList();
  }
}
