package org.kbuildlint.analysis.files;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * A name such as {@code $(SOC)_clk.o}, which leads nowhere only because nothing in the tree sets
 * its variable. That some value would name a file shows that a build around the tree gives one.
 *
 * @param files a glob for what other values could name
 */
record UnsetName(String files, Problem problem) {
  private static final Pattern REFERENCE = Pattern.compile("\\$[({](?!CONFIG_)(\\w++)[)}]");

  static Optional<UnsetName> behind(BuildGraph.Absence absence, SourceTree tree, BuildGraph graph) {
    if (absence.word().trail() == null) {
      return Optional.empty();
    }
    Span line = absence.word().trail().origin();
    String folder = absence.folder().path();
    return Stream.of(line.code().split("[\\s=]++"))
        .filter(name -> REFERENCE.matcher(name).find())
        .filter(name -> spelt(folder, name, "").equals(TreePaths.normalize(absence.lacking())))
        .filter(name -> !Globs.expand(tree, filesOf(folder, name).replace("?", "[cS]")).isEmpty())
        .filter(name -> isUnset(variableIn(name), graph))
        .findFirst()
        .map(
            name ->
                new UnsetName(
                    filesOf(folder, name),
                    new Problem(
                        line.location(),
                        "cannot tell what "
                            + name
                            + " is: nothing in the tree sets "
                            + variableIn(name))));
  }

  private static String spelt(String folder, String name, String value) {
    return TreePaths.normalize(
        TreePaths.join(folder, "./" + REFERENCE.matcher(name).replaceAll(value)));
  }

  private static String filesOf(String folder, String name) {
    String path = spelt(folder, name, "*");
    return name.endsWith("/") ? path + "/*" : path.replaceFirst("\\.o$", ".?");
  }

  private static String variableIn(String name) {
    Matcher reference = REFERENCE.matcher(name);
    return reference.find() ? reference.group(1) : name;
  }

  private static boolean isUnset(String variable, BuildGraph graph) {
    return graph.scripts().values().stream()
        .noneMatch(script -> script.assignedNames().contains(variable));
  }
}
