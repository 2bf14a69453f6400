package org.kbuildlint.kconfig.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LetterIndexTest {
  /** In the index, X shares both its bits with 0, and A its second with 1. */
  private static final String LETTERS = "AaX01_";

  private static String nameFrom(Random random) {
    return random
        .ints(1 + random.nextInt(7), 0, LETTERS.length())
        .mapToObj(i -> LETTERS.substring(i, i + 1))
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void missesNoNameWithinTheEditDistance(int edits) {
    Random random = new Random(edits);
    List<String> names = Stream.generate(() -> nameFrom(random)).limit(200).distinct().toList();
    LetterIndex index = new LetterIndex(names);
    DamerauLevenshteinDistance distance = new DamerauLevenshteinDistance();
    for (String name : names) {
      String upper = name.toUpperCase(Locale.ROOT);

      assertThat(index.near(name, edits))
          .containsAll(
              names.stream()
                  .filter(other -> distance.apply(upper, other.toUpperCase(Locale.ROOT)) <= edits)
                  .toList());
    }
  }

  @Test
  void leavesOutNamesWithOtherLetters() {
    assertThat(new LetterIndex(List.of("USB_HID", "PCI_MSI", "USB")).near("USB_HUD", 1))
        .containsExactly("USB_HID");
  }
}
