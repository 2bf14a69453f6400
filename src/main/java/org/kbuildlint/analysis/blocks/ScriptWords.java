package org.kbuildlint.analysis.blocks;

import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * Reads the names in a build file or a script that could become macros, besides its compiler
 * options.
 */
final class ScriptWords {
  /**
   * A directive that a script writes into a header, or autoconf's call for one. A last dollar sign
   * starts a variable.
   */
  private static final Pattern DEFINITION =
      Pattern.compile(
          "(?:define(?:\\\\t|[ \\t])++|DEFINE\\w*+\\(\\[?)(\\w++\\$?)|#define (?:[$%]|\\\\1)");

  /**
   * Gives the macros that a file may write a {@code #define} for. One that ends in a dollar sign is
   * only the start of a name.
   */
  static final SourceTree.Parser<Set<String>> DEFINED =
      (path, text) ->
          !text.contains("define") && !text.contains("DEFINE")
              ? Set.of()
              : DEFINITION
                  .matcher(text)
                  .results()
                  .map(match -> Objects.requireNonNullElse(match.group(1), "$"))
                  .collect(Collectors.toSet());

  private ScriptWords() {}

  /** Whether a file may give the compiler options, or write a header. */
  static boolean mayGiveMacros(String path) {
    String name = TreePaths.nameOf(path).toLowerCase(Locale.ROOT);
    return !FileKind.isCode(path)
        && (FileKind.of(path).runsCommands()
            || name.endsWith(".conf")
            || name.endsWith(".config")
            || name.equals("platform")
            || TreePaths.withoutSuffix(name).equals("build"));
  }

  /** The names that a file spells out, but for those in comments, in messages and in references. */
  static Set<String> namesIn(SourceTree tree, String path) {
    Stream<String> texts =
        FileKind.of(path) == FileKind.MAKEFILE
            ? ParsedMakefile.at(tree, path)
                .statements()
                .filter(
                    statement ->
                        !(statement instanceof Statement.Conditional test && test.right() == null))
                .flatMap(statement -> statement.texts().stream())
                .flatMap(text -> text.outlines(Map.of()))
            : tree.textOrEmpty(path)
                .lines()
                .filter(line -> !line.strip().startsWith("#"))
                .map(ScriptWords::withoutReferences);
    return texts
        .filter(
            text ->
                !StringUtils.stripStart(text, " \t@").startsWith("echo ")
                    || text.contains("define")
                    || text.contains("-D"))
        .flatMap(text -> PathWord.identifiersIn(text).stream())
        .map(PathWord::text)
        .collect(Collectors.toSet());
  }

  /** A script that reads {@code $NAME} does not spell the name out. */
  private static String withoutReferences(String line) {
    return line.replace("${", "_").replace('$', '_');
  }
}
