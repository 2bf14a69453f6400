package org.kbuildlint.kconfig.syntax;

import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.source.SourceTree;

/**
 * How a tree's {@code conf} cuts a line into tokens.
 *
 * @param keywords all that it knows; none if the tree has no {@code conf} that we can read
 * @param hasPathsInWords a word may hold dots and slashes, as up to Linux 4.20
 * @param skipsToKeyword it passes over all that stands before a line's first word, as up to 4.20
 * @param hasOrderings it knows {@code <} and {@code >}, as from Linux 4.2
 * @param hasMacros it expands {@code $(...)}, as from Linux 4.18
 * @param refusesDependsIf it has no {@code depends on X if Y}, as up to Linux 6.19
 * @param refusesGlobs it opens the name after {@code source} as it stands, as Linux's does
 */
public record Syntax(
    Set<String> keywords,
    boolean hasPathsInWords,
    boolean skipsToKeyword,
    boolean hasOrderings,
    boolean hasMacros,
    boolean refusesDependsIf,
    boolean refusesGlobs) {
  /** For files whose {@code conf} is not at hand: it accepts what any release would. */
  public static final Syntax ANY = new Syntax(Set.of(), true, false, true, true, false, false);

  /** A row of the lexer, of gperf's table, or of the table in C that followed gperf's. */
  private static final Pattern KEYWORD =
      Pattern.compile("(?m)(?:^|\")([-a-z_]++)(?:\"?,\\s*+T_|\"[|\\s])");

  static Syntax of(SourceTree tree, String confFolder) {
    String lexer =
        tree.textOrEmpty(confFolder + "/lexer.l") + tree.textOrEmpty(confFolder + "/zconf.l");
    String tables =
        tree.textOrEmpty(confFolder + "/zconf.gperf")
            + tree.textOrEmpty(confFolder + "/kconf_id.c");
    String grammar =
        tree.textOrEmpty(confFolder + "/parser.y") + tree.textOrEmpty(confFolder + "/zconf.y");
    Set<String> keywords =
        KEYWORD
            .matcher(lexer + tables)
            .results()
            .map(row -> row.group(1))
            .collect(Collectors.toUnmodifiableSet());
    return keywords.containsAll(Set.of("config", "depends", "select"))
        ? new Syntax(
            keywords,
            lexer.contains("/.]"),
            lexer.contains("<COMMAND>"),
            lexer.contains("T_LESS"),
            lexer.contains("T_ASSIGN"),
            grammar.contains("T_DEPENDS T_ON expr T_EOL") && !grammar.contains("T_ON expr T_IF"),
            lexer.contains("zconf_fopen(") && !mayExpandGlobs(tree, confFolder))
        : ANY;
  }

  /** Projects that have taught conf patterns call the C library for it, in one file or another. */
  private static boolean mayExpandGlobs(SourceTree tree, String confFolder) {
    return tree.entries(confFolder).keySet().stream()
        .filter(name -> Stream.of("lex", "zconf", "parser", "util").anyMatch(name::contains))
        .map(name -> tree.textOrEmpty(confFolder + "/" + name))
        .anyMatch(
            text -> Stream.of("glob(", "glob.h", "wordexp", "fnmatch").anyMatch(text::contains));
  }

  public boolean isKnown() {
    return !keywords.isEmpty();
  }

  /** Whether the tree's {@code conf} is at hand, and has no such keyword. */
  boolean lacks(String keyword) {
    return isKnown() && !keywords.contains(keyword);
  }
}
