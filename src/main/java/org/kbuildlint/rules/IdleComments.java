package org.kbuildlint.rules;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Finds the comments that silence nothing, and so wait to hide the next fault in their place. */
public final class IdleComments {

  private IdleComments() {}

  /** Call it before the tree is analysed, so that no file is read twice. */
  public static void readAlong(SourceTree tree) {
    tree.readAlong(IgnoreComment.IS_MARKED, path -> FileKind.isSource(path) || isBuildFile(path));
  }

  /** A comment that names a rule which did not run may be of use to that rule. */
  public static List<Note> in(
      Analysis analysis, SourceTree tree, Collection<String> rules, Report report) {
    Set<Location> used =
        report.silenced().stream()
            .flatMap(one -> one.comments().stream())
            .collect(Collectors.toSet());
    FileLines lines = new FileLines(tree);
    List<Note> notes = new ArrayList<>();
    Set<FileKind> kinds = Linter.kindsFor(rules);
    boolean checksHeaders = Linter.readsDirectives(rules);
    for (String path : tree.files()) {
      boolean isChecked =
          canHaveFindings(analysis, path)
              || kinds.contains(FileKind.of(path))
              || checksHeaders && path.endsWith(".h");
      if (!(isChecked && isMarked(tree, path))) {
        continue;
      }
      for (IgnoreComment comment : IgnoreComment.in(path, lines.of(path))) {
        List<String> named = comment.words().stream().filter(Linter.CHECKS::containsKey).toList();
        if (rules.containsAll(named) && !used.contains(comment.location())) {
          String why =
              named.isEmpty()
                  ? "it names no rule"
                  : String.join(" or ", named) + " is not raised here";
          notes.add(new Note(comment.location(), "this comment silences nothing: " + why));
        }
      }
    }
    return notes;
  }

  private static boolean canHaveFindings(Analysis analysis, String path) {
    return isBuildFile(path)
        || !path.endsWith(".h")
            && analysis.graph().scripts().containsKey(analysis.subtree().inTree(path));
  }

  private static boolean isBuildFile(String path) {
    return FileKind.of(path) == FileKind.MAKEFILE
        || FileKind.of(path) == FileKind.KCONFIG
        || TreePaths.nameOf(path).startsWith("Config.");
  }

  private static boolean isMarked(SourceTree tree, String path) {
    return tree.digestIfReadable(IgnoreComment.IS_MARKED, path).orElse(false);
  }
}
