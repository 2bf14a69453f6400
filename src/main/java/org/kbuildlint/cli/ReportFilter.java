package org.kbuildlint.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.boards.AffectedBoards;
import org.kbuildlint.analysis.boards.Board;
import org.kbuildlint.analysis.boards.Boards;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.source.Location;

/**
 * Filters a report by architecture, and finds the boards that each finding affects. It does no work
 * if neither is asked for.
 */
final class ReportFilter {
  private final Analysis analysis;
  private final List<Board> boards;
  private final Optional<Predicate<Location>> bearsOnArchitecture;

  /** Throws {@link UsageException} for a board or an architecture that the tree lacks. */
  ReportFilter(Analysis analysis, Optional<String> architecture) {
    this.analysis = analysis;
    boards = Boards.of(analysis);
    bearsOnArchitecture =
        architecture.map(name -> new AffectedBoards(analysis).onArchitecture(name));
  }

  /** The report less what concerns other architectures alone. */
  Report narrowed(Report report) {
    return bearsOnArchitecture
        .map(bears -> report.filtered(finding -> bears.test(finding.location())))
        .orElse(report);
  }

  /** The affected boards by the location of each finding; empty if no board is given. */
  Map<Location, List<String>> boardsOf(Report report) {
    return boards.isEmpty()
        ? Map.of()
        : new AffectedBoards(analysis)
            .onBoards(boards, report.findings().stream().map(Finding::location).toList());
  }
}
