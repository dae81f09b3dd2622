package dev.casaba.worker;

import java.io.PrintWriter;
import java.util.function.Supplier;

/** Exceptions that are hard to report. */
@SuppressWarnings({
  "ImmutableEnumChecker",
  "OverrideThrowableToString",
  "UnsynchronizedOverridesSynchronized"
})
enum Hostile {
  MESSAGE_THROWS(MessageThrows::new),
  TO_STRING_RECURSES(
      () ->
          new RuntimeException() {
            @Override
            @SuppressWarnings("InfiniteRecursion")
            public String toString() {
              return "more " + toString();
            }
          }),
  TO_STRING_IS_NULL(
      () ->
          new RuntimeException() {
            @Override
            @SuppressWarnings("ToStringReturnsNull")
            public String toString() {
              return null;
            }
          }),
  CAUSE_THROWS(
      () ->
          new RuntimeException() {
            @Override
            public Throwable getCause() {
              throw new MessageThrows();
            }
          }),
  TRACE_THROWS(
      () ->
          new RuntimeException() {
            @Override
            public StackTraceElement[] getStackTrace() {
              throw new AssertionError();
            }

            @Override
            public void printStackTrace(PrintWriter writer) {
              throw new AssertionError();
            }
          }),
  CAUSES_WITHOUT_END(Endless::new),
  CAUSES_IN_A_CYCLE(
      () -> {
        var first = new RuntimeException("first");
        first.initCause(new RuntimeException("second", first));
        return first;
      }),
  BAD_SUPPRESSED(
      () -> {
        var outer = new RuntimeException("outer");
        outer.addSuppressed(new MessageThrows());
        return outer;
      });

  private final Supplier<RuntimeException> maker;

  Hostile(Supplier<RuntimeException> maker) {
    this.maker = maker;
  }

  RuntimeException make() {
    return maker.get();
  }

  private static final class MessageThrows extends RuntimeException {
    @Override
    public String getMessage() {
      throw new MessageThrows();
    }
  }

  private static final class Endless extends RuntimeException {
    Endless() {
      super("endless", null, false, false);
    }

    @Override
    public Throwable getCause() {
      return new Endless();
    }
  }
}
