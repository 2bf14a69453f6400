package org.kbuildlint.rules.baseline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * A source that a plain {@code make} built at the baseline, and that a change has taken out of the
 * build.
 */
public final class DroppedUnit implements Check {
  public static final String KEY = "dropped-unit";

  private static final int MAX_NAMED_BOARDS = 3;

  /** The service loader's provider calls it. */
  public DroppedUnit() {}

  /** Always empty, since this rule needs a baseline; see {@link Drops}. */
  @Override
  public List<Finding> findings(Analysis analysis) {
    return List.of();
  }

  /**
   * One finding for each cause.
   *
   * @param earlier the baseline's tree, if it is at hand
   */
  static List<Finding> of(
      SortedMap<Loss, Supplier<Cause>> losses, Optional<SourceTree> earlier, SourceTree tree) {
    Map<String, Cause> causes = new HashMap<>();
    Map<String, List<Loss>> byCause = new LinkedHashMap<>();
    losses.forEach(
        (loss, cause) -> {
          causes.putIfAbsent(cause.get().message(), cause.get());
          byCause.computeIfAbsent(cause.get().message(), absent -> new ArrayList<>()).add(loss);
        });
    return byCause.entrySet().stream()
        .map(
            group ->
                finding(
                    Objects.requireNonNull(causes.get(group.getKey())),
                    group.getValue(),
                    earlier,
                    tree))
        .toList();
  }

  private static Finding finding(
      Cause cause, List<Loss> losses, Optional<SourceTree> earlier, SourceTree tree) {
    SortedMap<String, List<Loss>> byPath =
        losses.stream()
            .collect(Collectors.groupingBy(Loss::path, TreeMap::new, Collectors.toList()));
    String first = byPath.firstKey();
    String message =
        "%s %s no longer built%s: %s"
            .formatted(
                LostSources.named(TreePaths.nameOf(first), byPath.size()),
                byPath.size() == 1 ? "is" : "are",
                forBoards(losses),
                cause.message());
    List<Note> related = new ArrayList<>();
    cause
        .related()
        .forEach(
            note ->
                related.add(
                    Cause.isEarlier(note.location())
                        ? new Note(
                            placeNow(note.location(), earlier, tree).orElse(Location.ofFile(first)),
                            "the baseline had: " + note.message())
                        : note));
    Location place = related.get(0).location();
    byPath.forEach(
        (path, own) ->
            related.add(
                new Note(Location.ofFile(path), path + " is no longer built" + forBoards(own))));
    return new Finding(
        KEY,
        tree.isFile(place.path()) ? place : Location.ofFile(first),
        first,
        message,
        related,
        List.copyOf(byPath.keySet()),
        cause.message());
  }

  private static String forBoards(List<Loss> losses) {
    List<String> boards = losses.stream().map(Loss::board).distinct().sorted().toList();
    return boards.contains("")
        ? ""
        : " for "
            + (boards.size() > MAX_NAMED_BOARDS
                ? LostSources.named(boards.get(0), boards.size())
                : String.join(", ", boards));
  }

  /**
   * Where a line of the baseline would stand now: as far past the nearest line above it that both
   * trees have once.
   */
  private static Optional<Location> placeNow(
      Location marked, Optional<SourceTree> earlier, SourceTree tree) {
    String path = Cause.pathOf(marked);
    List<String> now = new FileLines(tree).of(path);
    List<String> old = earlier.map(one -> new FileLines(one).of(path)).orElse(List.of());
    if (now.isEmpty() || marked.isWholeFile()) {
      return Optional.of(Location.ofFile(path)).filter(file -> tree.isFile(path));
    }
    int above = Math.min(marked.line() - 1, old.size());
    while (above > 0
        && !(Collections.frequency(now, old.get(above - 1)) == 1
            && Collections.frequency(old, old.get(above - 1)) == 1)) {
      above--;
    }
    int line = above == 0 ? 0 : now.indexOf(old.get(above - 1)) + 1;
    while (above < marked.line() - 1
        && line < now.size()
        && above < old.size()
        && old.get(above).equals(now.get(line))) {
      above++;
      line++;
    }
    return Optional.of(Location.ofLine(path, Math.min(line + 1, now.size())));
  }
}
