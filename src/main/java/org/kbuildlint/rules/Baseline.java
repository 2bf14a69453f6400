package org.kbuildlint.rules;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.kbuildlint.source.SourceTree;

/** The faults that a tree had at some time, against which later findings are new or old. */
public final class Baseline {
  private final String release;
  private final SortedSet<String> rules;
  private final List<Fingerprint> fingerprints;
  private final PathSet paths;

  Baseline(
      String release, Collection<String> rules, List<Fingerprint> fingerprints, PathSet paths) {
    this.release = release;
    this.rules = new TreeSet<>(rules);
    this.fingerprints = fingerprints;
    this.paths = paths;
  }

  /** The baseline in which running {@code rules} on {@code tree} gave {@code findings}. */
  public static Baseline of(SourceTree tree, Collection<String> rules, List<Finding> findings) {
    FileLines lines = new FileLines(tree);
    List<Fingerprint> fingerprints =
        findings.stream().flatMap(finding -> Fingerprint.of(finding, lines).stream()).toList();
    return new Baseline(Version.current(), rules, fingerprints, PathSet.of(tree));
  }

  /** Those of a later tree's findings that are new, in their order. */
  public List<Finding> lacks(SourceTree tree, List<Finding> findings) {
    FileLines lines = new FileLines(tree);
    List<Fingerprint> prints = new ArrayList<>();
    List<Finding> owners = new ArrayList<>();
    for (Finding finding : findings) {
      for (Fingerprint print : Fingerprint.of(finding, lines)) {
        prints.add(print);
        owners.add(finding);
      }
    }
    return Matching.unmatched(this, new Baseline(release, rules, prints, PathSet.of(tree))).stream()
        .mapToObj(owners::get)
        .filter(finding -> rules.contains(finding.rule()))
        .distinct()
        .toList();
  }

  /**
   * This baseline with the faults that come to light in {@code current} only because the analysis
   * before it ran without their rule, or was made by another release.
   */
  Baseline adopting(Baseline previous, Baseline current) {
    BitSet unseen = Matching.unmatched(previous, current);
    unseen.and(Matching.unmatched(this, current));
    boolean upgraded = !previous.release.equals(current.release);
    Stream<Fingerprint> adopted =
        unseen.stream()
            .mapToObj(current.fingerprints::get)
            .filter(print -> upgraded || !previous.rules.contains(print.rule()));
    Set<String> allRules = new TreeSet<>(rules);
    allRules.addAll(current.rules);
    return new Baseline(
        release, allRules, Stream.concat(fingerprints.stream(), adopted).toList(), paths);
  }

  String release() {
    return release;
  }

  SortedSet<String> rules() {
    return rules;
  }

  List<Fingerprint> fingerprints() {
    return fingerprints;
  }

  PathSet paths() {
    return paths;
  }
}
