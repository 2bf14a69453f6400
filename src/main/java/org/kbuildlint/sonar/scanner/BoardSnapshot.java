package org.kbuildlint.sonar.scanner;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.kbuildlint.analysis.change.BoardBuild;
import org.kbuildlint.analysis.change.Shipment;
import org.kbuildlint.analysis.change.UnitChange;
import org.kbuildlint.rules.baseline.BoardNews;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * The team's boards as release 1.1.0 stored them, in JSON. It serves the first analysis after an
 * upgrade.
 */
record BoardSnapshot(List<Member> boards) {
  /** One board. Its units are sorted paths in the tree. */
  record Member(String name, String architecture, List<String> units) {}

  /** How the boards of a tree stand to these. The causes are not known. */
  List<BoardNews> newsIn(Inspection now) {
    Map<String, Member> before = new LinkedHashMap<>();
    boards.forEach(board -> before.put(board.name, board));
    List<BoardNews> news = new ArrayList<>();
    for (BoardBuild board :
        now.analysis().map(analysis -> Shipment.of(analysis).boards()).orElse(List.of())) {
      Optional<Member> old = Optional.ofNullable(before.remove(board.name()));
      List<UnitChange> changes =
          old.stream()
              .flatMap(
                  member ->
                      Stream.concat(
                          changes(board.shipped(), Set.copyOf(member.units), "n", "y"),
                          changes(member.units, board.units().keySet(), "y", "n")))
              .toList();
      news.add(
          new BoardNews(
              board.name(),
              board.architecture(),
              board.shipped().size(),
              old.isPresent() ? BoardNews.Status.KEPT : BoardNews.Status.ADDED,
              changes));
    }
    before
        .values()
        .forEach(
            old ->
                news.add(
                    new BoardNews(
                        old.name,
                        old.architecture,
                        old.units.size(),
                        BoardNews.Status.REMOVED,
                        List.of())));
    return news;
  }

  private static Stream<UnitChange> changes(
      List<String> paths, Set<String> others, String before, String after) {
    return paths.stream()
        .filter(path -> !others.contains(path))
        .map(
            path ->
                new UnitChange(
                    Optional.empty(),
                    List.of(),
                    path,
                    before,
                    after,
                    Optional.empty(),
                    () ->
                        Cause.ofLine(
                            "has changed since the last analysis by release 1.1.0, which kept too little to tell why",
                            new Note(Location.ofFile(path), ""))));
  }
}
