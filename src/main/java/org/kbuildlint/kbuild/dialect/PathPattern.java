package org.kbuildlint.kbuild.dialect;

import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * The paths of the tree that a name may stand for, where parts of it are unknown. Unlike the
 * shell's, its stars stand for slashes too.
 */
public record PathPattern(String glob) {
  /** All that lies in a folder, at any depth. */
  public static PathPattern below(String folder) {
    return new PathPattern(TreePaths.join(folder, "*"));
  }

  /** From a path with stars or unknown pieces. One that stands for a folder may also be empty. */
  public static PathPattern of(String path) {
    return new PathPattern(Unknowns.asGlob(path).replace("*/", "*"));
  }

  /**
   * From a word of a Makefile in a folder. A variable at its start is taken for the way to that
   * folder.
   */
  public static PathPattern of(String word, String folder) {
    String glob = Unknowns.asGlob(word);
    while (glob.startsWith("*/")) {
      glob = glob.substring(2);
    }
    return new PathPattern(
        glob.startsWith("/") ? MakePaths.pathOf(glob) : TreePaths.join(folder, glob));
  }

  /** The words of a text that may be paths, with their stars and unknown pieces. */
  public static Stream<String> wordsIn(String text) {
    // Our own names for places have angle brackets, which end a word in any other text.
    String marked = text.replace(MakePaths.ROOT, "/\u0001");
    return PathWord.in(marked, c -> "*?[]\u0001".indexOf(c) >= 0 || Unknowns.isUnknown(c)).stream()
        .map(word -> word.text().replace("/\u0001", MakePaths.ROOT));
  }

  public boolean matches(String path) {
    // Square brackets may be a pattern's, or a part of a file's name.
    return Globs.matches(glob, path)
        || glob.indexOf('[') >= 0 && Globs.matches(glob.replace('[', '?'), path);
  }

  /** The same, where each star stays within a name. */
  public boolean matchesNameByName(String path) {
    return matches(path)
        && StringUtils.countMatches(glob, '/') == StringUtils.countMatches(path, '/');
  }

  /** The deepest folder that holds all matches. */
  public String fixedFolder() {
    return TreePaths.folderOf(StringUtils.substringBefore(glob, '*'));
  }

  /** Whether it says nothing of a path but, at most, a one-letter suffix. */
  public boolean isAnything() {
    return glob.startsWith("*") && StringUtils.containsOnly(TreePaths.withoutSuffix(glob), "*/");
  }

  /**
   * The sources behind it: for an object or a blob, those of its name; for a folder with its slash,
   * all below it.
   */
  public PathPattern sources(boolean isFolder) {
    return new PathPattern(
        isFolder
            ? TreePaths.join(glob, "*")
            : FileKind.isBlob(glob)
                ? glob.replace(".dtb", ".dts")
                : TreePaths.replaceEnd(glob, ".o", ".?"));
  }

  /** Whether some source of the tree matches. */
  public boolean matchesSourceOf(SourceTree tree) {
    return tree.filesWithin(fixedFolder()).stream()
        .anyMatch(file -> FileKind.isSource(file) && matches(file));
  }

  @Override
  public String toString() {
    return glob;
  }
}
