package org.kbuildlint.analysis.files;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.files.NameIndex.Mention;
import org.kbuildlint.intent.Guesses;
import org.kbuildlint.preprocessor.CodeLine;
import org.kbuildlint.preprocessor.IncludeGraph;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Finds the names of headers and device trees in one file, other than in its includes. */
public final class IncludedNames {
  /** Gives the names of headers in a C file's strings and macros, as a generator has them. */
  public static final SourceTree.Reader<List<Spelt>> IN_CODE = IncludedNames::readCode;

  /** A name, and its line. */
  public record Spelt(String name, int line) {}

  private static final int MAX_LOOK_BACK = 1_000;

  private final SourceTree tree;
  private final boolean findsHeaders;
  private final Set<String> deviceTrees;

  IncludedNames(SourceTree tree, Set<FileKind> kinds) {
    this.tree = tree;
    findsHeaders = kinds.contains(FileKind.HEADER);
    deviceTrees =
        tree.files().stream()
            .filter(path -> kinds.contains(FileKind.DEVICE_TREE) && FileKind.isDeviceTree(path))
            .map(path -> TreePaths.withoutSuffix(TreePaths.nameOf(path)))
            .collect(Collectors.toSet());
  }

  List<Mention> in(String path) {
    FileKind kind = FileKind.of(path);
    if (FileKind.isCode(path)) {
      return (findsHeaders && !IncludeGraph.isTable(tree, path)
              ? tree.digestIfReadable(IN_CODE, path).orElse(List.of())
              : List.<Spelt>of())
          .stream()
              .map(one -> new Mention(path, one.name, false, () -> Location.ofLine(path, one.line)))
              .toList();
    }
    if (kind == FileKind.KCONFIG
        || kind == FileKind.DEVICE_TREE
        || kind == FileKind.RUST
        || kind == FileKind.OTHER && Guesses.isDocumentOrData(path)) {
      return List.of();
    }
    String text = tree.textOrEmpty(path);
    Stream<PathWord> headers = findsHeaders ? headersIn(text) : Stream.empty();
    // A binding's example includes headers, but what it says of device trees is prose.
    Stream<PathWord> trees =
        deviceTrees.isEmpty()
                || path.contains("indings/")
                || path.endsWith(".json")
                || text.indexOf(0) >= 0
            ? Stream.empty()
            : PathWord.in(text).stream()
                .flatMap(word -> spellingsOf(word, text))
                .filter(word -> namesDeviceTree(word.text()));
    return Stream.concat(headers, trees).map(word -> Mention.of(word, path, text)).toList();
  }

  private static Stream<PathWord> headersIn(String text) {
    return PathWord.endingIn(text, ".h").stream().flatMap(word -> spellingsOf(word, text));
  }

  /** A comma may be a part of a name, or stand between two. */
  private static Stream<PathWord> spellingsOf(PathWord word, String text) {
    return text.startsWith(",", word.offset() - 1)
        ? Stream.of(word, word.withCommasIn(text))
        : Stream.of(word);
  }

  /** Objects are in the index already. */
  private boolean namesDeviceTree(String word) {
    return !word.endsWith(".o")
        && !word.endsWith(".h")
        && !FileKind.isSourceOrRust(word)
        && deviceTrees.contains(TreePaths.withoutSuffix(TreePaths.nameOf(word)));
  }

  /** Few files have such a name in quotes or in a macro, so the lexer gets only those. */
  private static List<Spelt> readCode(byte[] content, int length) {
    return (mayNameHeader(content, length)
            ? CodeLine.in(Arrays.copyOf(content, length))
            : List.<CodeLine>of())
        .stream()
            .flatMap(
                line ->
                    textsOf(line)
                        .flatMap(IncludedNames::headersIn)
                        .map(word -> new Spelt(word.text(), line.number())))
            .toList();
  }

  /** One of the two bytes of the suffix is at an odd place, so only those are looked at. */
  private static boolean mayNameHeader(byte[] text, int length) {
    for (int at = 1; at < length - 1; at += 2) {
      int dot = text[at] == '.' ? at : text[at] == 'h' ? at - 1 : -1;
      if (dot >= 0
          && text[dot] == '.'
          && text[dot + 1] == 'h'
          && (dot + 2 == length || !Character.isJavaIdentifierPart(text[dot + 2] & 0xFF))
          && followsQuoteOrDefine(text, dot)) {
        return true;
      }
    }
    return false;
  }

  private static boolean followsQuoteOrDefine(byte[] text, int end) {
    int start = end;
    while (start > 0 && text[start - 1] != '\n' && end - start < MAX_LOOK_BACK) {
      start--;
    }
    String before = new String(text, start, end - start, StandardCharsets.ISO_8859_1).strip();
    return before.startsWith("#")
        ? before.contains("define") || before.contains("__has_include")
        : !before.startsWith("*") && StringUtils.containsAny(before, '"', '<');
  }

  private static Stream<String> textsOf(CodeLine line) {
    List<String> tokens = line.text().contains(".h") ? line.tokens() : List.of();
    if (line.isDirective()) {
      return tokens.indexOf("define") == 1 || tokens.contains("__has_include")
          ? Stream.of(line.text())
          : Stream.empty();
    }
    return tokens.stream().filter(token -> token.startsWith("\""));
  }
}
