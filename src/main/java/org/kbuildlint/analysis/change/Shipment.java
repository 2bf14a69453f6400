package org.kbuildlint.analysis.change;

import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.boards.Board;
import org.kbuildlint.analysis.boards.Boards;

/**
 * What a plain {@code make} builds at one time. It holds nothing of its tree, and so can be stored.
 *
 * @param sources those that some configuration compiles, by themselves or as a part of another
 * @param switches what the Makefiles assign to their switches; see {@link SwitchValues}
 */
public record Shipment(
    SortedSet<String> sources, List<BoardBuild> boards, SortedMap<String, String> switches) {
  /** With the boards of the analysis's settings, as far as they make sense in its tree. */
  public static Shipment of(Analysis analysis) {
    return analysis.part(Shipment.class, whole -> withBoards(analysis, List.of()));
  }

  /** Works it out ahead, and throws {@link UsageException} if a setting names what is no board. */
  public static void requireBoards(Analysis analysis) {
    analysis.part(Shipment.class, whole -> of(analysis, Boards.of(analysis)));
  }

  /** The same with further boards. */
  public static Shipment withBoards(Analysis analysis, List<String> more) {
    List<String> specs =
        Stream.concat(analysis.settings().boards().specs().stream(), more.stream())
            .distinct()
            .toList();
    return of(analysis, Boards.among(analysis, specs));
  }

  private static Shipment of(Analysis analysis, List<Board> boards) {
    PlainBuild build = PlainBuild.of(analysis);
    return new Shipment(build.sources(), build.on(boards, true), SwitchValues.in(analysis.graph()));
  }
}
