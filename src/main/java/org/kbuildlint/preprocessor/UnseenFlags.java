package org.kbuildlint.preprocessor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.BuildGraph.Folder;
import org.kbuildlint.make.syntax.Script;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.TreePaths;

/** Finds the compiler's flags that no Makefile spells out: a command's output, or a file's text. */
public final class UnseenFlags {
  /**
   * A command or a response file that may give any flag.
   *
   * @param makefile the one that puts it among the flags
   * @param files those of the tree that it names
   */
  public record Origin(Folder folder, String makefile, List<String> files) {}

  private static final Pattern KBUILD_FLAGS =
      Pattern.compile(
          "(?:subdir-)?(?:cc|as|cpp)flags-.*|(?:KBUILD_|EXTRA_|K)?(?:C|A|CPP)FLAGS.*|NOSTDINC_FLAGS|LINUXINCLUDE");

  /** A Makefile's own rules may use these. */
  private static final Pattern OWN_FLAGS = Pattern.compile("(?!.*HOST)\\w*(?:C|A|CPP)FLAGS.*");

  /** What stands for whole flags or for a macro's name, and is no operand of another option. */
  private static final Pattern PART =
      Pattern.compile(
          "(?<![^\\s,])(?<!(?:-I|-isystem|-iquote|-include|-imacros|\\(if)[ ,])(?:-[DU](?:CONFIG_)?)?"
              + "(?:\\$[({](?:(shell|file)\\s|(?:call\\s++)?([\\w-]++)(?![)}]/))|`([^`]*+)`|(?:@|--?specs=)(\\S++))");

  private static final Pattern SEPARATOR = Pattern.compile(";|&&|\\|\\|");

  /** Commands that print their own words, a path, or facts about the machine and its toolchain. */
  private static final Pattern PLAIN_COMMAND =
      Pattern.compile(
          "(?s)\\s*+(?:(?:if|then|elif|else|fi|!)(?:\\s++|$))*+(?:$|\\[|grep -q|\\$[({](?:\\w*CC|CPP|LD|AS)[)}]"
              + "|(?:echo|printf|test|true|false|expr|cd|pwd|dirname|realpath|readlink|date|uname)\\b(?!.*(?:`|\\$\\$\\((?!\\())))");

  private static final Pattern REFERENCE = Pattern.compile("\\$[({]([\\w-]++)[)}]");

  private final Dialect dialect;
  private final BuildGraph graph;
  private final Map<String, Map<String, List<String>>> byMakefile = new HashMap<>();

  private UnseenFlags(Dialect dialect, BuildGraph graph) {
    this.dialect = dialect;
    this.graph = graph;
  }

  public static List<Origin> in(Dialect dialect, BuildGraph graph) {
    UnseenFlags flags = new UnseenFlags(dialect, graph);
    return graph.folders().stream().flatMap(flags::originsIn).distinct().toList();
  }

  private Stream<Origin> originsIn(Folder folder) {
    List<Origin> origins = new ArrayList<>();
    for (String makefile : folder.makefiles().toList()) {
      List<String> commands = new ArrayList<>();
      Set<String> followed = new HashSet<>();
      variablesOf(makefile)
          .forEach(
              (name, values) -> {
                if (holdsFlags(name, makefile)) {
                  values.forEach(value -> collect(value, folder, followed, commands));
                }
              });
      commands.forEach(
          command -> origins.add(new Origin(folder, makefile, filesIn(command, folder, makefile))));
    }
    return origins.stream();
  }

  /** Those of host programs do not count, nor those that they take in. */
  private boolean holdsFlags(String variable, String makefile) {
    return KBUILD_FLAGS.matcher(variable).matches()
        || OWN_FLAGS.matcher(variable).matches()
            && variablesOf(makefile).entrySet().stream()
                .filter(other -> other.getKey().contains("HOST"))
                .flatMap(other -> other.getValue().stream())
                .noneMatch(value -> value.contains(variable));
  }

  /** Kbuild's variables are not followed, since they are looked at where they are set. */
  private void collect(String value, Folder folder, Set<String> followed, List<String> commands) {
    for (Matcher part = PART.matcher(value); part.find(); ) {
      String variable = part.group(2);
      if (variable != null) {
        if (!KBUILD_FLAGS.matcher(variable).matches() && followed.add(variable)) {
          valuesOf(variable, folder).forEach(more -> collect(more, folder, followed, commands));
        }
      } else if (part.group(4) != null) {
        commands.add(part.group(4));
      } else {
        String command = part.group(1) == null ? part.group(3) : argumentAt(value, part.end());
        if (!isPlain(command)) {
          commands.add(command);
        }
      }
    }
  }

  /** What follows a pipe only filters, and quoted text separates nothing. */
  private static boolean isPlain(String command) {
    return SEPARATOR
        .splitAsStream(command.replaceAll("'[^']*+'", "''"))
        .allMatch(one -> PLAIN_COMMAND.matcher(one).lookingAt());
  }

  private static String argumentAt(String text, int start) {
    int end = start;
    for (int depth = 0; end < text.length() && depth >= 0; end++) {
      char c = text.charAt(end);
      depth += c == '(' || c == '{' ? 1 : c == ')' || c == '}' ? -1 : 0;
    }
    return text.substring(start, Math.max(start, end - 1));
  }

  /** A variable before a slash may stand for the folder or for the top of the tree. */
  private List<String> filesIn(String command, Folder folder, String makefile) {
    return Stream.concat(
            Stream.of(command),
            REFERENCE.matcher(command).results().flatMap(name -> valuesOf(name.group(1), folder)))
        .flatMap(text -> Stream.of(text.split("[^\\w./*+-]++")))
        // Stars and dots alone are likelier a part of a regular expression.
        .filter(word -> word.chars().anyMatch(Character::isLetter) && !word.contains(".*"))
        .flatMap(
            word ->
                Stream.of(folder.path(), TreePaths.folderOf(makefile), "")
                    .map(base -> TreePaths.join(base, word.replaceFirst("^/++", ""))))
        .filter(path -> !TreePaths.leavesTree(path))
        .flatMap(path -> Globs.expand(dialect.tree(), path).stream())
        .filter(dialect.tree()::isFile)
        .distinct()
        .toList();
  }

  private Stream<String> valuesOf(String variable, Folder folder) {
    return folder
        .withCallers()
        .flatMap(Folder::makefiles)
        .distinct()
        .flatMap(makefile -> variablesOf(makefile).getOrDefault(variable, List.of()).stream());
  }

  private Map<String, List<String>> variablesOf(String makefile) {
    return byMakefile.computeIfAbsent(makefile, this::readVariables);
  }

  /** Kbuild's own scripts only try flags out, and pass on those of the Makefiles. */
  private Map<String, List<String>> readVariables(String makefile) {
    Map<String, List<String>> variables = new HashMap<>();
    Script script = graph.scripts().get(makefile);
    if (script != null && !dialect.isKbuildScript(makefile)) {
      script.statements.stream()
          .flatMap(UnseenFlags::assignmentsIn)
          .forEach(
              line ->
                  variables
                      .computeIfAbsent(line.name().text(), absent -> new ArrayList<>())
                      .add(line.value().text()));
    }
    return variables;
  }

  private static Stream<Statement.Assign> assignmentsIn(Statement statement) {
    if (statement instanceof Statement.Conditional test) {
      return Stream.concat(test.then().stream(), test.otherwise().stream())
          .flatMap(UnseenFlags::assignmentsIn);
    }
    if (statement instanceof Statement.TargetVariable variable) {
      return Stream.of(variable.assign());
    }
    return statement instanceof Statement.Assign assign ? Stream.of(assign) : Stream.empty();
  }
}
