package org.kbuildlint.sonar.scanner;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.kbuildlint.analysis.boards.BoardUnits;
import org.kbuildlint.sonar.issues.IndexedFiles;
import org.kbuildlint.source.Printable;

/** The team's boards at one analysis, with the units that each compiles. It is stored as JSON. */
record BoardSnapshot(List<Member> boards) {
  static final BoardSnapshot NONE = new BoardSnapshot(List.of());

  /** One board. Its units are sorted paths in the tree. */
  record Member(String name, String architecture, List<String> units) {}

  /** How a board stands to the analysis before. The page knows them by these names. */
  enum Status {
    KEPT,
    ADDED,
    REMOVED
  }

  /** A board, and the units that have entered or left it since the analysis before. */
  record Change(Member board, Status status, List<String> entered, List<String> left) {
    int size() {
      return entered.size() + left.size();
    }
  }

  static BoardSnapshot of(BoardUnits shipment) {
    Map<String, List<String>> units = shipment.unitsByBoard();
    return new BoardSnapshot(
        shipment.boards().stream()
            .map(
                board ->
                    new Member(
                        board.name(),
                        board.variant().architecture(),
                        units.getOrDefault(board.name(), List.of())))
            .toList());
  }

  /** Those that at least one board compiles. */
  Set<String> units() {
    return boards.stream().flatMap(board -> board.units.stream()).collect(Collectors.toSet());
  }

  /** Boards that have changed come first, so that a list that is cut keeps them. */
  List<Change> since(BoardSnapshot earlier) {
    Map<String, Member> before = new LinkedHashMap<>();
    earlier.boards.forEach(board -> before.put(board.name, board));
    List<Change> changes = new ArrayList<>();
    for (Member board : boards) {
      changes.add(
          Optional.ofNullable(before.remove(board.name))
              .map(old -> new Change(board, Status.KEPT, without(board, old), without(old, board)))
              .orElse(new Change(board, Status.ADDED, List.of(), List.of())));
    }
    before
        .values()
        .forEach(old -> changes.add(new Change(old, Status.REMOVED, List.of(), List.of())));
    changes.sort(
        Comparator.comparing(change -> change.status == Status.KEPT && change.size() == 0));
    return changes;
  }

  private static List<String> without(Member board, Member other) {
    Set<String> shared = Set.copyOf(other.units);
    return board.units.stream().filter(unit -> !shared.contains(unit)).toList();
  }

  /** For the page: at most so many boards, and about as many paths, which they share evenly. */
  static List<Map<String, Object>> toJson(List<Change> changes, int room, IndexedFiles files) {
    long share = room / Math.max(1, changes.stream().filter(change -> change.size() > 0).count());
    UnaryOperator<List<String>> shown =
        paths -> paths.stream().limit(share).map(files::inProject).map(Printable::of).toList();
    return changes.stream()
        .limit(room)
        .<Map<String, Object>>map(
            change ->
                new TreeMap<>(
                    Map.of(
                        "name", Printable.of(change.board.name),
                        "architecture", change.board.architecture,
                        "units", change.board.units.size(),
                        "status", change.status,
                        "entered", shown.apply(change.entered),
                        "enteredCount", change.entered.size(),
                        "left", shown.apply(change.left),
                        "leftCount", change.left.size())))
        .toList();
  }
}
