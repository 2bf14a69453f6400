package org.kbuildlint.rules.baseline;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kbuildlint.analysis.change.BoardBuild;
import org.kbuildlint.analysis.change.BuildDiff;
import org.kbuildlint.analysis.change.Shipment;
import org.kbuildlint.analysis.change.UnitChange;

/**
 * How a board stands to the baseline.
 *
 * @param units how many units and libraries it compiles, or did if it is removed
 * @param changes the sources that have entered or left it
 */
public record BoardNews(
    String name, String architecture, int units, Status status, List<UnitChange> changes) {
  /** The page knows them by these names. */
  public enum Status {
    KEPT,
    ADDED,
    REMOVED
  }

  private static BoardNews of(BoardBuild board, Status status, List<UnitChange> changes) {
    return new BoardNews(
        board.name(), board.architecture(), board.shipped().size(), status, changes);
  }

  /** Each of the present boards as a new one. */
  static List<BoardNews> ofFirst(Inspection now) {
    return now.analysis().stream()
        .flatMap(analysis -> Shipment.of(analysis).boards().stream())
        .map(board -> of(board, Status.ADDED, List.of()))
        .toList();
  }

  static List<BoardNews> since(Baseline before, Inspection now) {
    if (before.builds().isEmpty() || now.analysis().isEmpty()) {
      return ofFirst(now);
    }
    BuildDiff diff = before.diffTo(now.analysis().get());
    List<BoardBuild> present = Shipment.of(now.analysis().get()).boards();
    Map<String, BoardNews> news = new LinkedHashMap<>();
    ofFirst(now).forEach(board -> news.put(board.name, board));
    for (BoardBuild was : before.builds().get().first().boards()) {
      was.successorAmong(present)
          .ifPresentOrElse(
              is ->
                  news.put(
                      is.name(),
                      of(
                          is,
                          Status.KEPT,
                          diff.on(was, is).units().stream().map(UnitChange::explained).toList())),
              () -> news.putIfAbsent(was.name(), of(was, Status.REMOVED, List.of())));
    }
    return List.copyOf(news.values());
  }
}
