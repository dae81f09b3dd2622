package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.KIB;
import static dev.casaba.behaviour.Messages.READY;
import static dev.casaba.behaviour.Messages.after;
import static dev.casaba.behaviour.Messages.attempts;
import static dev.casaba.behaviour.Messages.bytes;
import static dev.casaba.behaviour.Messages.hello;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.json;
import static dev.casaba.behaviour.Messages.request;
import static dev.casaba.behaviour.Messages.seconds;
import static dev.casaba.behaviour.Messages.settings;
import static dev.casaba.behaviour.Messages.span;
import static dev.casaba.behaviour.StepRequests.awaitJobs;
import static dev.casaba.behaviour.StepRequests.awaitSignal;
import static dev.casaba.behaviour.StepRequests.checkpoint;
import static dev.casaba.behaviour.StepRequests.parkFor;
import static dev.casaba.behaviour.StepRequests.parkForJobs;
import static dev.casaba.behaviour.StepRequests.sleep;
import static dev.casaba.behaviour.StepRequests.spawn;
import static dev.casaba.behaviour.StepRequests.value;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.behaviour.Verdicts.callOff;
import static dev.casaba.behaviour.Verdicts.fail;
import static dev.casaba.behaviour.Verdicts.giveUp;
import static dev.casaba.behaviour.Verdicts.moveTo;
import static dev.casaba.behaviour.Verdicts.release;
import static dev.casaba.behaviour.Verdicts.snooze;
import static dev.casaba.behaviour.Verdicts.unknownTask;
import static dev.casaba.support.Waits.eventually;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.support.ManualClock;
import dev.casaba.v1.AsyncRequest;
import dev.casaba.v1.AsyncResponse;
import dev.casaba.v1.Backoff;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.Dispatcher;
import dev.casaba.v1.Failure;
import dev.casaba.v1.GroupSpec;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.JobSelection;
import dev.casaba.v1.JobSpec;
import dev.casaba.v1.OnConflict;
import dev.casaba.v1.Rate;
import dev.casaba.v1.ReplaceField;
import dev.casaba.v1.Result;
import dev.casaba.v1.Retention;
import dev.casaba.v1.RetryJobsRequest;
import dev.casaba.v1.Schedule;
import dev.casaba.v1.SlotReport;
import dev.casaba.v1.Uniqueness;
import dev.casaba.v1.WorkRequest;
import dev.casaba.v1.WorkerSelection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Fills a store with one of everything, for a {@link DataSet}. Each job has a task of its own, by
 * which {@link DataSetTest} finds it in every format: so add specimens, and do not alter them.
 */
final class Specimens extends Node {
  /** Past the size up to which arguments are read with their job. */
  private static final int LARGE = 5 * KIB;

  final Map<String, String> ids = new TreeMap<>();
  final Map<String, String> handles = new TreeMap<>();

  Specimens() {
    super(new ManualClock());
  }

  /** Its second job finds the name taken by the first. */
  static AsyncRequest.Builder repeatable() {
    JobSpec.Builder job = job("requests").setTask("requested").setName("once");
    return request(job.putMetadata("b", "2").putMetadata("a", "1"), job).setRequestId("request");
  }

  static JobSpec.Builder withDerivedName(String args) {
    return job("names")
        .setTask("derived-name")
        .setArgs(json(args))
        .setUnique(Uniqueness.newBuilder().addArgKeys("user"));
  }

  void make() {
    // These move the clock, which would disturb the rest.
    names();
    slowFailures();
    schedules();

    queues();
    endedJobs();
    waitingJobs();
    workflows();
    retriedInBulk();
    groups();
    forOperators();
    steps();
    ids.put("requested", async(repeatable()).get(0));
    runningJobs();
    sweep();
  }

  String add(String task, JobSpec.Builder job) {
    String id = async(job.setTask(task));
    ids.put(task, id);
    return id;
  }

  private String run(String task, JobSpec.Builder job, Result.Builder verdict) {
    return finish(add(task, job), verdict);
  }

  private void names() {
    var period = Uniqueness.newBuilder().setPeriod(span(ofDays(1)));
    start("pruning", settings().setSucceededRetention(retention(60, 0)));
    run("pruned", job("pruning").setName("daily").setUnique(period), ack());
    run("ended-in-period", job("names").setName("daily").setUnique(period), ack());
    add("named", job("names").setName("naïve ☃"));
    add("derived-name", withDerivedName("{\"user\": 7, \"page\": 1}"));
  }

  private void slowFailures() {
    String unknown = run("never-known", job("slow"), unknownTask());
    advance(ofHours(1));
    finish(unknown, unknownTask());

    start("slow", settings().setMaxLosses(1));
    var worker = worker("slow", 1);
    Delivery late = worker.take(add("timed-out", job("slow").setTimeout(seconds(1))));
    advance(ofSeconds(2));
    worker.answer(late, release());
    worker.take(add("lost", job("slow")));
    lose(worker);
  }

  private void schedules() {
    schedule(
        Schedule.newBuilder()
            .setName("minutely")
            .setExpression("* * * * *")
            .setForbidOverlap(true)
            .setJob(job("cron").setTask("tick").setArgs(bytes(4))));
    var unique =
        Uniqueness.newBuilder()
            .addArgKeys("report")
            .setPeriod(seconds(3600))
            .setPeriodFromDueTime(true)
            .addStates(READY)
            .setOnConflict(OnConflict.ON_CONFLICT_REPLACE)
            .addReplace(ReplaceField.REPLACE_FIELD_PRIORITY);
    schedule(
        Schedule.newBuilder()
            .setName("nightly")
            .setExpression("30 2 * * *")
            .setZone("Europe/Lisbon")
            .setSkipMissed(true)
            .setJob(withOptions("reports").setArgs(json("{\"report\": 1}")).setUnique(unique)));
    advance(ofMinutes(1));
    advance(ofMinutes(1));
  }

  private void queues() {
    start(
        "everything",
        settings()
            .setMaxAttempts(4)
            .setBackoff(Backoff.newBuilder().setBase(seconds(2)).setCap(seconds(90)).setJitter(0.5))
            .setDeadLetterQueue("dead")
            .setMaxLosses(2)
            .setDispatcher(Dispatcher.DISPATCHER_LEAST_RECENTLY_USED)
            .setTimeout(seconds(300))
            .setSucceededRetention(retention(7_000, 10))
            .setFailedRetention(retention(8_000, 20))
            .setCancelledRetention(retention(9_000, 30))
            .setMaxRunning(6)
            .setRate(Rate.newBuilder().setStarts(1).setPeriod(seconds(600)))
            .setMaxRunningPerKey(2)
            .setMaxBacklog(1_000)
            .putValues("motto", "it's \"ripe\""));
    run("dead-lettered", job("everything"), giveUp());
    add("rate-limited", job("everything").setKey("tenant"));

    start(
        "first-try",
        settings()
            .setMoveToQueue("second-try")
            .setDispatcher(Dispatcher.DISPATCHER_MOST_RECENTLY_USED));
    run("moved-on-failure", job("first-try"), fail("not here"));
    move(add("moved-by-hand", job("first-try")), "second-try");

    add("suspended", job("suspended"));
    suspend("suspended");
    add("stopped", job("stopped"));
    stop("stopped");
  }

  private void endedJobs() {
    var failure = Failure.newBuilder().setMessage("NUL \0 and ☃").setDetail("at a\nat b");
    run("json", job("ended").setArgs(json("{\"b\":  1.0, \"a\": \"é\"}")), ack("[1,  \"☃\"]"));
    run("binary", job("ended").setArgs(bytes(16)), ack(bytes(17)));
    run("large-result", job("ended"), ack(json('"' + "r".repeat(LARGE) + '"')));
    run("failed", job("ended"), Result.newBuilder().setFail(failure));
    run("bad-result", job("ended"), Result.newBuilder().setBadResult(failure));
    run("stranded", job("ended"), moveTo("stopped"));
    run("called-off", job("ended"), callOff());
    cancel(add("cancelled", job("ended")));
    run("stateless", job("ended").setStateless(true), ack("1"));
    harvest(run("harvested", job("ended"), ack("2")), "harvest");
    finish(retry(run("revived", job("ended"), fail("at first"))).getId(), ack("3"));
  }

  private void waitingJobs() {
    start("later", attempts(3));
    run("retrying", job("later"), fail("once"));
    run("snoozed", job("later"), snooze(20));
    run("unknown", job("later"), unknownTask());
    add("delayed", job("later").setDelay(seconds(30)));
    add("dated", job("later").setDueTime(fromNow(ofSeconds(40))));

    add("last", job("ready").setPriority(9).setMaxAttempts(0));
    add("plain", job("ready"));
    add("large", job("ready").setArgs(bytes(LARGE)));
    add("options", withOptions("ready"));
  }

  private void workflows() {
    String done = run("parent-done", job("flow").setLabel("fetch"), ack("42"));
    String doomed = add("parent-failed", job("flow"));
    add("orphan", after(doomed).setQueue("flow"));
    finish(doomed, giveUp());
    String open = add("parent-open", job("flow"));
    add("child", after(done, doomed, open).setQueue("flow").setRunRegardless(true));
  }

  /** The dependant has the lower id, so the verb takes its dependency ahead of its turn. */
  private void retriedInBulk() {
    JobSpec.Builder deploy = job("bulk").setTask("bulk-dependant");
    deploy.addDependsOnBuilder().setLabel("build");
    List<String> made =
        async(request(deploy, job("bulk").setTask("bulk-dependency").setLabel("build")));
    ids.put("bulk-dependant", made.get(0));
    ids.put("bulk-dependency", made.get(1));
    cancel(made.get(1));
    var selection = JobSelection.newBuilder().setFilter(JobFilter.newBuilder().setQueue("bulk"));
    admin().retryJobs(RetryJobsRequest.newBuilder().setSelection(selection).build());
  }

  private void groups() {
    finish(group("finished", true, "sole-member").getJobs(0).getId(), ack());
    finish(ids.get("callback-of-finished"), ack());
    group("sealed", true, "member-done", "member-failed", "member-cancelled", "member-open");
    finish(ids.get("member-done"), ack());
    finish(ids.get("member-failed"), giveUp());
    cancel(ids.get("member-cancelled"));
    handles.put("unsealed group", group("unsealed", false).getGroupId());
  }

  private AsyncResponse group(String title, boolean seal, String... members) {
    var callback = job("groups").setTask("callback-of-" + title);
    var request =
        request()
            .setGroup(GroupSpec.newBuilder().setTitle(title).setSeal(seal).setCallback(callback));
    for (String member : members) {
      request.addJobs(job("groups").setTask(member));
    }
    AsyncResponse made = submit(request);
    for (int i = 0; i < members.length; i++) {
      ids.put(members[i], made.getJobs(i).getId());
    }
    ids.put(callback.getTask(), made.getCallbackJobId());
    return made;
  }

  private void runningJobs() {
    start("ordered", settings().setOrdered(true).setBlockKeyOnFailure(true));
    run("key-blocker", job("ordered").setKey("a"), giveUp());
    add("behind-blocker", job("ordered").setKey("a"));

    var hello = hello().setQueue("ordered").setHost("host").setName("resumes");
    var first = worker(hello, 0);
    first.cut();
    var worker = worker(hello.setSessionId(first.welcome.getSessionId()), 2);
    Delivery running = worker.take(add("running", withOptions("ordered")));
    Delivery revoked = worker.take(add("revoked", job("ordered")));
    add("behind-running", withOptions("ordered"));
    worker.progress(running, 0.5, "half way");
    forceCancel(revoked.getJobId());
    handles.put("session", worker.welcome.getSessionId());
    handles.put("running", running.getToken());
    handles.put("revoked", revoked.getToken());

    var gone = worker(hello().setQueue("abandoned").setHost("host"), 1);
    gone.take(add("abandoned", job("abandoned")));
    gone.cut();
  }

  private void forOperators() {
    String logged = add("logged", job("operators"));
    var worker = worker(hello().setQueue("operators").setHost("gone").setName("logs"), 1);
    Delivery delivery = worker.take(logged);
    worker.log(delivery, "NUL \0 and ☃");
    worker.answer(delivery, ack());
    worker.leave();
    add("expiring", job("operators").setExpireAfter(seconds(3600)));
    add("expired", job("operators").setExpireTime(now()));
    schedule(
        Schedule.newBuilder()
            .setName("paused")
            .setExpression("@daily")
            .setJob(job("operators").setExpireAfter(seconds(60))));
    pause("paused");
    var drained = worker(hello().setQueue("drained"), 0);
    drain(WorkerSelection.newBuilder().setQueue("drained"));
    drained.post(
        WorkRequest.newBuilder().setSlots(SlotReport.newBuilder().setTotal(1).setFinishing(1)));
    eventually(() -> assertThat(drained.listed().getSlots()).isOne());
  }

  private void steps() {
    var worker = worker("steps", 1);
    Delivery sleeper = worker.take(add("sleeping", job("steps")));
    record(sleeper, value("small ☃", "1"));
    record(sleeper, value("large", bytes(LARGE)));
    record(sleeper, checkpoint("2"));
    signal(sleeper.getJobId(), "early", json("3"));
    worker.answer(sleeper, parkFor(record(sleeper, sleep("nap", 50))));

    Delivery waiter = worker.take(add("awaiting-signal", job("steps")));
    worker.answer(waiter, parkFor(record(waiter, awaitSignal("go", 3_600))));

    Delivery parent = worker.take(add("awaiting-jobs", job("steps")));
    var awaited = new ArrayList<>(List.of(add("awaited", job("spawned"))));
    for (String task : List.of("spawned-open", "spawned-done", "spawned-failed")) {
      ids.put(task, record(parent, spawn(task, job("spawned").setTask(task))).getChildJobId());
      awaited.add(ids.get(task));
    }
    ask(parent, awaitJobs(awaited));
    worker.answer(parent, parkForJobs());
    worker.leave();
    var children = worker("spawned", 4);
    List<Delivery> taken = children.take(4);
    children.answer(taken.get(2), ack("4"));
    children.answer(taken.get(3), giveUp());
    children.leave();
    delete(ids.get("spawned-done"));
    delete(ids.get("spawned-failed"));
  }

  private static JobSpec.Builder withOptions(String queue) {
    return job(queue)
        .setPriority(0)
        .setKey("k")
        .addTags("red")
        .addTags("ripe")
        .putMetadata("owner", "Zoë")
        .setMaxAttempts(7)
        .setTimeout(seconds(900));
  }

  private static Retention.Builder retention(long seconds, int count) {
    return Retention.newBuilder().setMaxAge(seconds(seconds)).setMaxCount(count);
  }
}
