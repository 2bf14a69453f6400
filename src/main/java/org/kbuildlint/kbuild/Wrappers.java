package org.kbuildlint.kbuild;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.Host;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.Rule;
import org.kbuildlint.make.Word;
import org.kbuildlint.source.TreePaths;

/**
 * The Makefile that people run to build a module, which calls the kernel's and hands it variables.
 */
final class Wrappers {
  private static final Pattern PASSED = Pattern.compile("([A-Za-z_]\\w*+)=\"?([^\"]*+)\"?;?");

  private Wrappers() {}

  /**
   * What a module's Kbuild finds in its environment, from the nearest wrapper at or above its
   * folder.
   */
  static Map<String, List<Word>> variablesFor(String module, Project project) {
    Map<String, List<Word>> variables = new TreeMap<>();
    Stream.iterate(module, TreePaths::folderOf)
        .limit(module.isEmpty() ? 1 : module.split("/").length + 1L)
        .filter(folder -> Dialects.hasWrapper(project.workspace.tree, folder))
        .findFirst()
        .ifPresent(folder -> read(folder, project, variables));
    // The kernel decides these, and a switch is set by the Makefile that reads it.
    variables
        .keySet()
        .removeIf(
            name ->
                name.startsWith(project.dialect.prefix())
                    || name.equals("SUBDIRS")
                    || project.environment().find(name) != null);
    List<Word> place = List.of(new Word(Workspace.absolute(module), Condition.TRUE, null));
    variables.putAll(Map.of("M", place, "KBUILD_EXTMOD", place));
    return variables;
  }

  private static void read(String folder, Project project, Map<String, List<Word>> variables) {
    String place = Workspace.absolute(folder);
    Environment start =
        Startup.of(project.variables)
            .with(Startup.values(Map.of("CURDIR", place, "PWD", place)), Environment.Origin.FILE);
    Make make = new Make(hostIn(folder, project), project.unknowns, start, Condition.TRUE);
    make.read(TreePaths.join(folder, "Makefile"), Condition.TRUE);
    List.copyOf(make.names()).stream()
        .filter(name -> make.exports().find(name) != null)
        .forEach(name -> variables.put(name, make.texts(name)));
    for (Rule.Command command :
        make.rules().stream()
            .flatMap(rule -> rule.recipe().stream())
            .filter(line -> Dialects.buildsModule(line.text().text()) || make.reads(line, "MAKE"))
            .toList()) {
      List<Word> words = withQuotesJoined(make.wordsOf(command, "", "", ""));
      boolean callsKernel =
          words.stream().anyMatch(word -> Dialects.buildsModule(" " + word.text()));
      for (Word word : callsKernel ? words : List.<Word>of()) {
        Matcher passed = PASSED.matcher(word.text());
        if (passed.matches()) {
          variables
              .computeIfAbsent(passed.group(1), absent -> new ArrayList<>())
              .add(word.withText(passed.group(2)));
        }
      }
    }
  }

  /** A wrapper is run in its own folder. */
  private static Host hostIn(String folder, Project project) {
    return project.workspace.new Files(project.conditions) {
      @Override
      public Optional<List<String>> glob(String pattern) {
        String start = folder.isEmpty() || pattern.startsWith("/") ? "" : folder + "/";
        return super.glob(start + pattern)
            .map(found -> found.stream().map(path -> path.substring(start.length())).toList());
      }
    };
  }

  /** The shell takes the words from an opening double quote to the closing one as one. */
  private static List<Word> withQuotesJoined(List<Word> words) {
    List<Word> joined = new ArrayList<>();
    boolean isOpen = false;
    for (Word word : words) {
      Word start = isOpen ? joined.remove(joined.size() - 1) : null;
      joined.add(isOpen ? start.withText(start.text() + " " + word.text()) : word);
      isOpen ^= word.text().chars().filter(c -> c == '"').count() % 2 == 1;
    }
    return joined;
  }
}
