package org.kbuildlint.kbuild.folder;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.make.syntax.Script;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Reads from the bare text of a folder's Makefiles which sources elsewhere they might list. */
final class NamedFiles {
  private static final Pattern OWN_FOLDER =
      Pattern.compile("(\\$[({]srctree[)}]/)?\\$[({](src|obj)[)}]/");
  private static final Pattern TOP = Pattern.compile("\\$[({](srctree|objtree)[)}]/");
  private static final Pattern REFERENCE =
      Pattern.compile("\\$[({](shell [^()]*+|[^(){}\\s]*+)[)}]");
  private static final Pattern PATH_VARIABLE =
      Pattern.compile("\\s*+(?:export\\s++)?(\\w++)\\s*+[:?]?=\\s*+(\\S++)\\s*+");
  private static final Pattern FLAGS =
      Pattern.compile("(?is)\\s*+[^=\\s]*(flags|includes|defines)\\b.*");
  private static final Pattern BUILD_FILE = Pattern.compile("Kbuild.*|Makefile.*|.*\\.ma?k");

  private NamedFiles() {}

  /** Globs whose stars may stand for slashes. */
  static List<String> in(List<Script> scripts, String folder, SourceTree tree) {
    Set<Span> recipes = scripts.stream().flatMap(Script::recipeSpans).collect(Collectors.toSet());
    Set<String> read = scripts.stream().map(Script::path).collect(Collectors.toSet());
    List<String> lines =
        scripts.stream()
            .flatMap(Script::spans)
            .filter(span -> !recipes.contains(span))
            .map(
                span ->
                    TOP.matcher(OWN_FOLDER.matcher(span.code()).replaceAll(""))
                        .replaceAll(MakePaths.ROOT + "/"))
            .filter(line -> !FLAGS.matcher(line).matches())
            .toList();
    Map<String, String> paths = new HashMap<>();
    for (String line : lines) {
      Matcher variable = PATH_VARIABLE.matcher(line);
      if (variable.matches() && leadsElsewhere(variable.group(2))) {
        paths.put(variable.group(1), starred(variable.group(2), paths));
      }
    }
    return lines.stream()
        .flatMap(line -> Stream.of(starred(line, paths).split("[\\s,=:()\"]+")))
        .filter(word -> !word.startsWith("-") && leadsElsewhere(word))
        .flatMap(
            word ->
                sourcesBehind(
                    word,
                    folder,
                    path -> !read.contains(path) && (path.contains("*") || tree.isFile(path)))
                    .stream())
        .distinct()
        .toList();
  }

  private static boolean leadsElsewhere(String word) {
    return word.contains("..") || word.startsWith(MakePaths.ROOT);
  }

  private static String starred(String text, Map<String, String> paths) {
    return REFERENCE
        .matcher(text)
        .replaceAll(name -> Matcher.quoteReplacement(paths.getOrDefault(name.group(1), "*")));
  }

  /** Nothing for a word that names no unit, folder or Makefile, or that could be any. */
  private static Optional<String> sourcesBehind(
      String word, String folder, Predicate<String> mayBeRead) {
    String path =
        word.startsWith(MakePaths.ROOT)
            ? MakePaths.pathOf(word)
            : TreePaths.join(folder, word.replaceFirst("^\\*/", ""));
    boolean isUnread = BUILD_FILE.matcher(TreePaths.nameOf(path)).matches() && mayBeRead.test(path);
    Optional<String> files =
        path.matches(".*\\.[ocS]")
            ? Optional.of(path.substring(0, path.length() - 1) + "?")
            : Optional.of(TreePaths.join(isUnread ? TreePaths.folderOf(path) : path, "*"))
                .filter(all -> isUnread || word.endsWith("/"));
    return files.filter(glob -> !glob.startsWith("*") && !glob.startsWith("scripts/"));
  }
}
