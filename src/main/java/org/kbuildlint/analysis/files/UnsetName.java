package org.kbuildlint.analysis.files;

import java.util.Map;
import java.util.Optional;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * A name such as {@code $(SOC)_clk.o}, which leads nowhere only because nothing in the tree sets
 * its variable. That some value would name a file shows that a build around the tree gives one.
 *
 * @param files what other values could name
 */
record UnsetName(PathPattern files, Problem problem) {

  static Optional<UnsetName> behind(BuildGraph.Absence absence, SourceTree tree, BuildGraph graph) {
    if (absence.word().trail() == null) {
      return Optional.empty();
    }
    Span line = absence.word().trail().origin();
    String folder = absence.folder().path();
    return Statement.at(line).stream()
        .flatMap(statement -> statement.texts().stream())
        .flatMap(text -> text.words().stream())
        .filter(name -> spelt(folder, name, "").equals(TreePaths.normalize(absence.lacking())))
        .flatMap(
            name ->
                name.variables()
                    .limit(1)
                    .filter(variable -> !variable.startsWith("CONFIG_") && isUnset(variable, graph))
                    .map(
                        variable ->
                            new UnsetName(
                                new PathPattern(spelt(folder, name, "*"))
                                    .sources(name.text().endsWith("/")),
                                new Problem(
                                    line.location(),
                                    "cannot tell what "
                                        + name.text()
                                        + " is: nothing in the tree sets "
                                        + variable))))
        .filter(name -> !Globs.expand(tree, name.files.glob().replace("?", "[cS]")).isEmpty())
        .findFirst();
  }

  private static String spelt(String folder, MakeText name, String value) {
    return TreePaths.join(folder, "./" + name.outline(Map.of()).replace(Unknowns.ANYTHING, value));
  }

  private static boolean isUnset(String variable, BuildGraph graph) {
    return graph.scripts().values().stream()
        .noneMatch(script -> script.assignedNames().contains(variable));
  }
}
