package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.analysis.blocks.Configurator;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Problem;

/** What must hold for any text at all. The property tests and the fuzzer both call it. */
public final class Robustness {
  private Robustness() {}

  public static void ofMakefile(String text) {
    ofTree(
        new MemoryTree(
            Map.of(
                "Kconfig",
                "mainmenu \"t\"\nconfig A\n tristate \"a\"\nconfig S\n string \"s\"\n",
                "Kbuild",
                text,
                "a.c",
                "",
                "d/Makefile",
                "obj-y += b.o\n",
                "d/b.c",
                "")));
  }

  public static void ofKconfig(String text) {
    ofTree(
        new MemoryTree(
            Map.of(
                "Kconfig",
                "mainmenu \"t\"\n" + text,
                "Kbuild",
                "obj-$(CONFIG_A) += a.o\nobj-y += b$(CONFIG_B).o\n",
                "a.c",
                "",
                "b1.c",
                "")));
  }

  public static void ofConfig(String text) {
    DotConfig config = DotConfig.parse(".config", text, "CONFIG_");
    config
        .problems()
        .forEach(
            problem ->
                assertThat(problem.location().line()).isBetween(1, text.split("\n", -1).length));
    Fixture.withKconfig(
            "config N\n int \"n\"\n range 1 9\nconfig S\n string \"s\"\n depends on N > 2\n--- Kbuild\nobj-$(CONFIG_A) += a.o\n--- a.c")
        .ask(
            analysis ->
                assertThat(
                        Configurator.configure(analysis, List.of("a.c"), Optional.empty(), config)
                            .text()
                            .orElseThrow())
                    .containsPattern("CONFIG_A=[ym]"));
  }

  private static void ofTree(MemoryTree tree) {
    Report report = Fixture.of(tree).report(RuleCatalog.load().keys());
    Stream<Location> related =
        report.findings().stream()
            .flatMap(finding -> finding.related().stream())
            .map(Note::location);
    Stream.of(
            report.findings().stream().map(Finding::location),
            related,
            report.incomplete().stream().map(Problem::location))
        .flatMap(places -> places)
        .filter(place -> !place.isWholeFile())
        .forEach(
            place -> {
              String[] lines = tree.textOrEmpty(place.path()).split("\n", -1);
              assertThat(place.line()).isBetween(1, lines.length);
              assertThat(place.column() + place.length())
                  .isLessThanOrEqualTo(lines[place.line() - 1].length());
            });
  }

  /** The text is a unit, and a header of another. */
  public static void ofSource(String text) {
    ofTree(
        new MemoryTree(
            Map.of(
                "Kconfig",
                "mainmenu \"t\"\nconfig A\n tristate \"a\"\nconfig N\n int \"n\"\n range 1 9\n",
                "Kbuild",
                "obj-$(CONFIG_A) += a.o b.o\n",
                "a.c",
                text,
                "b.c",
                "#include \"b.h\"\n",
                "b.h",
                text)));
  }

  /** The text is a unit that may call a function of another option, and a shared header too. */
  public static void ofCaller(String text) {
    ofTree(
        new MemoryTree(
            Map.of(
                "Kconfig", "mainmenu \"t\"\nconfig A\n tristate \"a\"\nconfig B\n bool \"b\"\n",
                "Kbuild", "obj-$(CONFIG_A) += a.o\nobj-$(CONFIG_B) += crc.o\n",
                "a.c", text + "\nint last(void) { if (g() && M(1)) return 0; return crc(2); }\n",
                "crc.c", "int crc(int a) { return a; }\n",
                "include/shared.h",
                    text.replace("int f", "static int w")
                        .replace("struct s t", "static struct s t"))));
  }
}
