package org.kbuildlint.rules.baseline;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.Silenced;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Note;

/**
 * What has become worse since a baseline.
 *
 * @param baseline its name; nothing if there is none, and so nothing is new
 * @param whole the tree's report, with the faults that only the baseline shows
 * @param news the findings that the baseline lacks, and those that it had not silenced
 * @param idleComments those that silence nothing
 * @param boards what has entered and left each
 * @param losses what only the baseline shows, each with the waiver that silences it, or an empty
 *     text
 */
public record Comparison(
    Optional<String> baseline,
    Report whole,
    Report news,
    List<Note> idleComments,
    Lazy<List<BoardNews>> boards,
    Map<Loss, String> losses) {

  public static Comparison withNothing(Inspection now) {
    Report report = now.report();
    List<String> rulesRun = new ArrayList<>(now.scope().rules());
    rulesRun.removeAll(List.of(LostAnalysis.KEY, DroppedUnit.KEY));
    return new Comparison(
            Optional.empty(),
            report,
            new Report(List.of(), report.incomplete()),
            now.idleComments(report, rulesRun),
            Lazy.of(() -> BoardNews.ofFirst(now)),
            Map.of())
        .mapped(now.scope().settings().redactionOfResults()::apply);
  }

  public static Comparison of(Baseline before, Inspection now, Waivers waivers) {
    Scope scope = now.scope();
    Report report = now.report();
    Report news =
        new Report(
            before.lacks(scope.tree(), report.findings()),
            report.incomplete(),
            before.lacksSilenced(scope.tree(), report.silenced()));
    if (before.isOfOtherKindThan(now)) {
      FileLines lines = new FileLines(scope.tree());
      news = news.filtered(finding -> !before.mayHaveOverlooked(finding, lines));
    }
    Losses losses = new Losses(before, now);
    Map<Loss, String> waived = losses.waived(waivers);
    List<Silenced> hidden = hiddenByChangedSettings(before, now);
    Report lost = losses.report(waived, report.withSilenced(hidden).faults()).withSilenced(hidden);
    Report whole = report.with(lost);
    return new Comparison(
            Optional.of(before.name()),
            whole,
            news.with(lost),
            now.idleComments(whole, scope.rules()),
            Lazy.of(() -> BoardNews.since(before, now)),
            waived)
        .mapped(
            scope.settings().redactionOfResults().and(before.settings().redactionOfResults())
                ::apply);
  }

  /** The same with both reports changed. */
  public Comparison mapped(UnaryOperator<Report> change) {
    return with(change.apply(whole), change.apply(news), idleComments);
  }

  public Comparison with(Report otherWhole, Report otherNews, List<Note> otherIdleComments) {
    return new Comparison(baseline, otherWhole, otherNews, otherIdleComments, boards, losses);
  }

  public Comparison renamed(UnaryOperator<String> change) {
    return new Comparison(baseline.map(change), whole, news, idleComments, boards, losses);
  }

  /** Variables and a kernel describe the build. They count as silencing only as they change. */
  private static List<Silenced> hiddenByChangedSettings(Baseline before, Inspection now) {
    ProjectSettings settings = now.scope().settings();
    if (now.analysis().isEmpty() || before.coverage().filter(Coverage::isTree).isEmpty()) {
      return List.of();
    }
    ProjectSettings reverted =
        settings
            .taking(ProjectSettings.VARIABLES, before.settings())
            .taking(ProjectSettings.KERNEL, before.settings());
    ProjectSettings usable = now.scope().of(now.scope().tree(), reverted).settings();
    List<String> changed =
        Stream.of(ProjectSettings.VARIABLES, ProjectSettings.KERNEL)
            .filter(key -> !settings.agreesWith(usable, key))
            .toList();
    return changed.isEmpty() ? List.of() : now.hiddenBy(String.join(" or ", changed), usable);
  }
}
