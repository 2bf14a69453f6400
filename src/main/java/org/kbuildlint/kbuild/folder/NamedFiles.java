package org.kbuildlint.kbuild.folder;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * Reads from the unevaluated lines of a folder's Makefiles which sources elsewhere they might list.
 */
final class NamedFiles {
  private final String folder;
  private final SourceTree tree;
  private final Set<String> read;

  /** The folder's own places, and the variables so far that hold one path which leads elsewhere. */
  private final Map<String, String> values;

  private NamedFiles(List<ParsedMakefile> scripts, String folder, SourceTree tree) {
    this.folder = folder;
    this.tree = tree;
    read = scripts.stream().map(ParsedMakefile::path).collect(Collectors.toSet());
    values = KbuildText.valuesIn(folder);
  }

  static List<PathPattern> in(List<ParsedMakefile> scripts, String folder, SourceTree tree) {
    NamedFiles named = new NamedFiles(scripts, folder, tree);
    scripts.stream().flatMap(ParsedMakefile::assignments).forEach(named::notePath);
    return scripts.stream()
        .flatMap(ParsedMakefile::statements)
        .filter(statement -> KbuildText.recipeIn(statement).isEmpty() && !setsFlags(statement))
        .flatMap(statement -> statement.texts().stream())
        .flatMap(text -> text.outlines(named.values))
        .flatMap(PathPattern::wordsIn)
        .filter(word -> !word.startsWith("-") && named.leadsElsewhere(word))
        .flatMap(word -> named.sourcesBehind(word).stream())
        .distinct()
        .toList();
  }

  private static boolean setsFlags(Statement statement) {
    return statement instanceof Statement.Assign assign
        && PathWord.in(assign.name().text().toLowerCase(Locale.ROOT).replace('-', ' ')).stream()
            .anyMatch(
                word -> Stream.of("flags", "includes", "defines").anyMatch(word.text()::endsWith));
  }

  private void notePath(Statement.Assign assign) {
    String path = assign.value().outline(values).strip();
    if (assign.operator() != Statement.Operator.APPEND
        && !Word.hasBlank(path)
        && leadsElsewhere(path)) {
      values.put(assign.name().text(), path);
    }
  }

  private boolean leadsElsewhere(String word) {
    return word.contains("..")
        || word.startsWith(MakePaths.ROOT) && !word.contains(MakePaths.absolute(folder) + "/");
  }

  /** Nothing for a word that names no unit, folder or unread Makefile, or that could be any. */
  private Optional<PathPattern> sourcesBehind(String word) {
    String path = PathPattern.of(word, folder).glob();
    boolean isUnread =
        FileKind.of(path) == FileKind.MAKEFILE
            && !read.contains(path)
            && (path.contains("*") || tree.isFile(path));
    Optional<PathPattern> files =
        path.endsWith(".o") || FileKind.isSource(path)
            ? Optional.of(new PathPattern(TreePaths.withoutSuffix(path) + ".?"))
            : Optional.of(PathPattern.below(isUnread ? TreePaths.folderOf(path) : path))
                .filter(all -> isUnread || word.endsWith("/"));
    return files.filter(
        pattern -> !pattern.glob().startsWith("*") && !pattern.glob().startsWith("scripts/"));
  }
}
