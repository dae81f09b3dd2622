package dev.casaba.engine.workers;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.casaba.engine.batch.Batch;
import dev.casaba.engine.batch.Command;
import dev.casaba.engine.batch.Done;
import dev.casaba.engine.batch.Needs;
import dev.casaba.engine.batch.Policy;
import dev.casaba.engine.loop.CommitLoop;
import dev.casaba.engine.loop.Futures;
import dev.casaba.model.Caller;
import dev.casaba.model.Ids;
import dev.casaba.model.Job;
import dev.casaba.model.JobError;
import dev.casaba.model.JobState;
import dev.casaba.model.Lifecycle;
import dev.casaba.model.News;
import dev.casaba.model.Permit;
import dev.casaba.model.Queue;
import dev.casaba.model.Refusal;
import dev.casaba.model.Revocation;
import dev.casaba.model.Token;
import dev.casaba.model.Transition;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The workers whose streams end at this server. */
public final class Workers {
  final long server;
  final Secrets secrets = new Secrets();

  /** Queues in which a claim may find something. */
  final Set<String> wanted = new LinkedHashSet<>();

  private final CommitLoop loop;
  private final Policy policy;
  private final LongPredicate isAwaited;
  private final BooleanSupplier hasNoCompany;
  private final Head.Budget headBudget;
  private final Set<WorkerLink> opening = new LinkedHashSet<>();

  // Other threads read these two.
  private final Map<Long, WorkerLink> bySession = new ConcurrentHashMap<>();
  private final Map<String, Crew> crews = new ConcurrentHashMap<>();

  private boolean closed;

  /**
   * Starts with none.
   *
   * @param isAwaited whether a yield on this server waits for a job
   * @param hasNoCompany whether there seems to be no other server; only speed depends on it
   */
  public Workers(
      CommitLoop loop,
      Policy policy,
      long server,
      LongPredicate isAwaited,
      BooleanSupplier hasNoCompany) {
    this.hasNoCompany = hasNoCompany;
    this.headBudget = new Head.Budget(hasNoCompany);
    this.isAwaited = isAwaited;
    this.loop = loop;
    this.policy = policy;
    this.server = server;
  }

  /** Opens or resumes the session of a new stream. */
  public WorkerLink connect(Caller caller, Hello hello, WorkerStream stream) {
    caller.requireAccess(hello.queue());
    var link = new WorkerLink(this, loop, hello, stream);
    Command<Done> open = Command.of(batch -> open(batch, link));
    Consumer<Needs> lock =
        hello.session().equals(Token.NONE)
            ? needs -> needs.queue(hello.queue())
            : needs -> needs.wholeQueue(hello.queue());
    loop.execute(
        () -> {
          if (closed) {
            link.drop(Refusal.shuttingDown());
            return;
          }
          opening.add(link);
          Futures.then(
              loop.submit(open.needing(lock), CommitLoop.JOB_WEIGHT, link), done -> {}, link::drop);
        });
    return link;
  }

  private void open(Batch batch, WorkerLink link) {
    // A slow server gathers hellos that their workers gave up on, and must not get slower for them.
    if (link.isAbandoned()) {
      throw replaced();
    }
    Sessions.Opened opened = new Sessions(batch).open(link.hello, server, secrets.next());
    long id = opened.session().id();
    // At once, so that this batch claims nothing for a stream that it fences.
    Stream.concat(Stream.ofNullable(bySession.get(id)), opening.stream())
        .filter(
            old ->
                old != link
                    && old.speaksFor(id)
                    && old.session().epoch() < opened.session().epoch())
        .toList()
        .forEach(old -> old.drop(replaced()));
    link.speakFor(opened);
  }

  /**
   * Welcomes the workers whose sessions the batch opened, in time for them to hear the rest of its
   * news.
   */
  void admitOpenedIn(Batch batch) {
    for (WorkerLink link : opening.stream().filter(each -> each.wasOpenedIn(batch)).toList()) {
      opening.remove(link);
      link.open(policy);
      bySession.put(link.session().id(), link);
      crews.computeIfAbsent(link.hello.queue(), first -> new Crew(headBudget)).links.add(link);
      link.catchUp();
    }
  }

  void forget(WorkerLink link) {
    if (!opening.remove(link) && link.hasSession() && bySession.remove(link.session().id(), link)) {
      Crew crew = crewOf(link.hello.queue());
      crew.remove(link);
      if (crew.links.isEmpty()) {
        crew.head.forget();
        crews.remove(link.hello.queue());
      }
    }
  }

  static Refusal replaced() {
    return new Refusal(
        Refusal.Reason.STREAM_REPLACED,
        "this stream no longer speaks for the worker's session; reconnect");
  }

  Crew crewOf(String queue) {
    return requireNonNull(crews.get(queue));
  }

  boolean hasRoomIn(String queue) {
    Crew crew = crews.get(queue);
    return crew != null && crew.hasRoom();
  }

  void want(String queue) {
    Crew crew = crews.get(queue);
    if (crew != null && !crew.head.isDrained() && crew.hasRoom()) {
      wanted.add(queue);
    }
  }

  /** Fails a ready job that cannot be delivered, in the next commit, so that its queue goes on. */
  void failDamaged(Job seen, Refusal damage) {
    var fail =
        Command.of(
            batch -> {
              Job job = batch.jobs().find(seen.id());
              if (job != null && job.revision() == seen.revision()) {
                var cause =
                    JobError.of(JobError.Kind.REFUSED, damage.getMessage(), job, batch.now());
                batch.put(
                    Lifecycle.fail(job, cause, batch.queues().settings(job.queue()), batch.now()));
                batch.stirredQueues().add(job.queue());
              }
            });
    Futures.forget(loop.step(fail.needing(needs -> needs.job(seen))));
  }

  /**
   * The jobs of one worker's deliveries as last committed here, as far as they are at hand. On the
   * loop's thread.
   */
  public List<Job> copiesOf(String queue, List<Token> tokens) {
    Crew crew = tokens.isEmpty() ? null : crews.get(queue);
    return crew == null
        ? List.of()
        : crew.links.stream()
            .filter(link -> link.holdings.has(tokens.get(0)))
            .limit(1)
            .flatMap(link -> tokens.stream().map(link.holdings::copyOf).filter(Objects::nonNull))
            .toList();
  }

  /** Null if the queue has no worker here. */
  @Nullable Head headOf(String queue) {
    Crew crew = crews.get(queue);
    return crew == null ? null : crew.head;
  }

  /** Whether the end of a job would let no other start, and wake no yield. */
  boolean endsUnnoticed(Job job) {
    return crewOf(job.queue()).head.isDrained()
        && job.permit() == Permit.NONE
        && job.spec().group() == Ids.NONE
        && !job.notes().hasDependants()
        && !job.notes().mayBeAwaited()
        && !isAwaited.test(job.id())
        && hasNoCompany.getAsBoolean();
  }

  /** The queues that have a worker here. */
  public List<String> queues() {
    return List.copyOf(crews.keySet());
  }

  /** Looks for jobs in every queue that is not known to be empty. */
  public void lookAgain() {
    loop.execute(() -> crews.keySet().forEach(this::want));
  }

  /**
   * Looks for jobs in the queues, as when another server or a poll has seen some.
   *
   * @param afresh whether to read even a queue in which ready jobs are known
   */
  public void look(Collection<String> queues, boolean afresh) {
    loop.execute(
        () -> {
          for (String queue : queues) {
            Head head = headOf(queue);
            if (head != null && (afresh || head.copies().isEmpty())) {
              head.forget();
            }
            want(queue);
          }
        });
  }

  /** Keeps the copies of ready and running jobs as fresh as this server's commits. */
  void follow(Batch batch) {
    for (Transition change : batch.transitions()) {
      Job before = change.before();
      Head left =
          before != null && before.state() == JobState.READY ? headOf(before.queue()) : null;
      if (before != null && left != null) {
        left.remove(before);
      }
      Job after = change.after();
      Head joined = after != null && after.state() == JobState.READY ? headOf(after.queue()) : null;
      // Most are claimed later in the same batch, and are not worth a place.
      if (after != null && joined != null && !batch.jobs().hasChangedSince(after)) {
        joined.add(after);
      }
      WorkerLink link =
          before == null || before.state() != JobState.RUNNING
              ? null
              : bySession.get(before.worker());
      if (before != null && link != null) {
        link.holdings.follow(before, after);
      }
    }
  }

  /** Whether a running job's result could be on its way to this server. On the loop's thread. */
  public boolean mayStillAnswer(Job job) {
    WorkerLink link = bySession.get(job.worker());
    return link == null || link.mayStillAnswer(job);
  }

  /** Passes on what concerns this server's workers. On the loop's thread. */
  public void hear(News news, boolean isOwn) {
    news.revocations().stream()
        .collect(Collectors.groupingBy(Revocation::worker))
        .forEach((worker, revocations) -> tell(worker, link -> link.revoke(revocations)));
    news.instructions()
        .forEach(instruction -> tell(instruction.worker(), link -> link.instruct(instruction)));
    for (News.QueueEvent event : news.queueEvents()) {
      if (isOwn) {
        tellOf(event.name(), event.queue());
      } else if (crews.containsKey(event.name())) {
        readAndTellOf(event.name());
      }
    }
  }

  /** Another server's news can come after a later change, so it is only a reason to look. */
  private void readAndTellOf(String name) {
    Command<Batch> read = batch -> batch;
    Futures.then(
        loop.step(read.needing(needs -> needs.queue(name))),
        batch -> tellOf(name, batch.queues().find(name)),
        outage -> {});
  }

  private void tellOf(String name, @Nullable Queue queue) {
    Crew crew = crews.get(name);
    if (crew != null) {
      crew.links.forEach(
          link -> link.onQueueChange(requireNonNullElse(queue, Queue.create(name, Instant.EPOCH))));
    }
  }

  private void tell(long worker, Consumer<WorkerLink> message) {
    WorkerLink link = bySession.get(worker);
    if (link != null) {
      message.accept(link);
    }
  }

  /**
   * Sends heartbeats, and cuts off the workers that have been silent for a lease. The heartbeats do
   * not wait for a slow commit, which would set every worker reconnecting. They stop once one has
   * taken a lease, so that workers do leave a server that is stuck.
   */
  public void pulse() {
    if (loop.busyFor().compareTo(policy.lease()) < 0) {
      bySession.values().forEach(WorkerLink::heartbeat);
      loop.execute(
          () ->
              List.copyOf(bySession.values()).forEach(link -> link.cutOffIfSilent(policy.lease())));
    }
  }

  /**
   * Makes the store and the streams agree, whatever outages and other servers have done to either.
   */
  public void reconcile(Batch batch) {
    var attached = new HashSet<>(batch.tables().sessions().attachedTo(server));
    for (WorkerLink link : List.copyOf(bySession.values())) {
      if (!attached.remove(link.session().id())) {
        link.drop(replaced());
      }
    }
    for (long id : attached) {
      if (!batch.budget().isShareSpent()
          && opening.stream().noneMatch(link -> link.speaksFor(id))) {
        new Sessions(batch).detachFrom(server, id);
      }
    }
  }

  void dropAll(Refusal cause) {
    Stream.concat(opening.stream(), bySession.values().stream())
        .toList()
        .forEach(link -> link.drop(cause));
  }

  /** Ends every stream and takes no new one. The sessions stay, for their workers to resume. */
  public void close() {
    loop.execute(
        () -> {
          closed = true;
          dropAll(Refusal.shuttingDown());
        });
  }
}
