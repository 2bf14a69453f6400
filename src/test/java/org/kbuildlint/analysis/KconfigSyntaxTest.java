package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.kconfig.syntax.Generation;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.MemoryTree;

/** What stops {@code conf}, what it passes over, and what its releases differ in. */
class KconfigSyntaxTest {
  private static final String MAKEFILE = "--- Makefile\nobj-$(CONFIG_X) += x.o\n--- x.c\n";

  /** The marks of a conf that has neither {@code imply} nor conditions on dependencies. */
  private static final String PLAIN_CONF =
      """
      --- scripts/kconfig/lexer.l
      "mainmenu" return T_MAINMENU;
      "config" return T_CONFIG;
      "bool" return T_BOOL;
      "tristate" return T_TRISTATE;
      "modules" return T_MODULES;
      "depends" return T_DEPENDS;
      "select" return T_SELECT;
      "help" return T_HELP;
      "source" return T_SOURCE;
      "favour" return T_FAVOUR;
      --- scripts/kconfig/parser.y
      depends: T_DEPENDS T_ON expr T_EOL
      """;

  private static List<Integer> linesThatStop(Fixture fixture) {
    return fixture.ask(
        analysis ->
            analysis.project().variants().get(0).model().errors().stream()
                .map(error -> error.location().line())
                .toList());
  }

  private static Fixture withLine(String line, String more) {
    return Fixture.withKconfig("config X\n bool \"x\"\n" + line + "\n" + MAKEFILE + more);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {" depnds on A", " depends on A &&", " depends on (A", " select", "endif", "if A"})
  void faultsOfSyntaxStopConf(String line) {
    assertThat(linesThatStop(withLine(line, ""))).containsExactly(13);
  }

  @ParameterizedTest
  @ValueSource(strings = {" imply A", " depends on A if B", " ---help---\n  Words."})
  void syntaxOfAnotherReleaseStopsOnlyTheConfThatLacksIt(String line) {
    assertThat(linesThatStop(withLine(line, PLAIN_CONF))).containsExactly(13);
    assertThat(withLine(line, "").faults()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {" favour A", "source \"generated/Kconfig\""})
  void whatWeCannotReadIsIncompleteButNoError(String line) {
    Fixture fixture = withLine(line, PLAIN_CONF);
    assertThat(linesThatStop(fixture)).isEmpty();
    assertThat(fixture.faults()).containsExactly("incomplete Kconfig:13");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ".",
        " depends on A;",
        " select A,",
        " depends on A @",
        " default y.",
        " prompt \"p\"\""
      })
  void strayCharactersArePassedOver(String line) {
    assertThat(withLine(line, "").faults()).isEmpty();
  }

  @Test
  void absentFileMaySelectWhatNothingElseSets() {
    assertThat(Fixture.withKconfig("config X\n bool\nsource \"gone\"\n" + MAKEFILE).faults())
        .noneMatch(fault -> fault.contains("gate"));
  }

  @Test
  void prefixThatNoMakefileSetsIsEmpty() {
    String tree =
        "source \"$(PREFIX)Kconfig.more\"\n--- Kconfig.more\nconfig X\n bool\n" + MAKEFILE;
    assertThat(Fixture.withKconfig(tree).faults())
        .containsExactly("unselectable-gate Makefile:1 CONFIG_X");
    assertThat(Fixture.withKconfig(tree + "--- vendor.mk\nPREFIX := $(shell pwd)/\n").faults())
        .contains("incomplete Kconfig:11");
  }

  @Test
  void fileSourcedThroughALinkIsRead(@TempDir Path folder) throws IOException {
    Path root =
        MemoryTree.of(
                Fixture.KCONFIG
                    + "source \"link/Kconfig\"\n--- addon/Kconfig\nconfig X\n bool \"x\"\n"
                    + MAKEFILE)
            .writeTo(folder);
    Files.createSymbolicLink(root.resolve("link"), Path.of("addon"));
    Fixture fixture = Fixture.of(new DiskTree(root));
    assertThat(fixture.faults()).isEmpty();
    assertThat(fixture.findings("unreachable-build-file")).isEmpty();
  }

  @Test
  void makeNeverSeesATransitionalSymbol() {
    Fixture fixture =
        Fixture.withKconfig(
            """
            config OLD
              bool
              transitional
            config NEW
              def_bool OLD
            --- Makefile
            obj-$(CONFIG_OLD) += old.o # Noncompliant
            obj-$(CONFIG_NEW) += new.o
            --- old.c new.c
            """);
    assertThat(fixture.verify("unselectable-gate").get(0).related().get(0).message())
        .isEqualTo("OLD is transitional, so make never sees it");
  }

  @Test
  void dependencyIsLiftedWhereConfTakesItsConditionForN() {
    Fixture.withKconfig(
            """
            config ONLY_M
              def_tristate m
              depends on m
            config X
              tristate "x"
              depends on MODULES
              depends on BROKEN if !ONLY_M
            config Y
              tristate "y"
              depends on MODULES
              depends on BROKEN if ONLY_M
            --- Makefile
            obj-$(CONFIG_X) += x.o
            obj-$(CONFIG_Y) += y.o # Noncompliant
            --- x.c y.c
            """)
        .verify("unselectable-gate");
  }

  @Test
  void rewrittenConfIsTakenToBeTheNewest() {
    MemoryTree rewritten =
        MemoryTree.of("--- conf/symbol.c\nint solve;\n--- conf/confdata.c\nint conf_write;\n");
    assertThat(Generation.of(rewritten, "conf"))
        .isEqualTo(Generation.of(rewritten, "absent"))
        .matches(newest -> !newest.choicesHaveModes() && !newest.quotesForMake());
  }
}
