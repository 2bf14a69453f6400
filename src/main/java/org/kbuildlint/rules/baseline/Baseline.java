package org.kbuildlint.rules.baseline;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.Silenced;
import org.kbuildlint.rules.Version;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.SourceTree;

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
 */
public record Baseline(
    String name,
    String release,
    SortedSet<String> rules,
    List<Fingerprint> fingerprints,
    List<Fingerprint> silenced,
    PathSet paths,
    ProjectSettings settings,
    Optional<Coverage> coverage) {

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
        Optional.empty());
  }

  /** Call it before a tree is analysed whose baseline will be stored, which then costs less. */
  public static void prepareToStore(SourceTree tree) {
    tree.readAlong(Coverage.CHECKSUM);
  }

  public static Baseline of(String name, Inspection inspection) {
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
        Optional.of(Coverage.of(inspection)));
  }

  /** Whether there was a Kbuild tree. The first format was written for no other project. */
  public boolean isTree() {
    return coverage.map(Coverage::isTree).orElse(true);
  }

  /** Whether the tree had this file. */
  public boolean had(String path) {
    return paths.contains(path);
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
