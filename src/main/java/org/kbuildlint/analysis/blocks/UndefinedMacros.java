package org.kbuildlint.analysis.blocks;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.explain.Spelling;
import org.kbuildlint.intent.Guesses;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.preprocessor.Branch;
import org.kbuildlint.preprocessor.MacroDefinition;
import org.kbuildlint.preprocessor.MacroQuery;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.TreePaths;

/** Finds the tests of macros that look like Kconfig's, and that nothing defines. */
final class UndefinedMacros {

  private final Blocks blocks;
  private final Project project;

  UndefinedMacros(Blocks blocks) {
    this.blocks = blocks;
    project = blocks.analysis.project();
  }

  List<Blocks.Undefined> find() {
    List<Blocks.Undefined> found = new ArrayList<>();
    blocks.outlines.forEach(
        (path, outline) -> {
          if (outline.probes().anyMatch(probe -> isFault(path, probe))
              && blocks.presences.isChecked(path)) {
            found.addAll(in(path, outline));
          }
        });
    return found;
  }

  private List<Blocks.Undefined> in(String path, Outline outline) {
    String text = blocks.analysis.tree().textOrEmpty(path);
    List<String> lines = List.of(text.split("\n"));
    Set<String> families = familiesOfSwitchesIn(path);
    Predicate<MacroQuery> isRaised =
        probe -> isFault(path, probe) && !families.contains(familyOf(probe.name()));
    List<Blocks.Undefined> found = new ArrayList<>();
    for (Branch branch : outline.branches()) {
      List<MacroQuery> faults = branch.test().probes().filter(isRaised).toList();
      if (!faults.isEmpty()
          && branch.content() != Branch.Content.COMPLAINT
          && isAsked(outline, branch)) {
        Set<String> names = new HashSet<>();
        faults.stream()
            .filter(probe -> names.add(SymbolMacros.withoutModule(probe.name())))
            .forEach(
                probe ->
                    found.add(
                        describe(
                            probe, place(path, lines, probe, branch.line(), branch.firstLine()))));
      }
    }
    for (Outline.TestInCode use : outline.inCode()) {
      if (isRaised.test(use.probe())
          && !Evaluator.LITERAL.mayTake(outline.wayTo(use.line())).isFalse()) {
        found.add(
            describe(use.probe(), place(path, lines, use.probe(), use.line(), use.line() + 1)));
      }
    }
    return found;
  }

  /**
   * A file that turns on its own {@code CONFIG_BAND_UHF} means {@code CONFIG_BAND_VHF} to be off.
   */
  private Set<String> familiesOfSwitchesIn(String path) {
    return MacroDefinition.in(blocks.analysis.tree(), path).stream()
        .filter(MacroDefinition::isFlag)
        .map(MacroDefinition::name)
        .filter(macro -> blocks.symbols.symbolOf(macro).isEmpty())
        .map(UndefinedMacros::familyOf)
        .filter(family -> blocks.symbols.stemOf(family).filter(stem -> !stem.isEmpty()).isPresent())
        .collect(Collectors.toSet());
  }

  private static String familyOf(String macro) {
    return macro.substring(0, macro.lastIndexOf('_') + 1);
  }

  /** Whether the preprocessor may come to the test, and no literal decides it. */
  private static boolean isAsked(Outline outline, Branch branch) {
    return !Evaluator.LITERAL.mayTake(outline.wayTo(branch.line())).isFalse()
        && !Evaluator.LITERAL.test(branch.test()).mayFail().isFalse();
  }

  boolean isFault(String path, MacroQuery probe) {
    return !blocks.definitions.hasUnknownFlags(path)
        && (blocks.macrosOf(probe).allMatch(blocks::isUndefined) || lacksPrefix(path, probe));
  }

  private boolean lacksPrefix(String path, MacroQuery probe) {
    String name = probe.name();
    boolean isForSymbols =
        probe.kind() != MacroQuery.Kind.DEFINED && probe.kind() != MacroQuery.Kind.VALUE;
    return !probe.kind().isStaged()
        && project.catalog().declares(name)
        && blocks.symbols.symbolOf(name).isEmpty()
        && !blocks.definitions.mayGive(name)
        && (project.dialect().isClosed() || project.kernelTree().isPresent())
        && (isForSymbols || !Guesses.isCustomaryMacro(name) && meansSymbol(path, name))
        && !testsBothSpellings(path, name);
  }

  /** A private switch may share a symbol's name. The shorter it is, the nearer that has to be. */
  private boolean meansSymbol(String path, String name) {
    int words = name.split("_").length;
    String macro = blocks.symbols.macroFor(name);
    return Guesses.isDistinctive(name)
        || words > 1
            && Outline.of(blocks.analysis.tree(), path)
                .probes()
                .anyMatch(probe -> probe.name().equals(macro))
        || project.variants().stream()
            .flatMap(variant -> variant.model().definitionsOf(name).stream())
            .map(definition -> TreePaths.folderOf(definition.path()))
            .anyMatch(
                folder ->
                    folder.equals(TreePaths.folderOf(path))
                        || words > 1 && folder.contains("/") && TreePaths.isWithin(path, folder));
  }

  /** Whoever asks for both in one conditional knows that they differ. */
  private boolean testsBothSpellings(String path, String name) {
    Outline outline = Outline.of(blocks.analysis.tree(), path);
    List<String> both = List.of(name, blocks.symbols.macroFor(name));
    return Stream.concat(
            outline.conditionals().stream(),
            outline.branches().stream().flatMap(branch -> branch.nested().stream()))
        .map(
            chain -> chain.stream().flatMap(branch -> branch.test().probes()).map(MacroQuery::name))
        .anyMatch(names -> names.toList().containsAll(both));
  }

  private Blocks.Undefined describe(MacroQuery probe, Location place) {
    if (lacksPrefix(place.path(), probe)) {
      return new Blocks.Undefined(
          place, probe.name(), Optional.of(blocks.symbols.macroFor(probe.name())), true);
    }
    String macro = Evaluator.macroOf(probe, "");
    return new Blocks.Undefined(place, macro, meantBy(macro, place), false);
  }

  private Optional<String> meantBy(String macro, Location place) {
    String stem = blocks.symbols.stemOf(macro).orElseThrow();
    String once = blocks.symbols.stemOf(stem).orElse(stem);
    return Spelling.nearest(once, place, project).map(blocks.symbols::macroFor);
  }

  /** The name itself, on one of the lines from {@code first} to before {@code end}. */
  private static Location place(
      String path, List<String> lines, MacroQuery probe, int first, int end) {
    for (int line = first; line < end && line <= lines.size(); line++) {
      for (PathWord word : PathWord.identifiersIn(lines.get(line - 1))) {
        if (word.text().equals(probe.name())) {
          return new Location(path, line, word.offset(), probe.name().length());
        }
      }
    }
    return Location.ofLine(path, first);
  }
}
