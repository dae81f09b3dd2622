package dev.casaba.it.chaos;

import dev.casaba.client.JobOptions;
import dev.casaba.client.NewJob;
import dev.casaba.client.Task;
import java.time.Duration;

/**
 * A job as its client means it.
 *
 * @param key empty if it has none, as are {@code name} and {@code tag}
 * @param parent the serial of the job that it depends on, or {@link #NO_PARENT}
 */
record Plan(
    Args args,
    String queue,
    int priority,
    int delayMillis,
    String key,
    String name,
    String tag,
    long parent) {
  static final long NO_PARENT = 0;

  /** Its result, or the message of its failure, is {@link Args#word}. */
  static final Task<Input, String> TASK = Task.of("chaos", Input.class, String.class);

  /** How the handler behaves. */
  enum Script {
    SUCCEED,
    FAIL_ONCE,
    FAIL_ALWAYS,
    RELEASE_ONCE,
    SNOOZE_ONCE
  }

  /**
   * What the worker is to do.
   *
   * @param serial names the job without the server's help, and grows with each job of a client
   * @param millis how long each run takes
   * @param bytes of padding, in the arguments and in the result
   */
  record Args(long serial, Script script, int millis, int bytes) {
    /** Ties an outcome to the run that it came from. */
    String word(int run) {
      return serial + "/" + run;
    }
  }

  /** What the worker gets. The padding stays out of the journals. */
  record Input(Args args, String padding) {
    static Input of(Args args) {
      return new Input(args, Padding.add(args.word(0), args.bytes()));
    }
  }

  static Plan of(Args args, String queue, int priority) {
    return new Plan(args, queue, priority, 0, "", "", "", NO_PARENT);
  }

  Plan delayed(int millis) {
    return new Plan(args, queue, priority, millis, key, name, tag, parent);
  }

  Plan keyed(String newKey) {
    return new Plan(args, queue, priority, delayMillis, newKey, name, tag, parent);
  }

  Plan named(String newName) {
    return new Plan(args, queue, priority, delayMillis, key, newName, tag, parent);
  }

  Plan tagged(String newTag) {
    return new Plan(args, queue, priority, delayMillis, key, name, newTag, parent);
  }

  Plan after(Plan other) {
    return new Plan(args, queue, priority, delayMillis, key, name, tag, other.serial());
  }

  long serial() {
    return args.serial();
  }

  NewJob<String> toJob(boolean labelled) {
    JobOptions options = JobOptions.none().priority(priority);
    options = delayMillis == 0 ? options : options.delay(Duration.ofMillis(delayMillis));
    options = key.isEmpty() ? options : options.key(key);
    options = name.isEmpty() ? options : options.name(name);
    options = tag.isEmpty() ? options : options.tags(tag);
    options = labelled ? options.label(Long.toString(serial())) : options;
    options = parent == NO_PARENT ? options : options.after(Long.toString(parent));
    return TASK.job(Input.of(args)).in(queue).with(options);
  }
}
