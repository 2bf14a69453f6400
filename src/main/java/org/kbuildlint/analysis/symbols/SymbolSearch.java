package org.kbuildlint.analysis.symbols;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.intent.Guesses;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.preprocessor.CapitalNames;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Searches every file of a tree for the words that may stand for some symbols. */
final class SymbolSearch {
  /** What follows the start of a name that a script or a format string goes on to complete. */
  private static final String PLACEHOLDERS = "$%{[";

  private final Dialect dialect;
  private final SourceTree tree;
  private final String prefix;
  private final SortedSet<String> symbols;
  private final Map<String, List<String>> bySpelling = new HashMap<>();
  private final Predicate<String> isDeclared;
  private final CapitalNames code;

  SymbolSearch(Dialect dialect, SortedSet<String> symbols, Predicate<String> isDeclared) {
    this.isDeclared = isDeclared;
    this.dialect = dialect;
    this.tree = dialect.tree();
    this.prefix = dialect.prefix();
    this.symbols = symbols;
    for (String symbol : symbols) {
      dialect
          .spellingsOf(symbol)
          .forEach(
              word -> bySpelling.computeIfAbsent(word, absent -> new ArrayList<>(1)).add(symbol));
    }
    code = new CapitalNames(bySpelling.keySet(), prefix);
  }

  /** For each symbol, the files that may use it. */
  Map<String, Set<String>> filesUsing(Predicate<String> isLeftOut) {
    List<String> files =
        tree.files().stream()
            .filter(path -> !isLeftOut.test(path) && !dialect.isConfiguration(path))
            .filter(path -> !path.contains("include/") || !dialect.isBuildOutput(path))
            .toList();
    List<List<String>> words = DeepStack.map(files, this::wantedWordsIn);
    Map<String, List<String>> matches = new HashMap<>(bySpelling);
    Map<String, Set<String>> users = new HashMap<>();
    for (int i = 0; i < files.size(); i++) {
      for (String word : words.get(i)) {
        for (String symbol : matches.computeIfAbsent(word, this::symbolsMatching)) {
          users.computeIfAbsent(symbol, absent -> new TreeSet<>()).add(files.get(i));
        }
      }
    }
    return users;
  }

  private List<String> symbolsMatching(String pattern) {
    String name = pattern.substring(prefix.length());
    String start = StringUtils.substringBefore(name, '*');
    return symbols.subSet(start, start + Character.MAX_VALUE).stream()
        .filter(symbol -> Globs.matches(name, symbol))
        .toList();
  }

  private List<String> wantedWordsIn(String path) {
    return textsOf(path)
        .map(this::withPastedArgument)
        .flatMap(SymbolSearch::wordsIn)
        .map(word -> word.endsWith("_") && !bySpelling.containsKey(word) ? word + "*" : word)
        .filter(word -> bySpelling.containsKey(word) || isPattern(word))
        .distinct()
        .toList();
  }

  /** In {@code __PASTE(CONFIG_STEP, n)}, a name that is no symbol's is the start of some. */
  private String withPastedArgument(String text) {
    return text.startsWith(prefix)
            && text.endsWith(",")
            && !isDeclared.test(text.substring(prefix.length(), text.length() - 1))
        ? TreePaths.replaceEnd(text, ",", "*")
        : text;
  }

  /** What pastes the prefix alone is given the bare name somewhere, and that counts as the use. */
  private boolean isPattern(String word) {
    return word.startsWith(prefix)
        && word.contains("*")
        && word.substring(prefix.length()).chars().anyMatch(Character::isLetterOrDigit);
  }

  private Stream<String> textsOf(String path) {
    FileKind kind = FileKind.of(path);
    if (FileKind.isCode(path) || kind == FileKind.DEVICE_TREE) {
      return Stream.concat(
          tree.digestIfReadable(code, path).stream().flatMap(Set::stream),
          dialect.marksOfEmbeddedCode().stream()
              .flatMap(
                  mark -> tree.textOrEmpty(path).lines().filter(line -> line.startsWith(mark))));
    }
    if (kind == FileKind.MAKEFILE) {
      return ParsedMakefile.at(tree, path)
          .statements()
          .flatMap(statement -> statement.texts().stream())
          .flatMap(SymbolSearch::outlinesOf);
    }
    if (kind == FileKind.OTHER && Guesses.isDocumentOrData(path)) {
      return Stream.empty();
    }
    return tree.textOrEmpty(path)
        .lines()
        .filter(line -> kind != FileKind.OTHER || !isSetting(line));
  }

  /** The text, and the name of each variable in it, with a star for each reference. */
  private static Stream<String> outlinesOf(MakeText text) {
    Stream<String> names =
        text.nodes()
            .flatMap(
                node ->
                    node instanceof Expr.Reference reference
                        ? Stream.of(reference.name().outline(Map.of()))
                        : Stream.empty());
    return Stream.concat(text.outlines(Map.of()), names).map(Unknowns::asGlob);
  }

  private boolean isSetting(String line) {
    return line.startsWith("# " + prefix) && line.endsWith(" is not set")
        || line.startsWith(prefix) && line.contains("=") && !line.contains("$");
  }

  /**
   * The names in a text. One before a placeholder or a star comes both as it is and as a pattern.
   */
  static Stream<String> wordsIn(String text) {
    return PathWord.identifiersIn(text, c -> c == '*').stream()
        .flatMap(
            word -> {
              int end = word.offset() + word.text().length();
              boolean goesOn = end < text.length() && PLACEHOLDERS.indexOf(text.charAt(end)) >= 0;
              String whole = goesOn ? word.text() + "*" : word.text();
              return whole.contains("*")
                  ? Stream.concat(
                      Stream.of(whole),
                      Stream.of(StringUtils.split(whole, '*'))
                          .filter(piece -> !piece.endsWith("_")))
                  : Stream.of(whole);
            });
  }
}
