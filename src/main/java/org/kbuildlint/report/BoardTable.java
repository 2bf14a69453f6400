package org.kbuildlint.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.kbuildlint.analysis.change.UnitChange;
import org.kbuildlint.rules.Redaction;
import org.kbuildlint.rules.baseline.BoardNews;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Printable;

/**
 * The boards on the project's page, each with the sources that have entered or left it since the
 * baseline, by cause.
 */
record BoardTable(List<BoardNews> boards, Redaction redaction, ProjectPaths paths) {
  /** Boards that have changed come first, so that a list that is cut keeps them. */
  BoardTable {
    boards =
        boards.stream()
            .sorted(
                Comparator.comparing(
                    board -> board.status() == BoardNews.Status.KEPT && board.changes().isEmpty()))
            .toList();
  }

  /** At most so many boards, and about as many paths, which they share evenly. */
  List<Map<String, Object>> toJson(int room) {
    long share =
        room / Math.max(1, boards.stream().filter(board -> !board.changes().isEmpty()).count());
    return boards.stream()
        .limit(room)
        .map(
            board -> {
              Map<String, Object> json =
                  new TreeMap<>(
                      Map.of(
                          "name",
                          Printable.of(board.name()),
                          "architecture",
                          board.architecture(),
                          "units",
                          board.units(),
                          "status",
                          board.status()));
              Map.of("entered", UnitChange.Kind.ENTERED, "left", UnitChange.Kind.LEFT)
                  .forEach(
                      (field, kind) -> {
                        List<UnitChange> all =
                            board.changes().stream()
                                .filter(change -> change.kind() == kind)
                                .toList();
                        List<UnitChange> shown = all.stream().limit(share).toList();
                        json.put(field, shown.stream().map(this::pathOf).toList());
                        json.put(field + "Count", all.size());
                        json.put(field + "Causes", rowsOf(shown));
                      });

              return json;
            })
        .toList();
  }

  private String pathOf(UnitChange change) {
    return Printable.of(paths.inProject(change.path()));
  }

  /** A line that has gone is shown as the file that had it. */
  private List<Map<String, Object>> rowsOf(List<UnitChange> changes) {
    return changes.stream()
        .collect(
            Collectors.groupingBy(
                change -> change.cause().get().message(), LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            alike -> {
              Cause cause = alike.get(0).cause().get();
              Location place =
                  Cause.isEarlier(cause.place())
                      ? Location.ofFile(Cause.pathOf(cause.place()))
                      : cause.place();
              return Row.of(
                      new Note(paths.inProject(place), redaction.apply(cause.sentence())),
                      alike.stream().map(change -> Row.File.undated(pathOf(change))).toList())
                  .toJson();
            })
        .toList();
  }
}
