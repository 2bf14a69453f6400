package org.kbuildlint.rules.checks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.graph.BuildGraph.Folder;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/** Two modules of one name that one configuration builds. */
final class DuplicateModule implements Check {
  static final String KEY = "duplicate-module";

  /** The scope within which names must differ: a whole tree, or one external module's folder. */
  private record Name(String build, String object) {}

  private record Module(Folder folder, Word word) {
    String path() {
      return TreePaths.join(folder.path(), word.text().replaceFirst("\\.o$", ".ko"));
    }

    Location place() {
      return word.location();
    }

    Condition whenBuilt() {
      return folder.whenModule(word);
    }
  }

  @Override
  public List<Finding> findings(Analysis analysis) {
    if (!analysis.graph().refusesDuplicateModules()) {
      return List.of();
    }
    Dialect dialect = analysis.project().dialect();
    Map<Name, List<Module>> byName = new HashMap<>();
    for (Folder folder : analysis.graph().folders()) {
      for (Word word : folder.modules()) {
        if (word.trail() != null && !Unknowns.isIn(word.text())) {
          Name name = new Name(dialect.buildOf(folder.start()), TreePaths.nameOf(word.text()));
          byName.computeIfAbsent(name, absent -> new ArrayList<>(1)).add(new Module(folder, word));
        }
      }
    }
    List<Finding> findings = new ArrayList<>();
    for (List<Module> namesakes : byName.values()) {
      namesakes.sort(Comparator.comparing(Module::place));
      for (int i = 1; i < namesakes.size(); i++) {
        Module later = namesakes.get(i);
        namesakes.subList(0, i).stream()
            .filter(earlier -> !earlier.path().equals(later.path()))
            .flatMap(earlier -> clash(analysis, earlier, later).stream())
            .findFirst()
            .ifPresent(findings::add);
      }
    }
    return findings;
  }

  private static Optional<Finding> clash(Analysis analysis, Module earlier, Module later) {
    return analysis
        .feasibility()
        .exampleOfClash(earlier.whenBuilt().and(later.whenBuilt()))
        .filter(example -> analysis.isSettled(earlier.place().path()))
        .filter(example -> analysis.isSettled(later.place().path()))
        .map(
            example ->
                new Finding(
                    KEY,
                    later.place(),
                    later.word.text(),
                    later.path()
                        + " has the same name as "
                        + earlier.path()
                        + ": the build stops where both are modules"
                        + example.inBrackets(),
                    List.of(new Note(earlier.place(), earlier.path() + " is listed here")),
                    List.of()));
  }
}
