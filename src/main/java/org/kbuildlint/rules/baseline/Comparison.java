package org.kbuildlint.rules.baseline;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.Redaction;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.Silenced;
import org.kbuildlint.rules.Suppression;
import org.kbuildlint.source.Note;

/**
 * What has become worse since a baseline.
 *
 * @param baseline its name; nothing if there is none, and so nothing is new
 * @param whole the tree's report, with the faults that only the baseline shows
 * @param news the findings that the baseline lacks, and those that it had not silenced
 * @param idleComments those that silence nothing
 */
public record Comparison(
    Optional<String> baseline, Report whole, Report news, List<Note> idleComments) {

  public static Comparison withNothing(Inspection now) {
    Report report = now.report();
    List<String> rulesRun = new ArrayList<>(now.scope().rules());
    rulesRun.remove(LostAnalysis.KEY);
    return new Comparison(
            Optional.empty(),
            report,
            new Report(List.of(), report.incomplete()),
            now.idleComments(report, rulesRun))
        .redacted(now.scope().settings().redactionOfResults());
  }

  public static Comparison of(Baseline before, Inspection now) {
    Scope scope = now.scope();
    Report report = now.report();
    Report news =
        new Report(
            before.lacks(scope.tree(), report.findings()),
            report.incomplete(),
            before.lacksSilenced(scope.tree(), report.silenced()));
    List<Finding> losses = new ArrayList<>();
    if (scope.rules().contains(LostAnalysis.KEY)) {
      losses.addAll(LostAnalysis.since(before, now));
    }
    if (scope.rules().contains(Check.MISSING_SOURCE)) {
      losses.addAll(GoneSources.since(before, now));
    }
    if (scope.rules().contains(Check.BROKEN_BUILD_FILE)) {
      losses.addAll(NewStops.since(before, now));
    }
    Suppression suppression = new Suppression(scope.tree(), scope.settings());
    List<Silenced> hidden = hiddenByChangedSettings(before, now);
    Report whole = report.with(losses, suppression).withSilenced(hidden);
    return new Comparison(
            Optional.of(before.name()),
            whole,
            news.with(losses, suppression).withSilenced(hidden),
            now.idleComments(whole, scope.rules()))
        .redacted(
            scope.settings().redactionOfResults().and(before.settings().redactionOfResults()));
  }

  private Comparison redacted(Redaction redaction) {
    return new Comparison(baseline, redaction.apply(whole), redaction.apply(news), idleComments);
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
