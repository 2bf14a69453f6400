package org.kbuildlint.rules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IgnoreCommentTest {
  /** The search looks at one pair of bytes in ten, and at seven bits of each. */
  @ParameterizedTest
  @ValueSource(strings = {"kbuildlint:", "kbuildlint ", "kbuildlin\u00F4:", "kbuildkbuildlint:"})
  void findsTheMarkAtEveryOffsetAndNotPastTheEnd(String word) {
    for (int offset = 0; offset < 25; offset++) {
      String text = "t:".repeat(offset).substring(offset) + word + " ignore";
      for (int length = 0; length <= text.length(); length++) {
        String file = text.substring(0, length);

        assertThat(IgnoreComment.IS_MARKED.read(text.getBytes(ISO_8859_1), length))
            .as(file)
            .isEqualTo(file.contains("kbuildlint:"));
      }
    }
  }
}
