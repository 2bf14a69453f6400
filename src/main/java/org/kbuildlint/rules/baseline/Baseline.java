package org.kbuildlint.rules.baseline;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.change.BuildDiff;
import org.kbuildlint.analysis.change.Moves;
import org.kbuildlint.analysis.change.Shipment;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.Silenced;
import org.kbuildlint.rules.Version;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TextSignature;
import org.kbuildlint.source.TreePaths;

/**
 * A tree as it was judged at some time, against which later findings are new or old.
 *
 * @param name says which analysis or commit it is, in words
 * @param release that of kbuildlint which made it
 * @param fingerprints the faults that are old. One that a setting hides is among them, since
 *     dropping the setting does not make the tree worse.
 * @param silenced the faults that a comment or a setting silenced
 * @param coverage nothing in the first stored format, which has no settings or silenced faults
 *     either
 * @param builds nothing in the first two stored formats, or if there was no Kbuild tree
 */
public record Baseline(
    String name,
    String release,
    SortedSet<String> rules,
    List<Fingerprint> fingerprints,
    List<Fingerprint> silenced,
    PathSet paths,
    ProjectSettings settings,
    Optional<Coverage> coverage,
    Optional<Builds> builds) {

  /** A baseline of findings alone, without settings or coverage. */
  public static Baseline of(SourceTree tree, Collection<String> rules, List<Finding> findings) {
    return new Baseline(
        "",
        Version.current(),
        new TreeSet<>(rules),
        Fingerprint.ofAll(findings.stream(), new FileLines(tree)),
        List.of(),
        PathSet.of(tree),
        ProjectSettings.NONE,
        Optional.empty(),
        Optional.empty());
  }

  /** Call it before a tree is analysed whose baseline will be stored, which then costs less. */
  public static void prepareToStore(SourceTree tree) {
    tree.readAlong(Coverage.CHECKSUM);
  }

  /** It keeps no hold of the analysis, as if it had been stored. */
  public static Baseline of(String name, Inspection inspection) {
    return of(
        name,
        inspection,
        inspection.analysis().map(analysis -> Builds.of(Shipment.of(analysis), Optional.empty())));
  }

  /**
   * The baseline that an earlier version of a scope's tree gives under some settings. Its boards
   * are those of both sides, as far as that version has them.
   */
  public static Baseline ofTree(
      String name, SourceTree tree, ProjectSettings settings, Scope later) {
    Inspection inspection = Inspection.ofAnyFolder(later.of(tree, settings), Progress.SILENT);
    return of(
        name,
        inspection,
        inspection
            .analysis()
            .map(
                analysis ->
                    Builds.of(
                        Shipment.withBoards(analysis, later.settings().analysis().boards().specs()),
                        Optional.of(analysis))));
  }

  private static Baseline of(String name, Inspection inspection, Optional<Builds> builds) {
    Scope scope = inspection.scope();
    Report report = inspection.report();
    FileLines lines = new FileLines(scope.tree());
    Stream<Finding> hiddenBySettings =
        report.silenced().stream().filter(one -> one.comments().isEmpty()).map(Silenced::finding);
    return new Baseline(
        name,
        Version.current(),
        new TreeSet<>(scope.rules()),
        Fingerprint.ofAll(Stream.concat(report.findings().stream(), hiddenBySettings), lines),
        Fingerprint.ofAll(report.silenced().stream().map(Silenced::finding), lines),
        PathSet.of(scope.tree()),
        scope.settings(),
        Optional.of(Coverage.of(inspection)),
        builds);
  }

  Baseline with(Optional<Builds> other) {
    return new Baseline(
        name, release, rules, fingerprints, silenced, paths, settings, coverage, other);
  }

  /** Nothing for a baseline that has been stored. */
  Optional<SourceTree> earlierTree() {
    return builds.flatMap(Builds::analysis).map(Analysis::tree);
  }

  /**
   * What has changed in a plain {@code make} since. Of a stored baseline, only a move that keeps a
   * file as it is can be followed.
   */
  BuildDiff diffTo(Analysis later) {
    Coverage known = coverage.orElseThrow();
    return builds
        .flatMap(Builds::analysis)
        .map(earlier -> BuildDiff.between(earlier, later))
        .orElseGet(
            () ->
                BuildDiff.sinceStored(
                    this::had,
                    known.unjudged()::contains,
                    () -> movesTo(later.tree(), known),
                    later));
  }

  private Moves movesTo(SourceTree tree, Coverage known) {
    Map<String, TextSignature> gone =
        known.built().stream()
            .filter(path -> !tree.isFile(path))
            .collect(
                Collectors.toMap(
                    path -> path,
                    path -> new TextSignature(List.of(known.checksums().applyAsInt(path)))));
    return gone.isEmpty()
        ? Moves.NONE
        : Moves.of(
            gone,
            tree.files().stream()
                .filter(path -> FileKind.isSource(path) && !had(path))
                .collect(
                    Collectors.toMap(
                        path -> path,
                        path -> new TextSignature(List.of(Coverage.checksumOf(tree, path))))));
  }

  /** Whether a later tree is recognized as another kind of Kbuild tree. */
  boolean isOfOtherKindThan(Inspection later) {
    return coverage
        .filter(Coverage::isTree)
        .flatMap(
            known ->
                later
                    .analysis()
                    .filter(
                        analysis ->
                            !analysis.project().dialect().description().equals(known.kind())))
        .isPresent();
  }

  /** Whether there was a Kbuild tree. The first format was written for no other project. */
  public boolean isTree() {
    return coverage.map(Coverage::isTree).orElse(true);
  }

  /** Whether the tree had this file. */
  public boolean had(String path) {
    return paths.contains(path);
  }

  /** Whether the analysis could not tell if a source was built. */
  public boolean couldNotJudge(String path) {
    return coverage.filter(known -> known.unjudged().contains(path)).isPresent();
  }

  public boolean isOfSameReleaseAs(Baseline other) {
    return release.equals(other.release) && coverage.isPresent() == other.coverage.isPresent();
  }

  public boolean hasFaults() {
    return !fingerprints.isEmpty();
  }

  /** Those of a later tree's findings that are new, in their order. */
  public List<Finding> lacks(SourceTree tree, List<Finding> findings) {
    return absentFrom(fingerprints, tree, findings);
  }

  /**
   * Whether a finding may have been here unseen, if the tree was taken for another kind: it is
   * about files that were here and were not built, or about a line that was.
   */
  boolean mayHaveOverlooked(Finding finding, FileLines later) {
    Location place = finding.location();
    Set<String> built = coverage.orElseThrow().built();
    if (!finding.ownUnits().isEmpty() || place.isWholeFile()) {
      return Loss.of(finding).stream()
          .allMatch(loss -> had(loss.path()) && !built.contains(loss.path()));
    }
    String stem =
        TreePaths.withoutSuffix(
            TreePaths.join(TreePaths.folderOf(place.path()), finding.subject()));
    return had(place.path())
        && !built.contains(stem + ".c")
        && !built.contains(stem + ".S")
        && earlierTree()
            .map(
                tree ->
                    new FileLines(tree)
                        .of(place.path())
                        .contains(later.text(place.path(), place.line())))
            .orElse(true);
  }

  /** Those of a later tree's silenced findings that were not silenced here. */
  List<Silenced> lacksSilenced(SourceTree tree, List<Silenced> all) {
    Set<Finding> fresh = Collections.newSetFromMap(new IdentityHashMap<>());
    fresh.addAll(absentFrom(silenced, tree, all.stream().map(Silenced::finding).toList()));
    return all.stream().filter(one -> fresh.contains(one.finding())).toList();
  }

  private List<Finding> absentFrom(List<Fingerprint> old, SourceTree tree, List<Finding> findings) {
    FileLines lines = new FileLines(tree);
    List<Fingerprint> prints = new ArrayList<>();
    List<Integer> owners = new ArrayList<>();
    for (int i = 0; i < findings.size(); i++) {
      for (Fingerprint print : Fingerprint.of(findings.get(i), lines)) {
        prints.add(print);
        owners.add(i);
      }
    }
    return Matching.of(old, paths, prints, PathSet.of(tree)).unmatched().stream()
        .map(owners::get)
        .distinct()
        .mapToObj(findings::get)
        .filter(finding -> rules.contains(finding.rule()))
        .toList();
  }
}
