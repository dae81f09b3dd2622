package dev.casaba.it.chaos;

import java.util.SplittableRandom;

/** Makes a word large, with letters that follow from it, so that any damage to them shows. */
final class Padding {
  private Padding() {}

  static String add(String word, int bytes) {
    if (bytes == 0) {
      return word;
    }
    var random = new SplittableRandom(word.hashCode());
    var text = new StringBuilder(word).append('|').append(bytes).append('|');
    for (int i = 0; i < bytes; i++) {
      text.append((char) random.nextInt('a', 'z' + 1));
    }
    return text.toString();
  }

  /** The word again, or one that no run gives. */
  static String remove(String text) {
    String[] parts = text.split("\\|", 3);
    boolean isWhole =
        parts.length == 1
            || (parts.length == 3
                && parts[1].matches("\\d{1,8}")
                && text.equals(add(parts[0], Integer.parseInt(parts[1]))));
    return isWhole ? parts[0] : "damaged";
  }
}
