package org.kbuildlint.analysis.includes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.BuildGraph.Folder;
import org.kbuildlint.make.shell.Effect;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.syntax.Builtin;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.PathWord;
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

  /** What may stand before a variable or a command that gives whole flags, or a macro's name. */
  private static final Set<String> OPTION_STARTS = Set.of("", "-D", "-U", "-DCONFIG_", "-UCONFIG_");

  private static final Set<String> TAKE_PATH =
      Set.of("-I", "-isystem", "-iquote", "-include", "-imacros");

  private final Dialect dialect;
  private final BuildGraph graph;
  private final Map<String, Map<String, List<MakeText>>> byMakefile = new HashMap<>();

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
      List<Expr> commands = new ArrayList<>();
      Set<String> followed = new HashSet<>();
      variablesOf(makefile)
          .forEach(
              (name, values) -> {
                if (holdsFlags(name, makefile)) {
                  values.forEach(value -> collect(value.expr(), folder, followed, commands));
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
                .noneMatch(value -> value.variables().anyMatch(variable::equals));
  }

  /** Kbuild's variables are not followed, since they are looked at where they are set. */
  private void collect(Expr value, Folder folder, Set<String> followed, List<Expr> commands) {
    List<Expr> parts = value.parts();
    for (int i = 0; i < parts.size(); i++) {
      Expr part = parts.get(i);
      boolean isFolder =
          i + 1 < parts.size()
              && parts.get(i + 1) instanceof Expr.Literal next
              && next.text().startsWith("/");
      if (part instanceof Expr.Literal
          || isFolder
          || i > 0 && !leavesRoomForFlags(parts.get(i - 1))) {
        continue;
      }
      part.variable()
          .filter(name -> !KBUILD_FLAGS.matcher(name).matches() && followed.add(name))
          .ifPresent(
              name ->
                  valuesOf(name, folder)
                      .forEach(more -> collect(more.expr(), folder, followed, commands)));
      if (part instanceof Expr.Call call
          && (call.function() == Builtin.SHELL || call.function() == Builtin.FILE)) {
        call.arguments().stream()
            .filter(command -> !arePlain(Invocation.in(command.outline(KbuildText.TOOLS))))
            .forEach(commands::add);
      } else if (!(part instanceof Expr.Reference)) {
        part.children().stream()
            .skip(part instanceof Expr.Call call && call.function() == Builtin.IF ? 1 : 0)
            .forEach(argument -> collect(argument, folder, followed, commands));
      }
    }
    String outline = value.outline(KbuildText.TOOLS);
    String[] backquoted = StringUtils.substringsBetween(outline, "`", "`");
    if (Word.split(outline.replace(',', ' ')).stream()
            .anyMatch(word -> Stream.of("@", "-specs=", "--specs=").anyMatch(word::startsWith))
        || backquoted != null && !arePlain(Invocation.in(String.join(";", backquoted)))) {
      commands.add(value);
    }
  }

  /** Whether what follows this part is no operand of another option. */
  private static boolean leavesRoomForFlags(Expr before) {
    if (!(before instanceof Expr.Literal literal)) {
      return false;
    }
    List<String> words = Word.split(literal.text());
    String last = words.isEmpty() ? "" : words.get(words.size() - 1);
    return literal.text().endsWith(last) ? OPTION_STARTS.contains(last) : !TAKE_PATH.contains(last);
  }

  /**
   * Whether commands print only their own words, a path, or facts about the machine and its
   * toolchain.
   */
  private static boolean arePlain(List<Invocation> commands) {
    return commands.stream()
        .allMatch(
            command ->
                command.isFilter()
                    || command.effect() == Effect.PRINTS
                    || command.program().isEmpty()
                    || command.program().equals(KbuildText.TOOLCHAIN)
                    || command.program().equals("grep") && command.arguments().contains("-q"));
  }

  /**
   * The files that a command names. A variable before a slash may stand for the folder or for the
   * top of the tree.
   */
  private List<String> filesIn(Expr command, Folder folder, String makefile) {
    Stream<Expr> values =
        command
            .nodes()
            .flatMap(node -> node.variable().stream())
            .flatMap(name -> valuesOf(name, folder))
            .flatMap(value -> value.expr().nodes());
    return Stream.concat(command.nodes(), values)
        .flatMap(
            node ->
                node instanceof Expr.Literal literal
                    ? PathWord.in(literal.text(), c -> c == '*').stream()
                    : Stream.empty())
        .map(PathWord::text)
        // Stars and dots alone are likelier a part of a regular expression.
        .filter(word -> word.chars().anyMatch(Character::isLetter) && !word.contains(".*"))
        .flatMap(
            word ->
                Stream.of(folder.path(), TreePaths.folderOf(makefile), "")
                    .map(base -> TreePaths.join(base, StringUtils.stripStart(word, "/"))))
        .filter(path -> !TreePaths.leavesTree(path))
        .flatMap(path -> Globs.expand(dialect.tree(), path).stream())
        .filter(dialect.tree()::isFile)
        .distinct()
        .toList();
  }

  private Stream<MakeText> valuesOf(String variable, Folder folder) {
    return folder
        .withCallers()
        .flatMap(Folder::makefiles)
        .distinct()
        .flatMap(makefile -> variablesOf(makefile).getOrDefault(variable, List.of()).stream());
  }

  private Map<String, List<MakeText>> variablesOf(String makefile) {
    return byMakefile.computeIfAbsent(makefile, this::readVariables);
  }

  /** Kbuild's own scripts only try flags out, and pass on those of the Makefiles. */
  private Map<String, List<MakeText>> readVariables(String makefile) {
    return Stream.ofNullable(graph.scripts().get(makefile))
        .filter(script -> !dialect.isKbuildScript(makefile))
        .flatMap(ParsedMakefile::assignments)
        .collect(
            Collectors.groupingBy(
                line -> line.name().text(),
                Collectors.mapping(Statement.Assign::value, Collectors.toList())));
  }
}
