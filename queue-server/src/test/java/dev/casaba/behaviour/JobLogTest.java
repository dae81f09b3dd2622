package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.seconds;
import static dev.casaba.behaviour.Messages.settings;
import static dev.casaba.behaviour.Refusals.assertBadArgument;
import static dev.casaba.behaviour.Refusals.assertRefused;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.behaviour.Verdicts.release;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_JOB_NOT_FOUND;
import static dev.casaba.v1.LogLevel.LOG_LEVEL_ERROR;
import static dev.casaba.v1.LogLevel.LOG_LEVEL_INFO;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.casaba.model.Ids;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.LogLine;
import dev.casaba.v1.LogReport;
import dev.casaba.v1.ReadLogResponse;
import dev.casaba.v1.Retention;
import dev.casaba.v1.WorkRequest;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JobLogTest extends Behaviour {
  @Test
  void linesKeepTheirRunAndOrderAndCanBeFollowed() {
    String id = async(job());
    var worker = worker(1);
    Delivery first = worker.take(id);
    assertThat(get(id).getHasLog()).isFalse();
    worker.log(first, "one", "NUL \0\nand ☃");
    ReadLogResponse start = log(id, 0);
    assertThat(start.getFinished()).isFalse();
    assertThat(start.getLinesList())
        .extracting(LogLine::getText)
        .containsExactly("one", "NUL \0\nand ☃");
    assertThat(start.getLines(0))
        .returns(now(), LogLine::getTime)
        .returns(LOG_LEVEL_INFO, LogLine::getLevel);

    worker.answer(first, release());
    Delivery second = worker.take(id);
    worker.log(first, "under a stale token");
    var last = LogReport.newBuilder().setToken(second.getToken()).setSkippedBytes(-1);
    last.addLinesBuilder()
        .setText("x".repeat(20_000))
        .setLevel(LOG_LEVEL_ERROR)
        .getTimeBuilder()
        .setSeconds(-1);
    worker.send(
        WorkRequest.newBuilder().addLogs(last).addResults(ack().setToken(second.getToken())));
    restartIfTheStoreLasts();

    ReadLogResponse rest = log(id, start.getNextPosition());
    assertThat(rest.getFinished()).isTrue();
    assertThat(rest.getLinesList())
        .extracting(LogLine::getRun, LogLine::getLevel, line -> line.getText().length())
        .containsExactly(tuple(2, LOG_LEVEL_ERROR, 16_384));
    assertRefused(ERROR_REASON_JOB_NOT_FOUND, () -> log("nothing", 0));
    assertBadArgument(() -> log(id, -1), "position");
  }

  @Test
  void aLongLogKeepsItsStartAndItsEndAroundOneMarker() {
    String id = async(job());
    var worker = worker(1);
    Delivery delivery = worker.take(id);
    for (int from = 0; from < 3_000; from += 300) {
      worker.log(
          delivery,
          IntStream.range(from, from + 300)
              .mapToObj(line -> "%-968d".formatted(line))
              .toArray(String[]::new));
    }

    List<LogLine> lines = log(id, 0).getLinesList();
    assertThat(lines.get(0).getText()).startsWith("0 ");
    assertThat(lines.get(lines.size() - 1).getText()).startsWith("2999 ");
    int kept = lines.size() - 1;
    assertThat(kept * 1_000).isBetween(950_000, 1 << 20);
    assertThat(lines)
        .filteredOn(line -> line.getSkippedBytes() > 0)
        .extracting(LogLine::getSkippedBytes)
        .containsExactly((3_000L - kept) * 1_000);
  }

  @Test
  void aLogGoesWhenItsJobIsDeletedOrPruned() {
    start(settings().setSucceededRetention(Retention.newBuilder().setMaxAge(seconds(60))));
    List<String> ids = async(copies(2, job()));
    var worker = worker(2);
    for (Delivery delivery : worker.take(2)) {
      worker.log(delivery, "a line");
      worker.answer(delivery, ack());
    }

    delete(ids.get(0));
    assertThat(Ids.format(read(tables -> tables.logs().firstJob()))).isEqualTo(ids.get(1));
    advance(ofSeconds(61));
    assertThat(Ids.format(read(tables -> tables.logs().firstJob()))).isEmpty();
  }
}
