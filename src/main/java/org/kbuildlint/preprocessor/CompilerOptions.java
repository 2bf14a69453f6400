package org.kbuildlint.preprocessor;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.source.TreePaths;

/**
 * The search paths and macros that Makefiles may give the compiler. They are read from the text,
 * wherever they stand, since flags cost much to evaluate. A star stands for a variable's value.
 */
final class CompilerOptions {
  /**
   * What the Makefiles on the way to some sources say.
   *
   * @param searched globs for the folders on the search path
   * @param macros for each name, what would follow it in a {@code #define}
   */
  record Given(Set<String> searched, Map<String, List<String>> macros) {}

  private static final String OWN_FOLDER = "\u0001";
  private static final Pattern OWN_VARIABLE = Pattern.compile("\\$[({](src|obj)[)}]");
  private static final Pattern TOP_VARIABLE = Pattern.compile("\\$[({](src|obj)tree[)}]/");
  private static final Pattern REFERENCE = Pattern.compile("\\$[({][^$(){}]*+[)}]|\\$[^({]|%");
  private static final Pattern OPTION =
      Pattern.compile("-(?<![\\w-]-)(I|iquote|idirafter|isystem(?!\\s*+\\$\\(shell)|D)[ \\t]*+");
  private static final Pattern DEFINITION = Pattern.compile("(\\w++)=(.*)");
  private static final int MAX_OPERAND = 1000;

  private record Option(boolean isMacro, String operand) {}

  private final Dialect dialect;
  private final BuildGraph graph;
  private final Map<String, List<Option>> byMakefile = new HashMap<>();

  CompilerOptions(Dialect dialect, BuildGraph graph) {
    this.dialect = dialect;
    this.graph = graph;
  }

  Given forAny(Collection<String> sources) {
    Given given = new Given(new LinkedHashSet<>(), new HashMap<>());
    for (BuildGraph.Folder folder : graph.foldersLeadingTo(sources)) {
      // A module's wrapper passes options too, though Kbuild may not read it.
      Stream.concat(folder.makefiles(), Stream.of(TreePaths.join(folder.path(), "Makefile")))
          .distinct()
          .filter(path -> !dialect.isKbuildScript(path))
          .flatMap(path -> byMakefile.computeIfAbsent(path, this::optionsIn).stream())
          .forEach(option -> add(option, folder.path(), given));
    }
    // A script beside the sources may print options for a Makefile.
    for (String folder : sources.stream().map(TreePaths::folderOf).distinct().toList()) {
      dialect.tree().entries(folder).keySet().stream()
          .filter(name -> name.endsWith(".sh"))
          .flatMap(
              name ->
                  byMakefile
                      .computeIfAbsent(TreePaths.join(folder, name), this::optionsIn)
                      .stream())
          .filter(Option::isMacro)
          .forEach(option -> add(option, folder, given));
    }
    return given;
  }

  private static void add(Option option, String folder, Given given) {
    String operand = option.operand.replace(OWN_FOLDER, folder.isEmpty() ? "." : folder);
    Matcher definition = DEFINITION.matcher(operand);
    if (!option.isMacro) {
      boolean isLost = operand.isEmpty() || operand.contains("*") && operand.contains("..");
      given.searched.add(isLost ? "*" : TreePaths.normalize(operand));
    } else if (definition.matches()) {
      given
          .macros
          .computeIfAbsent(definition.group(1), absent -> new ArrayList<>())
          .add(" " + definition.group(2));
    }
  }

  private List<Option> optionsIn(String makefile) {
    String text = dialect.tree().textOrEmpty(makefile);
    List<Option> options = new ArrayList<>();
    for (Matcher option = OPTION.matcher(text); option.find(); ) {
      options.add(
          new Option(option.group(1).equals("D"), unquoted(asGlob(wordAt(text, option.end())))));
    }
    return options;
  }

  /** It ends at a blank, or with the argument of the make function that it stands in. */
  private static String wordAt(String text, int start) {
    int end = start;
    for (int depth = 0; end < Math.min(text.length(), start + MAX_OPERAND); end++) {
      char c = text.charAt(end);
      depth += c == '(' || c == '{' ? 1 : c == ')' || c == '}' ? -1 : 0;
      if (depth < 0 || depth == 0 && (c <= ' ' || c == ',')) {
        break;
      }
    }
    return text.substring(start, end).replaceFirst("\\\\$", "");
  }

  private static String asGlob(String word) {
    String glob =
        TOP_VARIABLE.matcher(OWN_VARIABLE.matcher(word).replaceAll(OWN_FOLDER)).replaceAll("./");
    for (String before = ""; !glob.equals(before); ) {
      before = glob;
      glob = REFERENCE.matcher(glob).replaceAll("*");
    }
    return glob;
  }

  /** What the shell leaves of a word. */
  private static String unquoted(String word) {
    return word.contains("'")
        ? word.replace("'", "").replace("\\", "")
        : word.replaceAll("(?<!\\\\)\"", "").replace("\\", "");
  }
}
