package org.kbuildlint.kbuild.folder;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.make.Rule;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/** Finds the sources that recipes name without making them prerequisites. */
final class Recipes {
  private static final Pattern SOURCE_SUFFIX = Pattern.compile("\\.[cS](?![\\w.-])");
  private static final Pattern WRAPPER =
      Pattern.compile("[\\s@+]*+\\$\\(call (?:cmd|if_changed(?:_dep)?), *+([\\w-]++)\\)\\s*+");
  private static final Pattern NOT_IN_PATH = Pattern.compile("[\"'`;()=,|&]|^\\d?[<>]+");

  private final Run run;
  private final Map<@Nullable Rule, List<Rule.Command>> namingLines = new HashMap<>();

  Recipes(Run run) {
    this.run = run;
  }

  /** Kbuild's wrappers take the name of a command, and run its {@code cmd_} variable. */
  static Rule.Command unwrapped(Rule.Command line) {
    Matcher wrapper = WRAPPER.matcher(line.text().text());
    return wrapper.matches()
        ? Rule.Command.reading("cmd_" + wrapper.group(1), line.condition(), line.site())
        : line;
  }

  /** The words of a line, as the shell would come to them. */
  List<Word> wordsOf(Rule.Command line, String target, RuleBook.Use use) {
    String first = use.prerequisites().isEmpty() ? "" : use.prerequisites().get(0).text();
    return ShellLoops.unrolled(run.make.wordsOf(line, target, use.stem(), first), run.workspace);
  }

  /** The top Makefile's recipes search and clean the whole tree, and so say nothing of one file. */
  void scan(Node from, String target, RuleBook.Use use) {
    for (Rule.Command line : run.isFolder() ? linesOf(use) : List.<Rule.Command>of()) {
      List<Word> words = wordsOf(line, target, use);
      if (words.isEmpty()
          || words.get(0).text().matches("[@-]*+(rm|echo)")
              && words.stream().noneMatch(word -> word.text().matches(".*[>;&|].*"))) {
        continue;
      }
      Set<String> folders = new LinkedHashSet<>(List.of(""));
      String before = "";
      for (Word word : words) {
        for (String name : NOT_IN_PATH.split(word.text())) {
          if (before.matches("(.*\\W)?cd")) {
            folders.add(MakePaths.pathOf(name));
          } else if (Sources.isSource(name)) {
            Word named = word.when(use.target().condition()).through(line.site());
            folders.forEach(
                folder ->
                    note(
                        from,
                        named.withText(
                            TreePaths.join(
                                name.startsWith(MakePaths.ROOT) ? "" : folder,
                                MakePaths.relative(name)))));
          }
        }
        before = word.text();
      }
    }
  }

  private List<Rule.Command> linesOf(RuleBook.Use use) {
    return namingLines.computeIfAbsent(
        use.rule(),
        absent ->
            use.recipe().stream()
                .map(Recipes::unwrapped)
                .filter(line -> run.make.spells(line, SOURCE_SUFFIX))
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
                  files.startsWith("*") ? run.inFolder(files) : files,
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
