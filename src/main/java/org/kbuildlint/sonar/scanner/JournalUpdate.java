package org.kbuildlint.sonar.scanner;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.kbuildlint.history.Census;
import org.kbuildlint.history.DeadFile;
import org.kbuildlint.history.DeadFiles;
import org.kbuildlint.history.DeathDates;
import org.kbuildlint.history.Reasons;
import org.kbuildlint.history.Replay;
import org.kbuildlint.report.Journal;
import org.kbuildlint.report.ProjectPaths;
import org.kbuildlint.report.ShownJournal;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.baseline.Baseline;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.git.Repository;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings the journal of dead files up to date, and makes it again if the cache has lost it. */
final class JournalUpdate {
  private static final Logger LOG = LoggerFactory.getLogger(JournalUpdate.class);

  private final Outcome outcome;
  private final ScanFacts scan;
  private final AnalysisCache cache;
  private final ProjectPaths paths;
  private final long time;

  JournalUpdate(Outcome outcome, ScanFacts scan, AnalysisCache cache, ProjectPaths paths) {
    this.outcome = outcome;
    this.scan = scan;
    this.cache = cache;
    this.paths = paths;
    time = scan.time().toEpochMilli();
  }

  /**
   * A pull request's journal holds only what it changes in its target's last analysis.
   *
   * @param last the analysis before this one, if the cache has it
   * @param wasAnalysed whether this is a branch that has had an analysis
   */
  Journal after(Report report, Optional<Baseline> last, boolean wasAnalysed) {
    Optional<Journal> stored =
        cache
            .journal()
            .map(one -> scan.isPullRequest() ? Journal.begin(one.start(), one.files()) : one);
    Inspection inspection = outcome.inspection();
    if (inspection.analysis().isEmpty()) {
      return stored.orElse(Journal.begin(time, DeadFiles.NONE));
    }
    Census inTree =
        Reasons.census(
            inspection.analysis().get(),
            report,
            inspection.scope().settings().redactionOfResults());
    Census now =
        new Census(inTree.tree(), inTree.classes(), inTree.reasons().andThen(paths::inProject));
    Journal journal =
        stored
            .map(one -> next(one, now, last))
            .orElseGet(
                () ->
                    wasAnalysed
                        ? rebuilt(now, last)
                        : Journal.begin(time, DeadFiles.first(time, now)));
    return journal.with(
        journal.files().with((path, file) -> file.because(now.reasons().apply(path))));
  }

  private Journal next(Journal journal, Census now, Optional<Baseline> last) {
    DeadFiles.Step step =
        journal
            .files()
            .next(
                time,
                now,
                path -> last.filter(one -> one.had(path)).isPresent(),
                path -> last.filter(one -> one.couldNotJudge(path)).isPresent());
    return journal.next(time, scan.shownVersion(), step, paths);
  }

  /**
   * The last page has the dates that it showed. A file that it had no room for is dated from git.
   */
  private Journal rebuilt(Census now, Optional<Baseline> last) {
    Optional<ShownJournal> shown =
        scan.lastAnalysis().page().flatMap(json -> ShownJournal.in(json, paths));
    if (shown.filter(ShownJournal::isWhole).isPresent()) {
      return next(shown.get().journal(), now, last);
    }
    Journal known = shown.map(ShownJournal::journal).orElse(Journal.begin(time, DeadFiles.NONE));
    Map<String, DeadFile> files = new TreeMap<>(DeadFiles.first(time, now).unbuilt());
    files.keySet().removeAll(known.files().unbuilt().keySet());
    datesFromGit(Set.copyOf(files.keySet())).ifPresent(dates -> files.replaceAll(dates::dated));
    files.putAll(known.files().unbuilt());
    return next(known.with(new DeadFiles(files, Map.of())), now, last);
  }

  /** With the cache off, every scan would do this work again. */
  private Optional<DeathDates> datesFromGit(Set<String> files) {
    if (files.isEmpty() || !cache.isEnabled()) {
      return Optional.empty();
    }
    try {
      Repository repository = new Repository(outcome.tree());
      LOG.info(
          "kbuildlint: the dates of {} dead files are lost, so earlier commits are analysed to find them",
          files.size());
      Inspection now = outcome.inspection();
      Replay replay =
          new Replay(outcome.tree(), now.scope(), now.analysis().orElseThrow().subtree());
      return Optional.of(new DeathDates(repository, replay, files));
    } catch (GitException noGit) {
      return Optional.empty();
    }
  }
}
