package dev.casaba.cli.bench;

import dev.casaba.cli.common.CommandFailure;
import dev.casaba.model.Text;
import java.util.Arrays;
import java.util.Locale;

/** What can be measured, in the order of a run. */
enum Workload {
  PICKUP,
  CALL,
  TEN_SLOTS,
  BULK,
  PICKUP_TWO_SERVERS;

  /** Reads a name as {@link #toString} writes it, or with hyphens. */
  static Workload parse(String text) {
    return Arrays.stream(values())
        .filter(workload -> workload.toString().equals(text.replace('-', '_')))
        .findFirst()
        .orElseThrow(
            () ->
                CommandFailure.usage(
                    "a workload must be one of "
                        + Arrays.toString(values())
                        + ", but was "
                        + Text.quote(text)));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
