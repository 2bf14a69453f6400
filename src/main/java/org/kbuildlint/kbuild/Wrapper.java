package org.kbuildlint.kbuild;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.kbuildlint.intent.Guesses;
import org.kbuildlint.kbuild.dialect.BuildTemplates;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.StartVariables;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.Environment.Origin;
import org.kbuildlint.make.Host;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.Rule;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.TreePaths;

/**
 * The Makefile that people run to build a module, which calls the kernel's and hands it variables.
 */
final class Wrapper {

  private static final int MAX_TARGETS_A_RULE = 64;

  /** The variables that it exports. */
  final Map<String, List<Word>> exports = new TreeMap<>();

  /** For each command that has the kernel build modules, the variables on its command line. */
  final List<Map<String, List<Word>>> calls = new ArrayList<>();

  /** The targets that it has a recipe for. */
  final List<String> targets = new ArrayList<>();

  /** The commands that it may run on the way to a build. */
  final List<Invocation> commands = new ArrayList<>();

  private final Make make;
  private final String place;

  /** Gives a word in the pieces and conditions that every run of make can read. */
  private final UnaryOperator<Word> share;

  /** Evaluates the wrapper of a folder, with more variables on its command line. */
  Wrapper(Project project, String folder, Map<String, String> arguments) {
    String makefile = project.dialect().wrapperIn(folder).orElseThrow();
    place = MakePaths.absolute(folder);
    Map<String, String> given =
        new HashMap<>(Map.of("CURDIR", place, "PWD", place, "KERNEL_SRC", MakePaths.KERNEL));
    // Android and Yocto give M. A Makefile that tests it does so to tell whether Kbuild reads it.
    if (ParsedMakefile.at(project.workspace.tree, makefile)
        .all(Statement.Conditional.class)
        .flatMap(Statement::variables)
        .noneMatch("M"::equals)) {
      given.put("M", place);
    }
    Environment start =
        StartVariables.of(Map.of())
            .or(BuildTemplates.placeholders())
            .with(StartVariables.values(given), Origin.FILE)
            .with(StartVariables.values(arguments), Origin.COMMAND_LINE)
            .with(StartVariables.values(project.variables), Origin.COMMAND_LINE);
    Unknowns own = project.newRun("wrapper " + folder + arguments);
    share = word -> project.unknowns.adopt(word, own);
    make = new Make(hostIn(folder, project, own.conditions()), own, start, Condition.TRUE);
    own.conditions().using(() -> evaluate(makefile));
  }

  private Make evaluate(String makefile) {
    make.read(MakePaths.absolute(makefile), Condition.TRUE);
    List.copyOf(make.names()).stream()
        .filter(name -> make.exports().find(name) != null)
        .forEach(name -> exports.put(name, make.texts(name).stream().map(share).toList()));
    Set<String> needed = targetsOfBuild();
    make.rules().stream()
        .filter(rule -> !rule.recipe().isEmpty())
        .forEach(rule -> read(rule, needed));
    return make;
  }

  /** The default goal, each other that is not for housekeeping, and all that these need. */
  private Set<String> targetsOfBuild() {
    Map<String, List<Rule>> rules = new LinkedHashMap<>();
    make.rules()
        .forEach(
            rule ->
                make.targetsOf(rule)
                    .forEach(
                        target ->
                            rules
                                .computeIfAbsent(target.text(), absent -> new ArrayList<>())
                                .add(rule)));
    Stream<String> first = rules.keySet().stream().filter(name -> !name.startsWith(".")).limit(1);
    Stream<String> others =
        rules.keySet().stream()
            .filter(
                name ->
                    !name.equals(".PHONY")
                        && (name.contains(".") || !Guesses.isHousekeeping(name)));
    return Graphs.reachable(
        Stream.concat(first, others).toList(),
        name ->
            rules.getOrDefault(name, List.of()).stream()
                .flatMap(rule -> make.prerequisitesOf(rule).stream())
                .map(Word::text));
  }

  private void read(Rule rule, Set<String> needed) {
    List<Word> made = make.targetsOf(rule);
    made.forEach(target -> targets.add(target.text()));
    for (Word target : made.subList(0, Math.min(made.size(), MAX_TARGETS_A_RULE))) {
      if (needed.contains(target.text())) {
        String name = target.text().replace("%", Unknowns.ANYTHING);
        rule.recipe().forEach(line -> read(make.wordsOf(line, name, Unknowns.ANYTHING, "")));
      }
    }
  }

  private void read(List<Word> line) {
    for (Invocation command : Invocation.in(line, Map.of("PWD", place), List::of)) {
      commands.add(command);
      Map<String, List<Word>> variables = new TreeMap<>();
      command
          .settings()
          .forEach(
              setting ->
                  variables
                      .computeIfAbsent(setting.name(), absent -> new ArrayList<>())
                      .add(share.apply(setting.value())));
      if (variables.containsKey("KERNELRELEASE")
          || KbuildText.MODULE_VARIABLES.stream().anyMatch(variables::containsKey)) {
        calls.add(variables);
      }
    }
  }

  /** A wrapper is run in its own folder. */
  private static Host hostIn(String folder, Project project, Conditions conditions) {
    String place = MakePaths.absolute(folder);
    return project.workspace.new Files(conditions) {
      @Override
      public String absolute(String name) {
        return TreePaths.join(place, name);
      }

      @Override
      public Optional<List<String>> glob(String pattern) {
        String start = folder.isEmpty() || pattern.startsWith("/") ? "" : folder + "/";
        return super.glob(start + pattern)
            .map(found -> found.stream().map(path -> path.substring(start.length())).toList());
      }

      @Override
      public Optional<ParsedMakefile> script(String name) throws IOException {
        return super.script(absolute(name));
      }
    };
  }
}
