package org.kbuildlint.source.git;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.Strings;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.git.Patch.Action;
import org.kbuildlint.source.git.Patch.Change;
import org.kbuildlint.source.git.Patch.FileDiff;
import org.kbuildlint.source.git.Patch.Match;
import org.kbuildlint.source.git.Patch.Removal;

/**
 * Finds the lines of a tree that an applied series of patches has added. It takes the patches back
 * in memory, the last one first, so that each meets the files as it left them.
 */
public final class PatchSeries {
  /** The number of a line that the tree no longer has. */
  private static final int REMOVED = 0;

  /** Orders the attempts, with the one that fits the tree best first. */
  private static final Comparator<PatchSeries> BEST_FIT =
      Comparator.<PatchSeries>comparingInt(series -> series.missing.size())
          .thenComparingInt(series -> series.misfits)
          .thenComparingLong(series -> series.offsets)
          .thenComparingInt(series -> -series.added.size());

  private final SourceTree tree;
  private final UnaryOperator<String> fromFolder;
  private final Predicate<String> isWanted;

  /** The files as they were before the patches that have been taken back, by their names then. */
  private final Map<String, Version> versions = new HashMap<>();

  /** The names that those patches have created. */
  private final Set<String> notYetCreated = new HashSet<>();

  private final SortedSet<Location> added = new TreeSet<>();
  private final List<Location> missing = new ArrayList<>();
  private int misfits;
  private long offsets;

  /**
   * A file at some point of the series.
   *
   * @param path the one that it has in the tree; nothing if a later patch deletes it
   * @param numbers for each line, its number in the tree, or {@link #REMOVED}
   */
  private record Version(Optional<String> path, List<String> lines, List<Integer> numbers) {
    static final Version DELETED = new Version(Optional.empty(), List.of(), List.of());

    Version copy() {
      return new Version(path, new ArrayList<>(lines), new ArrayList<>(numbers));
    }

    /** Whether it has all that a diff adds. */
    boolean has(FileDiff diff) {
      return path.isEmpty()
          || diff.changes().stream()
              .allMatch(change -> change.added().isEmpty() || change.matchIn(lines).isPresent());
    }

    /** Takes back a change whose text starts at an index, from the bottom up. */
    void revert(Change change, int start) {
      Set<Integer> added = Set.copyOf(change.added());
      List<Removal> removed = change.removed();
      int next = removed.size() - 1;
      for (int place = change.text().size(); place >= 0; place--) {
        if (added.contains(place)) {
          lines.remove(start + place);
          numbers.remove(start + place);
        }
        for (; next >= 0 && removed.get(next).place() == place; next--) {
          lines.add(start + place, removed.get(next).text());
          numbers.add(start + place, REMOVED);
        }
      }
    }
  }

  private PatchSeries(
      List<FileDiff> lastFirst,
      SourceTree tree,
      UnaryOperator<String> fromFolder,
      Predicate<String> isWanted) {
    this.tree = tree;
    this.fromFolder = fromFolder;
    this.isWanted = isWanted;
    lastFirst.forEach(this::revert);
  }

  /**
   * The patches may come oldest first, as from {@code git format-patch}, or newest first, as from
   * {@code git log -p}. The order that fits the tree better is taken.
   *
   * @param fromFolder gives the tree's path for a name that starts at the folder being analysed
   * @param isWanted whether the lines of the file of this name are asked for
   */
  public static PatchSeries in(
      Patch patch, SourceTree tree, UnaryOperator<String> fromFolder, Predicate<String> isWanted) {
    return Stream.of(reversed(patch.files()), patch.files())
        .map(order -> new PatchSeries(order, tree, fromFolder, isWanted))
        .min(BEST_FIT)
        .orElseThrow();
  }

  /** The lines of the tree that the series has added, sorted. */
  public List<Location> addedLines() {
    return List.copyOf(added);
  }

  /** A place, as a patch names it, at which the tree lacks what that patch adds. */
  public Optional<Location> missingLine() {
    return missing.stream().min(Comparator.naturalOrder());
  }

  private static <T> List<T> reversed(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.reverse(copy);
    return copy;
  }

  private void revert(FileDiff diff) {
    if (diff.action() == Action.DELETE) {
      misfits += namesFor(diff.oldName()).isEmpty() ? 0 : 1;
      put(Patch.withoutFirstFolder(diff.oldName()), Version.DELETED);
      return;
    }
    List<String> names = namesFor(diff.newName());
    Optional<String> name =
        names.stream()
            .filter(one -> versionOf(one).has(diff))
            .findFirst()
            .or(() -> names.stream().findFirst());
    if (name.isEmpty()) {
      misfits++;
      diff.changes().forEach(change -> noteMissing(change, change.name()));
      return;
    }
    Version version = versionOf(name.get()).copy();
    version.path.ifPresent(
        path -> reversed(diff.changes()).forEach(change -> revert(change, version, path)));
    if (diff.action() == Action.EDIT) {
      put(name.get(), version);
    } else {
      notYetCreated.add(name.get());
    }
    if (diff.action() == Action.RENAME) {
      put(Patch.withoutFirstFolder(diff.oldName()), version);
    }
  }

  private void revert(Change change, Version version, String path) {
    Optional<Match> match = change.matchIn(version.lines);
    if (match.isEmpty()) {
      noteMissing(change, path);
      return;
    }
    int start = match.get().start();
    misfits += match.get().isFuzzy() ? 1 : 0;
    offsets += change.offsetOf(start);
    change.added().stream()
        .map(place -> version.numbers.get(start + place))
        .filter(number -> number != REMOVED && isWanted.test(path))
        .forEach(number -> added.add(Location.ofLine(path, number)));
    version.revert(change, start);
  }

  private void noteMissing(Change change, String path) {
    misfits++;
    if (!change.added().isEmpty() && isWanted.test(path)) {
      missing.add(
          Location.ofLine(
              Strings.CS.removeStart(change.name(), "b/"),
              change.firstLine() + change.added().get(0)));
    }
  }

  private void put(String name, Version version) {
    versions.put(name, version);
    notYetCreated.remove(name);
  }

  /** The files that a patch's name may stand for. */
  private List<String> namesFor(String given) {
    return Patch.pathsFor(given)
        .flatMap(name -> Stream.of(fromFolder.apply(name), name))
        .filter(
            name ->
                !notYetCreated.contains(name) && (versions.containsKey(name) || tree.isFile(name)))
        .distinct()
        .toList();
  }

  private Version versionOf(String name) {
    return versions.computeIfAbsent(
        name,
        path -> {
          List<String> lines = Patch.linesOf(textOf(path));
          return new Version(
              Optional.of(path), lines, IntStream.rangeClosed(1, lines.size()).boxed().toList());
        });
  }

  /** A file that cannot be read has none of the lines that are looked for. */
  private String textOf(String path) {
    try {
      return tree.text(path);
    } catch (IOException unreadable) {
      return "";
    }
  }
}
