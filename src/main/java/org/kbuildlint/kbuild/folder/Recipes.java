package org.kbuildlint.kbuild.folder;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.make.Rule;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.TreePaths;

/** Finds the sources that recipes name without making them prerequisites. */
final class Recipes {
  private static final Set<String> WRAPPERS = Set.of("cmd", "if_changed", "if_changed_dep");

  private final Run run;
  private final Map<@Nullable Rule, List<Rule.Command>> namingLines = new HashMap<>();

  Recipes(Run run) {
    this.run = run;
  }

  /** Kbuild's wrappers take the name of a command, and run its {@code cmd_} variable. */
  static Rule.Command unwrapped(Rule.Command line) {

    List<Expr> parts =
        line.text().expr().parts().stream()
            .filter(
                part ->
                    !(part instanceof Expr.Literal marks
                        && StringUtils.containsOnly(marks.text(), " \t@+")))
            .toList();
    return parts.size() == 1
            && parts.get(0) instanceof Expr.Call call
            && call.variable().filter(WRAPPERS::contains).isPresent()
            && call.arguments().size() == 2
            && call.arguments().get(1) instanceof Expr.Literal name
        ? Rule.Command.reading("cmd_" + name.text().strip(), line.condition(), line.site())
        : line;
  }

  /** The programs that a line of a recipe starts for a target. */
  List<Invocation> commandsOf(Rule.Command line, String target, RuleBook.RuleMatch use) {
    String first = use.prerequisites().isEmpty() ? "" : use.prerequisites().get(0).text();
    return Invocation.in(
        run.make.wordsOf(line, target, use.stem(), first),
        Map.of(),
        pattern -> run.workspace.glob(pattern).orElse(List.of()));
  }

  /** The top Makefile's recipes search and clean the whole tree, and so say nothing of one file. */
  void scan(Node from, String target, RuleBook.RuleMatch use) {
    for (Rule.Command line : run.isFolder() ? linesOf(use) : List.<Rule.Command>of()) {

      List<Invocation> commands = commandsOf(line, target, use);
      if (!commands.stream().allMatch(Invocation::isHarmless)) {
        commands.forEach(
            command ->
                Stream.concat(command.words().stream(), command.outputs().stream())
                    .forEach(
                        word ->
                            noteSourcesIn(
                                from,
                                word.when(use.target().condition()).through(line.site()),
                                command.folders())));
      }
    }
  }

  /** A name may start at the top, or at any folder that the line has changed to. */
  private void noteSourcesIn(Node from, Word word, List<String> folders) {
    for (String name : PathPattern.wordsIn(word.text()).filter(FileKind::isSource).toList()) {
      Stream.concat(Stream.of(""), folders.stream().map(MakePaths::pathOf))
          .map(
              folder ->
                  TreePaths.join(
                      name.startsWith(MakePaths.ROOT) ? "" : folder, MakePaths.relative(name)))
          .distinct()
          .forEach(path -> note(from, word.withText(path)));
    }
  }

  private List<Rule.Command> linesOf(RuleBook.RuleMatch use) {
    return namingLines.computeIfAbsent(
        use.rule(),
        absent ->
            use.recipe().stream()
                .map(Recipes::unwrapped)
                .filter(
                    line ->
                        run.make.spells(line, text -> !PathWord.withSuffix(text, "cS").isEmpty()))
                .toList());
  }

  private void note(Node from, Word name) {
    String path = name.text();
    if (Unknowns.isIn(path)) {
      String files = Unknowns.asGlob(path);
      Problem problem =
          new Problem(
              name.written().site().span().location(),
              "cannot tell what " + files + " is in this recipe");
      run.found
          .doubts()
          .add(
              new BuildGraph.Doubt(
                  from,
                  name.condition(),
                  problem,
                  new PathPattern(files.startsWith("*") ? run.inFolder(files) : files),
                  false));
      return;
    }
    List<String> files = Globs.expand(run.workspace.tree, path);
    if (files.isEmpty()) {
      // A source that is not there may be one that the recipe writes.
      run.found.made().add(path);
    }
    files.stream()
        .flatMap(file -> run.workspace.tree.resolve(file).stream())
        .forEach(file -> run.useSource(from, name, file, Role.PREREQUISITE));
  }
}
