package org.kbuildlint.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.NestedTrees;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.source.SourceTree;

/** Signs that a report is short because little of the tree was analysed. */
final class Warnings {
  private Warnings() {}

  static List<String> about(
      SourceTree tree, Dialect dialect, BuildGraph graph, Map<String, Verdict> verdicts) {
    List<String> warnings = new ArrayList<>();
    mostlyUnjudged(verdicts.values()).ifPresent(warnings::add);
    Predicate<String> isLeftOut =
        folder ->
            tree.filesWithin(folder).stream()
                .map(verdicts::get)
                .noneMatch(verdict -> verdict != null && verdict.fileClass().isBuilt());
    for (String top : NestedTrees.in(tree, isLeftOut)) {
      warnings.add(
          top
              + "/ is a whole Kbuild tree and is left out; to analyse it, name it in sonar.kbuild.root");
    }
    dialect.misnamedMakefiles().stream()
        .filter(path -> !graph.scripts().containsKey(path))
        .forEach(path -> warnings.add(misnamed(path)));
    return warnings;
  }

  static String misnamed(String makefile) {
    return makefile + " lists a module, but Kbuild reads only a file named Kbuild or Makefile";
  }

  private static Optional<String> mostlyUnjudged(Collection<Verdict> verdicts) {
    List<Verdict> unjudged =
        verdicts.stream()
            .filter(
                verdict ->
                    verdict.fileClass() == FileClass.OUTSIDE
                        || verdict.fileClass() == FileClass.UNKNOWN)
            .toList();
    if (unjudged.size() * 2 <= verdicts.size()) {
      return Optional.empty();
    }
    return unjudged.stream()
        .filter(verdict -> verdict.reason() != null)
        .collect(Collectors.groupingBy(Warnings::causeOf, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(
            cause ->
                unjudged.size()
                    + " of "
                    + verdicts.size()
                    + " sources are outside or unknown, and so are not checked; the cause for "
                    + cause.getValue()
                    + " of them: "
                    + cause.getKey());
  }

  private static String causeOf(Verdict verdict) {
    return (verdict.place() == null ? "" : verdict.place() + ": ") + verdict.reason();
  }
}
