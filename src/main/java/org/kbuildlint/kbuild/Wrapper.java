package org.kbuildlint.kbuild;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.kbuildlint.kbuild.dialect.BuildTemplates;
import org.kbuildlint.kbuild.dialect.Dialects;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.dialect.ShellWords;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.StartVariables;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.Environment.Origin;
import org.kbuildlint.make.Host;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.Rule;
import org.kbuildlint.make.syntax.Script;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.TreePaths;

/**
 * The Makefile that people run to build a module, which calls the kernel's and hands it variables.
 */
final class Wrapper {
  private static final Pattern PASSED =
      Pattern.compile("[\"']?([A-Za-z_]\\w*+)[:?+]?=[\"']?([^\"]*?)[\"']?;?");
  private static final Pattern HOUSEKEEPING =
      Pattern.compile("(?i).*(clean|install|dist|dkms|help|tags|tar|deb|rpm|package|release).*");
  private static final Pattern TESTS_M = Pattern.compile("(?m)^\\s*+if.*(\\$[({]M[)}]|def M\\b)");
  private static final int MAX_TARGETS_A_RULE = 64;

  /** The variables that it exports. */
  final Map<String, List<Word>> exports = new TreeMap<>();

  /** For each command that has the kernel build modules, the variables on its command line. */
  final List<Map<String, List<Word>>> calls = new ArrayList<>();

  /** The targets that it has a recipe for. */
  final List<String> targets = new ArrayList<>();

  /** The commands that it may run on the way to a build. */
  final List<List<String>> commands = new ArrayList<>();

  private final Make make;

  /** Evaluates the wrapper of a folder, with more variables on its command line. */
  Wrapper(Project project, String folder, Map<String, String> arguments) {
    String makefile = project.dialect().wrapperIn(folder).orElseThrow();
    String place = MakePaths.absolute(folder);
    Map<String, String> given =
        new HashMap<>(Map.of("CURDIR", place, "PWD", place, "KERNEL_SRC", MakePaths.KERNEL));
    // Android and Yocto give M. A Makefile that tests it does so to tell whether Kbuild reads it.
    if (!TESTS_M.matcher(project.workspace.tree.textOrEmpty(makefile)).find()) {
      given.put("M", place);
    }
    Environment start =
        StartVariables.either(
                StartVariables.of(Map.of()), BuildTemplates.placeholders(project.unknowns))
            .with(StartVariables.values(given), Origin.FILE)
            .with(StartVariables.values(arguments), Origin.COMMAND_LINE)
            .with(StartVariables.values(project.variables), Origin.COMMAND_LINE);
    make = new Make(hostIn(folder, project), project.unknowns, start, Condition.TRUE);
    make.read(MakePaths.absolute(makefile), Condition.TRUE);
    List.copyOf(make.names()).stream()
        .filter(name -> make.exports().find(name) != null)
        .forEach(name -> exports.put(name, make.texts(name)));
    make.rules().stream().filter(rule -> !rule.recipe().isEmpty()).forEach(this::read);
  }

  private void read(Rule rule) {
    List<Word> made = make.targetsOf(rule);
    made.forEach(target -> targets.add(target.text()));
    for (Word target : made.subList(0, Math.min(made.size(), MAX_TARGETS_A_RULE))) {
      if (target.text().contains(".") || !HOUSEKEEPING.matcher(target.text()).matches()) {
        String name = target.text().replace("%", Unknowns.ANYTHING);
        rule.recipe().forEach(line -> read(make.wordsOf(line, name, Unknowns.ANYTHING, "")));
      }
    }
  }

  private void read(List<Word> line) {
    String text = line.stream().map(Word::text).collect(Collectors.joining(" "));
    commands.addAll(ShellWords.commandsIn(text.replaceFirst("^[@+-]++", "")));
    if (Dialects.buildsModule(" " + text)) {
      Map<String, List<Word>> variables = new TreeMap<>();
      for (Word word : withQuotesJoined(line)) {
        Matcher passed = PASSED.matcher(word.text());
        if (passed.matches()) {
          variables
              .computeIfAbsent(passed.group(1), absent -> new ArrayList<>())
              .add(new Word(passed.group(2), word.condition(), null));
        }
      }
      calls.add(variables);
    }
  }

  /** A wrapper is run in its own folder. */
  private static Host hostIn(String folder, Project project) {
    String place = MakePaths.absolute(folder);
    return project.workspace.new Files(project.conditions()) {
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
      public Optional<Script> script(String name) throws IOException {
        return super.script(absolute(name));
      }
    };
  }

  /** The shell takes the words from an opening quote to the closing one as one. */
  private static List<Word> withQuotesJoined(List<Word> words) {
    List<Word> joined = new ArrayList<>();
    boolean isOpen = false;
    for (Word word : words) {
      if (isOpen) {
        Word start = joined.remove(joined.size() - 1);
        joined.add(start.withText(start.text() + " " + word.text()));
      } else {
        joined.add(word);
      }
      isOpen ^= word.text().chars().filter(c -> c == '"' || c == '\'').count() % 2 == 1;
    }
    return joined;
  }
}
