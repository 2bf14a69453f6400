package org.kbuildlint.analysis.references;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;

/** The objects and archives that come with a tree. Each may define any name that it holds. */
final class PrebuiltObjects {
  private static final List<String> SUFFIXES = List.of(".o", ".a", ".o_shipped", ".a_shipped");

  /** A rule may copy an object from a file of any name. These are the starts of such files. */
  private static final List<String> MAGIC = List.of("\177ELF", "!<arch>\n");

  private static final SourceTree.Reader<Boolean> HAS_MAGIC =
      (content, length) ->
          MAGIC.stream().anyMatch(textOf(content, Math.min(length, 8))::startsWith);

  /** They are reversed, since the assembler keeps a name only as the tail of a longer one. */
  private static final SourceTree.Reader<List<String>> REVERSED_NAMES =
      (content, length) ->
          PathWord.identifiersIn(textOf(content, length)).stream()
              .map(word -> StringUtils.reverse(word.text()))
              .distinct()
              .toList();

  private final NavigableSet<String> reversedNames = new TreeSet<>();

  PrebuiltObjects(Analysis analysis) {
    SourceTree tree = analysis.tree();
    tree.files().stream()
        .filter(path -> FileKind.of(path) == FileKind.OTHER && !analysis.isInOutsideFolder(path))
        .filter(
            path ->
                SUFFIXES.stream().anyMatch(path::endsWith)
                    || tree.digestIfReadable(HAS_MAGIC, path).orElse(false))
        .filter(path -> path.endsWith("_shipped") || analysis.project().workspace.isPrebuilt(path))
        .flatMap(path -> tree.digestIfReadable(REVERSED_NAMES, path).stream())
        .forEach(reversedNames::addAll);
  }

  private static String textOf(byte[] content, int length) {
    return new String(content, 0, length, StandardCharsets.ISO_8859_1);
  }

  boolean mayDefine(String name) {
    String reversed = StringUtils.reverse(name);
    return Stream.ofNullable(reversedNames.ceiling(reversed))
        .anyMatch(next -> next.startsWith(reversed));
  }
}
