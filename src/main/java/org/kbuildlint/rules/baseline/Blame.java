package org.kbuildlint.rules.baseline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;
import org.kbuildlint.source.git.Hunk;
import org.kbuildlint.source.git.RevisionTree;

/** Finds the changed line behind a new finding: a pull request shows issues on no other line. */
final class Blame {
  private final RevisionTree base;
  private final FileLines lines;
  private final Map<String, List<Hunk>> hunks = new HashMap<>();

  Blame(RevisionTree base) {
    this.base = base;
    this.lines = new FileLines(base.workTree());
  }

  /** A whole file if the change only deleted lines there; nothing if it only deleted files. */
  Optional<Location> find(Finding finding) {
    return Stream.concat(
            Stream.of(finding.location()), finding.related().stream().map(Note::location))
        .flatMap(place -> changedPartOf(place).stream())
        .findFirst()
        .or(() -> lineThatDropped(finding))
        .or(() -> changedFileNear(finding));
  }

  /**
   * A changed file that the evidence names, or else a build file in the nearest folder above the
   * finding.
   */
  private Optional<Location> changedFileNear(Finding finding) {
    List<String> changed = base.changedFiles().stream().filter(base.workTree()::isFile).toList();
    String path = finding.location().path();
    Stream<String> named =
        Stream.concat(
            Stream.of(path), finding.related().stream().map(note -> note.location().path()));
    Stream<String> above =
        changed.stream()
            .filter(file -> TreePaths.nameOf(file).matches("(Makefile|Kbuild|Kconfig).*"))
            .filter(file -> TreePaths.isWithin(path, TreePaths.folderOf(file)))
            .sorted(Comparator.comparing(file -> -TreePaths.folderOf(file).length()));
    return Stream.concat(named.filter(changed::contains), above).findFirst().map(Location::ofFile);
  }

  private Optional<Location> changedPartOf(Location place) {
    String path = place.path();
    if (!base.isFile(path)) {
      boolean added = base.workTree().isFile(path);
      return Optional.of(place.isWholeFile() ? Location.ofLine(path, 1) : place)
          .filter(line -> added);
    }
    if (place.isWholeFile()) {
      return Optional.empty();
    }
    if (isChanged(path, place.line())) {
      return Optional.of(place);
    }
    return IntStream.rangeClosed(lines.statementStart(place), lines.statementEnd(place))
        .filter(line -> isChanged(path, line))
        .mapToObj(line -> Location.ofLine(path, line))
        .findFirst();
  }

  private boolean isChanged(String path, int line) {
    return hunksOf(path).stream().anyMatch(hunk -> hunk.adds(line));
  }

  /**
   * What took the place of a line that named the finding's file, one of its folders or its subject.
   */
  private Optional<Location> lineThatDropped(Finding finding) {
    for (String file : base.changedFiles()) {
      Pattern mention = mention(finding, TreePaths.folderOf(file));
      for (Hunk hunk : hunksOf(file)) {
        if (!hunk.added().isEmpty()
            && mentions(hunk.removed(), mention) > mentions(hunk.added(), mention)) {
          return Optional.of(Location.ofLine(file, hunk.firstLine()));
        }
      }
    }
    return Optional.empty();
  }

  /** How a file in {@code folder} would name what the finding is about. */
  private static Pattern mention(Finding finding, String folder) {
    List<String> names = new ArrayList<>();
    String path = finding.location().path();
    if (!finding.location().isWholeFile()) {
      names.add(finding.subject().replaceFirst("^CONFIG_", "config "));
    } else {
      names.add(path);
      if (TreePaths.isWithin(path, folder)) {
        String below = path.substring(folder.isEmpty() ? 0 : folder.length() + 1);
        names.add(below.replaceFirst("\\.[cS]$", ".o"));
        for (; !below.isEmpty(); below = TreePaths.folderOf(below)) {
          names.add(below.equals(TreePaths.nameOf(path)) ? below : below + "/");
        }
      }
    }
    return Pattern.compile(
        names.stream()
            .map(Pattern::quote)
            .collect(Collectors.joining("|", "(?<![\\w/.-])(?:", ")(?![\\w/.-])")));
  }

  /** Counts the matches outside comments, so that commenting a line out counts as removing it. */
  private static long mentions(List<String> lines, Pattern mention) {
    return lines.stream()
        .map(line -> line.replaceFirst("#(?!\\s*include).*", ""))
        .flatMap(line -> mention.matcher(line).results())
        .count();
  }

  private List<Hunk> hunksOf(String path) {
    return hunks.computeIfAbsent(path, base::hunks);
  }
}
