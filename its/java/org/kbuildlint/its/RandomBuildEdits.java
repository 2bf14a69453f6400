package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Draws one-line edits to the Kconfig files and Makefiles that bear on a configuration. */
final class RandomBuildEdits {
  /** The new text takes the place of a line. */
  record Edit(Location line, String text) {}

  private final Random random;
  private final FileLines lines;
  private final List<Symbol> on;
  private final List<Symbol> off;

  /** The lines {@code obj-…} that list one compiled object or folder. */
  private final List<Location> listings = new ArrayList<>();

  RandomBuildEdits(
      long seed,
      SourceTree tree,
      KconfigModel model,
      Map<String, String> config,
      Set<String> compiled) {
    random = new Random(seed);
    lines = new FileLines(tree);
    List<Symbol> switches =
        model
            .symbols()
            .filter(
                symbol -> symbol.type().isSwitch() && !symbol.isChoice() && symbol.choice() == null)
            .toList();
    Set<String> gates = new HashSet<>();
    for (String folder : compiled.stream().map(TreePaths::folderOf).distinct().toList()) {
      ParsedMakefile.at(tree, folder + "/Makefile")
          .assignments()
          .filter(
              assign ->
                  assign.name().text().startsWith("obj-") && !assign.span().text().contains("\n"))
          .forEach(
              assign -> {
                assign.variables().forEach(name -> gates.add(name.replace("CONFIG_", "")));
                if (assign.value().words().stream()
                    .map(word -> folder + "/" + word.text())
                    .anyMatch(
                        path ->
                            compiled.contains(path.replace(".o", ".c"))
                                || path.endsWith("/")
                                    && compiled.stream().anyMatch(unit -> unit.startsWith(path)))) {
                  listings.add(assign.span().location());
                }
              });
    }
    Predicate<Symbol> isOn = symbol -> !config.getOrDefault(symbol.name, "n").equals("n");
    on = switches.stream().filter(isOn).filter(symbol -> gates.contains(symbol.name)).toList();
    off =
        switches.stream()
            .filter(isOn.negate())
            .filter(symbol -> gates.contains(symbol.name))
            .toList();
    assertThat(listings).isNotEmpty();
  }

  private <T> T oneOf(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private Edit changing(Location line, UnaryOperator<String> change) {
    return new Edit(line, change.apply(lines.text(line.path(), line.line())));
  }

  private Edit adding(List<Symbol> symbols, String attribute) {
    return changing(oneOf(symbols).location(), head -> head + "\n\t" + attribute);
  }

  private Edit removing(Function<Symbol, List<Symbol.Line>> kind, Predicate<Symbol.Line> matters) {
    return new Edit(
        oneOf(
            on.stream()
                .flatMap(symbol -> kind.apply(symbol).stream())
                .filter(matters)
                .map(line -> line.property().location())
                .filter(
                    line ->
                        lines.statementEnd(line) == line.line()
                            && !lines.text(line.path(), line.line()).contains("def_"))
                .toList()),
        "");
  }

  private Edit regating(String gate) {
    return changing(
        oneOf(listings), line -> "obj-" + gate + " +=" + line.substring(line.indexOf('=') + 1));
  }

  /** The kinds take turns. */
  Edit draw(int turn) {
    return switch (turn % 10) {
      case 0 -> adding(on, "depends on " + oneOf(off).name);
      case 1 -> regating("$(CONFIG_" + oneOf(off).name + ")");
      case 2 -> adding(on, "select " + oneOf(off).name);
      case 3 -> changing(oneOf(listings), line -> "");
      case 4 -> removing(Symbol::selectors, line -> on.contains(line.entry().defined()));
      case 5 -> removing(Symbol::defaults, line -> line.property().value().toString().equals("y"));
      case 6 -> adding(off, "default y");
      case 7 -> changing(oneOf(listings), line -> "ifeq ($(ARCH),none)\n" + line + "\nendif");
      case 8 -> adding(on, "imply " + oneOf(off).name);
      default ->
          changing(
              oneOf(listings),
              line ->
                  "override CONFIG_"
                      + oneOf(on).name
                      + " := n\nifndef CONFIG_"
                      + oneOf(on).name
                      + "\n"
                      + line
                      + "\nendif");
    };
  }
}
