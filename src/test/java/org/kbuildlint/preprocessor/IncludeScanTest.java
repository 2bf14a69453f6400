package org.kbuildlint.preprocessor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.source.MemoryTree;

class IncludeScanTest {
  /** The scan looks at one byte in seven. */
  @ParameterizedTest
  @ValueSource(strings = {"#include \"x.c\"", ".include \"x.c\"", ".incbin \"x.c\""})
  void findsADirectiveAtEveryOffset(String directive) {
    Map<String, String> files =
        IntStream.range(0, 15)
            .boxed()
            .collect(Collectors.toMap(i -> i + ".S", i -> " ".repeat(i) + directive));
    assertThat(new IncludeScan(new MemoryTree(files)).results())
        .hasSameSizeAs(files)
        .allSatisfy(
            (file, found) -> assertThat(found).extracting(Include::operand).containsExactly("x.c"));
  }
}
