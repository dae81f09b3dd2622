package dev.casaba.it.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PaddingTest {
  @Test
  void onlyWholePaddingGivesTheWordBack() {
    String padded = Padding.add("7/1", 100);

    assertThat(Padding.remove(padded)).isEqualTo("7/1");
    assertThat(Padding.remove(Padding.add("7/1", 0))).isEqualTo("7/1");
    assertThat(Padding.remove(padded.substring(0, 90))).isEqualTo("damaged");
    assertThat(Padding.remove(padded.replace('e', 'f'))).isEqualTo("damaged");
  }
}
