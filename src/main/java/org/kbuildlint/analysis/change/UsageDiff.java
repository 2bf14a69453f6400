package org.kbuildlint.analysis.change;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.boards.Usage;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * The headers, device trees and Rust files that only one side of a change uses.
 *
 * @param causeOfListed says why a file that a Makefile lists has left or entered
 */
record UsageDiff(
    Side before, Side after, BiFunction<UnitChange.Kind, String, Cause> causeOfListed) {
  /** A tree, which follows the kinds of file that are compared, and what its builds read. */
  record Side(Analysis analysis, Usage usage) {
    boolean uses(String file) {
      return usage.files().contains(file);
    }

    String valueOf(String file) {
      return uses(file) ? "y" : analysis.whole().tree().isFile(file) ? "n" : UnitChange.ABSENT;
    }

    boolean isUnknown(String file) {
      return !uses(file) && analysis.whole().classes().get(file) == FileClass.UNKNOWN;
    }
  }

  /** By path. What is unknown on either side is no change. */
  List<UnitChange> changes(Optional<String> board, List<String> architectures) {
    return Stream.concat(before.usage.files().stream(), after.usage.files().stream())
        .filter(file -> before.uses(file) != after.uses(file))
        .filter(
            file -> !FileKind.isSource(file) && after.analysis.kinds().contains(FileKind.of(file)))
        .filter(after.analysis.subtree()::holds)
        .filter(file -> !before.isUnknown(file) && !after.isUnknown(file))
        .sorted()
        .map(
            file ->
                new UnitChange(
                    board,
                    architectures,
                    after.analysis.subtree().shown(file),
                    before.valueOf(file),
                    after.valueOf(file),
                    Optional.empty(),
                    Lazy.of(() -> causeOf(file).withPaths(after.analysis.subtree()::shown))))
        .toList();
  }

  /** A file comes and goes with the outermost of its includers that does. */
  private Cause causeOf(String file) {
    boolean hasLeft = before.uses(file);
    Side user = hasLeft ? before : after;
    Side other = hasLeft ? after : before;
    String outermost =
        user.usage.chainTo(file).stream()
            .takeWhile(one -> !other.uses(one))
            .reduce(file, (inner, outer) -> outer);
    Location include = user.usage.includedAt().get(outermost);
    if (include != null) {
      Note line = Cause.marked(new Note(include, "includes " + outermost), hasLeft);
      return Cause.of(
              include.path() + (hasLeft ? " no longer includes " : " now includes ") + outermost,
              line)
          .and(
              other.usage.obstaclesTo(outermost).stream()
                  .map(test -> Cause.marked(test, !hasLeft))
                  .toList());
    }
    if (!user.analysis.graph().nodesOf(outermost).isEmpty()) {
      return causeOfListed.apply(
          hasLeft ? UnitChange.Kind.LEFT : UnitChange.Kind.ENTERED,
          user.analysis.subtree().shown(outermost));
    }
    return Cause.of(
        outermost
            + " is "
            + (hasLeft ? "no longer" : "now")
            + " named by a board's string or by the build",
        Cause.marked(new Note(Location.ofFile(outermost), "is used by its name"), hasLeft));
  }
}
