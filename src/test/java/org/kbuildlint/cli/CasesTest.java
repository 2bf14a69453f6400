package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each {@link Case} in the folders of {@code src/test/resources/cases}. */
class CasesTest {
  private static final Path CASES = Path.of("src/test/resources/cases");

  @TempDir Path scratch;

  static List<Path> cases() throws IOException {
    try (Stream<Path> paths = Files.walk(CASES)) {
      return paths.filter(Files::isRegularFile).map(CASES::relativize).sorted().toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void holds(Path name) throws IOException {
    Case tested = Case.parse(Files.readString(CASES.resolve(name)));
    assertThat(tested.expectations()).isNotEmpty();
    assertThat(CaseRun.faultsOf(tested, scratch)).isEmpty();
  }

  @Test
  void everyKindOfExpectationCanFail() throws IOException {
    Case wrong =
        Case.parse(
            """
            class a.c dead|orphan
            finding missing-source Kbuild
            no-finding * b.c
            complete
            typo
            -- Kconfig --
            mainmenu "t"
            -- Kbuild --
            obj-y += a.o sub/
            -- sub/Kbuild --
            obj-y += $(shell ./list)
            -- a.c --
            -- b.c --
            -- sub/c.c --
            """);
    assertThat(CaseRun.faultsOf(wrong, scratch))
        .extracting(fault -> fault.replaceFirst(":.*", ""))
        .containsExactly(
            "a.c is unit, not dead|orphan",
            "no missing-source in Kbuild",
            "false alarm",
            "incomplete",
            "unknown expectation");
  }

  @Test
  void aRefusalIsAFaultUnlessTheCaseAllowsIt() throws IOException {
    assertThat(CaseRun.faultsOf(Case.parse("complete\nor-refuse Kbuild\n"), scratch)).isEmpty();
    assertThat(CaseRun.faultsOf(Case.parse("complete\nor-refuse weather\n"), scratch))
        .singleElement()
        .asString()
        .startsWith("refused: ");
  }
}
