package dev.casaba.worker;

/** Refuses bad arguments, naming what was expected and what came. */
final class Checks {
  private Checks() {}

  static int inRange(String name, int value, int min, int max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          name + " must be from " + min + " to " + max + ", but was " + value);
    }
    return value;
  }
}
