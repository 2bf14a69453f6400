package org.kbuildlint.source.git;

import java.text.ParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;

/** A unified diff, as {@code diff -u}, {@code git diff} or {@code git format-patch} writes it. */
public record Patch(List<FileDiff> files) {
  /** What a patch does to a file besides changing its lines. */
  enum Action {
    EDIT,
    CREATE,
    DELETE,
    RENAME
  }

  /**
   * What one patch of a series does to one file. The names are as the patch gives them, often with
   * a first folder such as {@code b/}.
   */
  record FileDiff(Action action, String oldName, String newName, List<Change> changes) {
    /**
     * A path that lacks more than the name's first folder may be a namesake, unless a hunk fits.
     */
    boolean fits(String path, String name, SourceTree tree) {
      return ("/" + path).endsWith("/" + withoutFirstFolder(name))
          || changes.stream()
              .anyMatch(
                  change ->
                      action == Action.EDIT
                          && change.touchedIn(linesOf(tree.textOrEmpty(path))).isPresent());
    }
  }

  /**
   * What one hunk leaves in a file.
   *
   * @param name as the patch gives it
   * @param firstLine where the patch says that the text starts
   * @param added the places in the text of the lines that are new
   * @param removed the lines that have gone, in their order
   */
  public record Change(
      String name, int firstLine, List<String> text, List<Integer> added, List<Removal> removed) {
    /** The numbers of the added lines in a file that has the change. */
    public Optional<List<Integer>> linesIn(List<String> file) {
      return matchIn(file)
          .map(match -> added.stream().map(place -> match.start + place + 1).toList());
    }

    /**
     * The lines of a file that the change has touched, or would touch if it were applied. Where it
     * only puts lines between two, or takes them out, that is the line above.
     */
    Optional<List<Integer>> touchedIn(List<String> file) {
      return Stream.of(this, inverse())
          .flatMap(side -> side.matchIn(file).map(match -> Map.entry(side, match)).stream())
          .min(
              Comparator.comparing((Map.Entry<Change, Match> found) -> found.getValue().isFuzzy)
                  .thenComparing(found -> -found.getKey().text.size()))
          .map(found -> found.getKey().touchedFrom(found.getValue().start));
    }

    Stream<String> changedLines() {
      return Stream.concat(added.stream().map(text::get), removed.stream().map(Removal::text));
    }

    private List<Integer> touchedFrom(int start) {
      return Stream.concat(
              added.stream().map(place -> place + 1),
              removed.stream()
                  .map(Removal::place)
                  .filter(place -> !added.contains(place) && !added.contains(place - 1)))
          .map(line -> Math.max(1, start + line))
          .distinct()
          .sorted()
          .toList();
    }

    /** The change that takes this one back. */
    private Change inverse() {
      Change inverse =
          new Change(name, firstLine, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
      Set<Integer> isAdded = Set.copyOf(added);
      int next = 0;
      for (int place = 0; place <= text.size(); place++) {
        for (; next < removed.size() && removed.get(next).place == place; next++) {
          inverse.added.add(inverse.text.size());
          inverse.text.add(removed.get(next).text);
        }
        if (isAdded.contains(place)) {
          inverse.removed.add(new Removal(inverse.text.size(), text.get(place)));
        } else if (place < text.size()) {
          inverse.text.add(text.get(place));
        }
      }
      return inverse;
    }

    /**
     * Finds the change in a file, be it further up or down. Like {@code patch}, it matches fewer
     * lines of context if it must.
     */
    Optional<Match> matchIn(List<String> file) {
      int first = text.size();
      int end = 0;
      for (int place : added) {
        first = Math.min(first, place);
        end = Math.max(end, place + 1);
      }
      for (Removal removal : removed) {
        first = Math.min(first, removal.place);
        end = Math.max(end, removal.place);
      }
      int from = Math.max(0, first - 1);
      int to = Math.min(text.size(), end + 1);
      return startIn(file, 0, text.size())
          .map(start -> new Match(start, false))
          .or(() -> startIn(file, from, to).map(start -> new Match(start, true)));
    }

    /**
     * Looks for the lines {@code from} to {@code to} of the text, nearest to the stated place
     * first. Gives the index in the file at which the whole text then starts.
     */
    private Optional<Integer> startIn(List<String> file, int from, int to) {
      int stated = Math.min(statedStart(), file.size());
      return IntStream.rangeClosed(0, 2 * (file.size() + text.size()))
          .map(step -> step % 2 == 0 ? stated + step / 2 : stated - (step + 1) / 2)
          .filter(start -> start >= -from && start <= file.size() - to)
          .filter(
              start ->
                  IntStream.range(from, to).allMatch(i -> file.get(start + i).equals(text.get(i))))
          .boxed()
          .findFirst();
    }

    /** How far an index is from the stated place. */
    int offsetOf(int start) {
      return Math.abs(start - statedStart());
    }

    /**
     * The index at which the hunk's header puts its text. If it only removes, the header names the
     * line above.
     */
    private int statedStart() {
      return text.isEmpty() ? firstLine : firstLine - 1;
    }
  }

  /** A line that a hunk removes, and the place in the hunk's text before which it stood. */
  record Removal(int place, String text) {}

  /** The index in a file at which a hunk's text starts, and whether some context does not fit. */
  record Match(int start, boolean isFuzzy) {}

  /** The hunks of all files. */
  public List<Change> changes() {
    return files.stream().flatMap(file -> file.changes.stream()).toList();
  }

  /**
   * The places in a tree that the patch touches, whether it is applied or not. A whole file stands
   * for a hunk that fits nowhere, and for a file that the tree lacks.
   *
   * @param reachesFurther tells a changed line that bears on the rest of its file too
   */
  public List<Location> placesIn(SourceTree tree, Predicate<String> reachesFurther) {
    SortedSet<Location> places = new TreeSet<>();
    for (FileDiff diff : files) {
      String given = diff.action == Action.DELETE ? diff.oldName : diff.newName;
      Optional<String> path =
          Stream.of(given, diff.oldName)
              .flatMap(
                  name ->
                      pathsFor(name).filter(one -> tree.isFile(one) && diff.fits(one, name, tree)))
              .findFirst();
      if (path.isEmpty() || diff.action != Action.EDIT || diff.changes.isEmpty()) {
        places.add(Location.ofFile(path.orElse(withoutFirstFolder(given))));
        continue;
      }
      List<String> lines = linesOf(tree.textOrEmpty(path.get()));
      for (Change change : diff.changes) {
        if (change.changedLines().anyMatch(reachesFurther)) {
          places.add(Location.ofFile(path.get()));
        }
        change
            .touchedIn(lines)
            .orElse(List.of(0))
            .forEach(
                line ->
                    places.add(
                        line == 0
                            ? Location.ofFile(path.get())
                            : Location.ofLine(path.get(), line)));
      }
    }
    return List.copyOf(places);
  }

  /**
   * The paths that a name may stand for. Folders are taken off its start, as by {@code patch -p}.
   */
  static Stream<String> pathsFor(String given) {
    List<String> steps = List.of(given.split("/"));
    return IntStream.range(0, steps.size())
        .mapToObj(first -> String.join("/", steps.subList(first, steps.size())));
  }

  /** The path that a name stands for under {@code patch -p1}. */
  static String withoutFirstFolder(String name) {
    return name.substring(name.indexOf('/') + 1);
  }

  /** Lines as a patch and a file are compared: without the blanks and returns at their ends. */
  public static List<String> linesOf(String text) {
    return Stream.of(text.split("\n", -1)).map(String::stripTrailing).toList();
  }

  /**
   * What is no part of a diff, such as a commit's message, is passed over.
   *
   * @throws ParseException with the number of the line, if the text is no whole diff
   */
  public static Patch parse(String text) throws ParseException {
    return new PatchParser(text).parse();
  }
}
