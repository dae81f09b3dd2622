package dev.casaba.it.faults;

import static dev.casaba.support.Waits.result;
import static dev.casaba.v1.JobState.JOB_STATE_SCHEDULED;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.JobQueue;
import dev.casaba.client.Outcome;
import dev.casaba.it.harness.Server;
import dev.casaba.support.Tools;
import dev.casaba.v1.Schedule;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Servers that share a database disagree about the time. */
@Tag("chaos")
class ClockIT extends FaultTest {
  @Test
  void serversHoursApartAndInOtherZonesShiftNoDelayLeaseOrTick() throws Exception {
    List<String> store = Store.POSTGRES.fresh(directory);
    Server fast = serve(skewed("+3h", "Australia/Lord_Howe"), store, "--lease", "5s");
    Server slow = serve(skewed("-3h", "America/New_York"), store, "--lease", "5s");
    JobQueue ahead = queueAt(fast.address());
    JobQueue behind = queueAt(slow.address());
    var held = new HeldJob();
    work(behind, held.worker("first"), 1);
    Job<String> running = ahead.async(ECHO, "second");
    held.awaitRuns(1);
    work(ahead, ECHOES, 1);

    Job<String> inAnHour = behind.async(ECHO, "", JobOptions.none().delay(ofHours(1)));
    Job<String> inASecond = ahead.async(ECHO, "", JobOptions.none().delay(ofSeconds(1)));
    var daily = ECHO.job("").in("daily");
    Schedule setAhead = ahead.casaba().admin().setSchedule("a", "30 2 1 1 *", daily);
    Schedule setBehind = behind.casaba().admin().setSchedule("b", "30 2 1 1 *", daily);
    assertThat(running.yield(ofSeconds(15))).isInstanceOf(Outcome.Pending.class);
    held.letGo();

    assertThat(result(running)).isEqualTo("first");
    result(inASecond);
    assertThat(inAnHour.get().getState()).isEqualTo(JOB_STATE_SCHEDULED);
    assertThat(setAhead.getNextTime()).isEqualTo(setBehind.getNextTime());
    assertThat(ahead.casaba().admin().servers()).hasSize(2);
  }

  private static List<String> skewed(String offset, String zone) {
    return List.of(
        "env",
        "TZ=" + zone,
        "FAKETIME_FORCE_MONOTONIC_FIX=0",
        Tools.orSkip("faketime"),
        "-m",
        "--exclude-monotonic",
        "-f",
        offset);
  }
}
