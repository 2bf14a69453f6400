package org.kbuildlint.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.kbuildlint.analysis.boards.Board;
import org.kbuildlint.analysis.boards.BoardExplainer;
import org.kbuildlint.analysis.boards.BoardExplainer.Answer;
import org.kbuildlint.analysis.boards.Certainty;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.analysis.explain.Explainer;
import org.kbuildlint.cli.formats.Json;
import org.kbuildlint.rules.Redaction;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;

/** What {@code why} says of some files and lines, for each board. */
final class BoardAnswers {
  private record Row(Location place, String board, Answer answer) {}

  private final List<Row> rows = new ArrayList<>();

  /**
   * @param isLenient whether the places may be in files of any kind, or in ones that the tree lacks
   */
  BoardAnswers(
      SourceTree tree, List<BoardExplainer> explainers, List<Location> places, boolean isLenient) {
    for (BoardExplainer explainer : explainers) {
      Board board = explainer.board();
      for (Location place : places) {
        boolean isOpen = isLenient && Explainer.sourceNamed(tree, place.path()).isEmpty();
        rows.add(
            new Row(
                place,
                board.name(),
                isOpen
                    ? new Answer(Certainty.MAYBE, open(place, board.name(), tree))
                    : explainer.answerFor(place)));
      }
    }
  }

  /** What is said of a place that a patch touches, and that the analysis does not follow. */
  static Explanation open(Location place, String builder, SourceTree tree) {
    String why =
        tree.isFile(place.path())
            ? "files of its kind are not followed; diff shows what a change of a build file does"
            : "the tree lacks that file";
    return new Explanation(
        true, place.path() + " may matter to " + builder + ": " + why, List.of());
  }

  /** Whether some board may compile one of the places. */
  boolean isAnyCompiled() {
    return rows.stream().anyMatch(row -> row.answer.certainty() != Certainty.NO);
  }

  /** With {@code isBrief}, the first line stands for all of its file that have the same reasons. */
  void printText(PrintWriter out, boolean isBrief) {
    Set<List<Object>> shown = new HashSet<>();
    for (Row row : rows) {
      Explanation explanation = row.answer.explanation();
      if (shown.add(
              List.of(row.place.path(), row.board, row.answer.certainty(), explanation.reasons()))
          || !isBrief) {
        WhyCommand.print(out, explanation, List.of());
      }
    }
  }

  void printJson(PrintWriter out, Redaction redaction) {
    Json.print(
        out,
        Json.object(
            "answers",
            rows.stream()
                .map(
                    row ->
                        Json.object(
                            "path", row.place.path(),
                            "line", row.place.isWholeFile() ? null : row.place.line(),
                            "board", row.board,
                            "answer", row.answer.certainty().key(),
                            "reason", redaction.apply(row.answer.explanation().verdict())))
                .toList()));
  }
}
