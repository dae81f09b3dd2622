package dev.casaba.it.faults;

import dev.casaba.cli.Main;
import dev.casaba.server.CasabaServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Runs a server, and throws an error in one of its threads each time that a file grows. It takes
 * that file, part of the thread's name, and either a command or {@code embed} with a PostgreSQL URL
 * and schema. An embedded server is closed once the file is gone again.
 */
public final class ThreadStopper {
  static final String STOPPED = "Errors thrown: ";
  static final String CLOSED = "The host has closed its server";

  private ThreadStopper() {}

  public static void main(String[] args) throws InterruptedException {
    Path cue = Path.of(args[0]);
    if (!args[2].equals("embed")) {
      new Thread(() -> Main.main(Arrays.copyOfRange(args, 2, args.length))).start();
      stopOnCue(cue, args[1]);
      return;
    }
    try (CasabaServer server =
        CasabaServer.onPostgres(args[3], args[4])
            .listen("127.0.0.1:0")
            .web("127.0.0.1:0")
            .start()) {
      System.out.println("Casaba is serving on " + server.address());
      System.out.println(Probes.ANNOUNCEMENT + server.webUrl().orElseThrow());
      stopOnCue(cue, args[1]);
    }
    System.out.println(CLOSED);
  }

  @SuppressWarnings({"deprecation", "removal"}) // Nothing else throws in another thread.
  private static void stopOnCue(Path cue, String name) throws InterruptedException {
    for (long stops = 0; stops == 0 || Files.exists(cue); Thread.sleep(20)) {
      if (cue.toFile().length() > stops) {
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().contains(name))
            .findAny()
            .ifPresent(Thread::stop);
        System.out.println(STOPPED + ++stops + ".");
      }
    }
  }
}
