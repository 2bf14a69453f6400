package org.kbuildlint.analysis.blocks;

import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * The macros that build files and scripts may give the compiler. They are read from the text,
 * wherever they stand: a name that is given somewhere is not undefined.
 *
 * @param passed the names after {@code -D} or {@code -U}
 * @param written the names in a {@code #define} that a script writes
 * @param computed the starts of the names that are put together from variables; one may be empty
 * @param forced the last names of the files after {@code -include} or {@code -imacros}
 * @param searched the architectures' folders that stand after {@code -I}
 */
record BuildText(
    Set<String> passed,
    Set<String> written,
    Set<String> computed,
    Set<String> forced,
    Set<String> searched) {
  static final SourceTree.Reader<BuildText> READER =
      (content, length) -> of(new String(content, 0, length, StandardCharsets.ISO_8859_1));

  /** The names in the text, outside references. They matter only beside a computed option. */
  static final SourceTree.Reader<Set<String>> WORDS =
      (content, length) -> wordsOf(new String(content, 0, length, StandardCharsets.ISO_8859_1));

  private static final Pattern FILE_NAME =
      Pattern.compile(
          "(?i)(?:gnu)?makefile.*|kbuild.*|configure.*|build(?:\\..*)?|dkms\\.conf|cmakelists\\.txt"
              + "|platform|.*\\.(?:mk|mak|make|sh|pl|py|awk|bp|bzl|cmake|m4|ac|am|conf|config)");
  private static final Pattern OPTION =
      Pattern.compile(
          "-(?<![\\w-]-)(?:[DU][ \\t]*+['\"]?(\\w*+)([$%,{]?)"
              + "|-?(?:include|imacros)[ \\t=,]*+(\\S++)|I[ \\t]*+\\S{0,40}?\\b(arch/\\w++)/)");
  private static final Pattern DEFINITION =
      Pattern.compile("(?:define(?:\\\\t|[ \\t])++|DEFINE\\w*+\\(\\[?)(\\w++)(\\$?)");
  private static final Pattern WORD = Pattern.compile("(\\$[({]|ifn?def\\s++)?+(\\w++)");
  private static final Pattern PROSE =
      Pattern.compile("(?m)^[ \\t]*+(?:#|@?echo\\b(?!.*(?:define|-D))).*+");

  static boolean isBuildFile(String path) {
    return !Outlines.isCode(path) && FILE_NAME.matcher(TreePaths.nameOf(path)).matches();
  }

  static BuildText of(String text) {
    BuildText found =
        new BuildText(
            new HashSet<>(), new HashSet<>(), new HashSet<>(), new HashSet<>(), new HashSet<>());
    for (Matcher option = OPTION.matcher(text); option.find(); ) {
      if (option.group(4) != null) {
        found.searched.add(option.group(4));
      } else if (option.group(3) != null) {
        found.forced.add(TreePaths.nameOf(option.group(3)).replaceAll("^.*[})]|[^\\w]++$", ""));
      } else if (option.group(2).isEmpty() || option.group(2).equals(",")) {
        found.passed.add(option.group(1));
      }
      if (option.group(2) != null && !option.group(2).isEmpty()) {
        found.computed.add(option.group(1));
      }
    }
    for (Matcher definition = DEFINITION.matcher(text); definition.find(); ) {
      (definition.group(2).isEmpty() ? found.written : found.computed).add(definition.group(1));
    }
    if (text.contains("#define $") || text.contains("#define %") || text.contains("#define \\1")) {
      found.computed.add("");
    }
    return found;
  }

  private static Set<String> wordsOf(String text) {
    return WORD.matcher(PROSE.matcher(text).replaceAll(""))
        .results()
        .filter(word -> word.group(1) == null)
        .map(word -> word.group(2))
        .collect(Collectors.toSet());
  }
}
