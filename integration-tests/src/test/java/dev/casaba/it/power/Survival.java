package dev.casaba.it.power;

import java.util.SplittableRandom;

/**
 * Decides which unsynced changes reached the disk, each by itself and so in any order.
 *
 * @param chance that a change did
 */
record Survival(SplittableRandom random, double chance) {
  /** A few holes are as telling as many: they leave a log that looks whole at its end. */
  private static final double[] CHANCES = {0, 0.1, 0.5, 0.9, 0.99, 0.999};

  static Survival none() {
    return new Survival(new SplittableRandom(0), 0);
  }

  static Survival draw(SplittableRandom random) {
    return new Survival(random.split(), CHANCES[random.nextInt(CHANCES.length)]);
  }

  boolean keeps() {
    return random.nextDouble() < chance;
  }

  /** Whether some sectors of a write that was not kept are there all the same. */
  boolean tears() {
    return chance > 0 && random.nextBoolean();
  }

  boolean keepsSector() {
    return random.nextBoolean();
  }
}
