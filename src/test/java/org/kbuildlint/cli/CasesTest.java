package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs each {@link Case} in the folders of {@code src/test/resources/cases}. */
class CasesTest {
  private static final Path CASES = Path.of("src/test/resources/cases");
  private static final String TWO_MISSING =
      """
      --- Kconfig
      mainmenu "t"
      --- Kbuild
      obj-y += a.o first.o second.o
      --- a.c
      """;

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
            --- Kconfig
            mainmenu "t"
            --- Kbuild
            obj-y += a.o sub/
            --- sub/Kbuild
            obj-y += $(shell ./list)
            --- a.c b.c sub/c.c
            """);
    assertThat(CaseRun.faultsOf(wrong, scratch))
        .extracting(fault -> fault.replaceFirst(":.*", ""))
        .containsExactly("a.c is unit, not dead|orphan", "not found", "false alarm", "incomplete");
  }

  @Test
  void aFindingMustHoldItsWord() throws IOException {
    Case wrong = Case.parse("finding missing-source Kbuild third.o\n" + TWO_MISSING);
    assertThat(CaseRun.faultsOf(wrong, scratch))
        .containsExactly("not found: missing-source Kbuild third.o");
  }

  @ParameterizedTest
  @CsvSource({"'', second.o", "first.o, second.o", "second.o, first.o"})
  void anExpectedFindingExcusesNoOtherInItsFile(String word, String other) throws IOException {
    Case wrong =
        Case.parse("no-finding * *\nfinding missing-source Kbuild " + word + "\n" + TWO_MISSING);
    assertThat(CaseRun.faultsOf(wrong, scratch))
        .singleElement()
        .asString()
        .startsWith("false alarm: " + other);
  }

  @Test
  void aRefusalIsAFaultUnlessTheCaseAllowsIt() throws IOException {
    String noBuild = "finding orphaned-source a.c\n--- a.c\n";
    assertThat(CaseRun.faultsOf(Case.parse("or-refuse Kbuild\n" + noBuild), scratch)).isEmpty();
    assertThat(CaseRun.faultsOf(Case.parse("or-refuse weather\n" + noBuild), scratch))
        .singleElement()
        .asString()
        .startsWith("refused: ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "complete", "no-finding * *", "class a.c unit", "class a.c orphan"})
  void aCaseMustExpectAFinding(String head) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Case.parse(head + "\n" + TWO_MISSING))
        .withMessageStartingWith("no finding is expected");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          no-finding missing-sauce *        | unknown rule: missing-sauce
          finding missing-sauce Kbuild      | unknown rule: missing-sauce
          no-finding * Makefile             | not in the tree: Makefile
          finding missing-source Makefile   | not in the tree: Makefile
          finding missing-source *          | not in the tree: *
          class b.c unit                    | not in the tree: b.c
          no-findings * *                   | unknown expectation: no-findings * *
          no-finding * a.c Kbuild           | unknown expectation: no-finding * a.c Kbuild
          """)
  void aLineThatIsAboutNothingIsAnError(String line, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Case.parse("finding missing-source Kbuild\n" + line + "\n" + TWO_MISSING))
        .withMessage(message);
  }
}
