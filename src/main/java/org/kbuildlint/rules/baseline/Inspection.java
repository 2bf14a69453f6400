package org.kbuildlint.rules.baseline;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.NotKbuildTreeException;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.IdleComments;
import org.kbuildlint.rules.Linter;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.Silenced;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Progress;

/**
 * A tree, checked: its findings, and all that is silenced in it. Make it and use it on a {@link
 * DeepStack}.
 *
 * @param analysis nothing if the folder is no Kbuild tree, which matters if it has been one
 */
public record Inspection(Scope scope, Optional<Analysis> analysis, Report report) {
  /** Throws {@link NotKbuildTreeException} as the analysis does. */
  public static Inspection of(Scope scope, Supplier<Analysis> analyser) {
    IdleComments.readAlong(scope.tree());
    Linter.prepare(scope.tree(), scope.rules());
    Analysis analysis = analyser.get();
    Inspection plain =
        new Inspection(
            scope, Optional.of(analysis), Linter.check(analysis, scope.rules(), scope.settings()));
    if (scope.settings().analysis().freeSymbols().isEmpty()) {
      return plain;
    }
    List<Silenced> freed =
        plain.hiddenBy(
            ProjectSettings.IGNORE_SYMBOLS,
            scope.settings().taking(ProjectSettings.IGNORE_SYMBOLS, ProjectSettings.NONE));
    return new Inspection(scope, plain.analysis, plain.report.withSilenced(freed));
  }

  /** The analysis about all the kinds of file that the active rules give a class. */
  public Optional<Analysis> wider() {
    return analysis.map(known -> known.following(Linter.kindsFor(scope.rules())));
  }

  public static Inspection ofNoTree(Scope scope) {
    return new Inspection(scope, Optional.empty(), new Report(List.of(), List.of()));
  }

  /** The same as {@link #of}, but a folder that is no Kbuild tree is no error. */
  public static Inspection ofAnyFolder(Scope scope, Progress progress) {
    try {
      return of(scope, () -> scope.analyse(progress));
    } catch (NotKbuildTreeException none) {
      return ofNoTree(scope);
    }
  }

  /**
   * What a setting that changes the analysis keeps from being found. That takes a second analysis,
   * under the settings that differ in it.
   */
  List<Silenced> hiddenBy(String key, ProjectSettings without) {
    Scope strict = scope.of(scope.tree(), without);
    List<Finding> faults =
        Linter.check(strict.analyse(Progress.SILENT), scope.rules(), without).faults();
    return Baseline.of(scope.tree(), scope.rules(), report.faults())
        .lacks(scope.tree(), faults)
        .stream()
        .map(finding -> Silenced.bySetting(finding, key))
        .toList();
  }

  /** The comments that silence none of the faults in a report on this tree. */
  public List<Note> idleComments(Report whole, Collection<String> rulesRun) {
    return analysis
        .map(analysed -> IdleComments.in(analysed, scope.tree(), rulesRun, whole))
        .orElse(List.of());
  }
}
