package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph.Doubt;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.TreePaths;

/** Settles which files a name with unknown pieces stands for, in one run of make. */
final class UnknownNames {
  private final Run run;

  UnknownNames(Run run) {
    this.run = run;
  }

  /**
   * The files that a name with unknown pieces may be, each with when it is. If that is anyone's
   * guess, there are none, and they are left in doubt instead.
   *
   * @param pattern the name of the files; a last {@code ?} stands for any suffix or file name
   */
  List<Word> resolve(Node from, Word word, String pattern, Predicate<String> wanted) {
    Unknowns unknowns = run.unknowns;
    String path = TreePaths.normalize(pattern);
    String start = path.endsWith("?") ? path.substring(0, path.length() - 1) : path;
    if (!unknowns.isBindable(path)) {
      if (word.trail() != null && !run.isHelper()) {
        doubt(
            from,
            word,
            Unknowns.asGlob(start) + (path.endsWith("?") ? "*" : ""),
            path.endsWith("/?"));
      }
      return List.of();
    }
    // A name that starts with an unknown piece meets every file, and nearly all lack its known
    // parts.
    List<String> parts = List.of(StringUtils.split(Unknowns.asGlob(start), "*/"));
    List<Word> matches = new ArrayList<>();
    for (String file :
        run.workspace.tree.filesWithin(
            TreePaths.folderOf(StringUtils.substringBefore(Unknowns.asGlob(path), '*')))) {
      if (parts.stream().allMatch(file::contains) && wanted.test(file)) {
        String known =
            path.endsWith("?")
                ? file.substring(0, file.lastIndexOf(start.charAt(start.length() - 1)) + 1)
                : file;
        matches.add(word.withText(file).when(whenNames(start, known)));
      }
    }
    return matches.stream().filter(match -> !match.condition().isFalse()).toList();
  }

  private Condition whenNames(String name, String path) {
    Unknowns unknowns = run.unknowns;
    Condition when = unknowns.equal(name, path);
    for (Unknowns.Shortened shorter : Unknowns.withOneFolderEmpty(name)) {
      Condition rest = unknowns.equal(shorter.path(), path);
      when = rest.isFalse() ? when : when.or(rest.and(unknowns.equal(shorter.piece(), "")));
    }
    return when;
  }

  /**
   * Only files in the folder of the Makefile that wrote the word, or below it, are left in doubt.
   */
  private void doubt(Node from, Word word, String glob, boolean isFolder) {
    Location place = word.statement().location();

    PathPattern files = PathPattern.of(glob);
    if (isComposite(files)) {
      files = PathPattern.below(run.folder.path());
    } else if (glob.startsWith("*") && run.folder.path().isEmpty() && !run.isFolder()) {
      files = new PathPattern(TreePaths.join(TreePaths.folderOf(place.path()), files.glob()));
    }
    if (files.matchesSourceOf(run.workspace.tree)) {
      String reason =
          "cannot tell what "
              + Unknowns.asGlob(word.text())
              + " is: "
              + run.unknowns.reasonFor(word.text());
      // A target that is no object, such as a generated library, is a fault only if a file hangs on
      // it.
      boolean isFault = run.isFolder() && (word.text().endsWith(".o") || !isExtraTarget(word));
      run.found
          .doubts()
          .add(
              new Doubt(
                  from, word.condition(), new Problem(place, reason), files, isFault, isFolder));
    }
  }

  private static boolean isExtraTarget(Word word) {
    return Statement.at(word.written().site().span(), Statement.Assign.class)
        .map(assign -> StringUtils.substringBefore(assign.name().text(), '-'))
        .filter(List.of("always", "extra")::contains)
        .isPresent();
  }

  /** The parts of a composite whose name is unknown may be called anything. */
  private boolean isComposite(PathPattern sources) {
    return run.make.names().stream()
        .anyMatch(
            name ->
                (name.endsWith("-y") || name.endsWith("-objs"))
                    && !name.equals("obj-y")
                    && sources.matches(
                        run.inFolder(StringUtils.substringBeforeLast(name, "-") + ".c")));
  }
}
