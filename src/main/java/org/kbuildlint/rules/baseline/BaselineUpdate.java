package org.kbuildlint.rules.baseline;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.analysis.change.Shipment;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.source.TreePaths;

/**
 * Carries a stored baseline on to the current analysis. It loses the faults that were fixed, so
 * that their return is new. It gains those that come to light only because the analysis before ran
 * without their rule, was made by another release, or took the tree for another kind.
 *
 * @param previous the last analysis, which may be the baseline itself
 */
record BaselineUpdate(Baseline kept, Baseline previous, Baseline current) {
  Baseline baseline() {
    if (!current.isTree()) {
      return kept;
    }
    SortedSet<String> rules = new TreeSet<>(kept.rules());
    rules.addAll(current.rules());
    return new Baseline(
        kept.name(),
        kept.release(),
        rules,
        carried(Baseline::fingerprints),
        carried(Baseline::silenced),
        current.paths(),
        kept.coverage().isPresent() ? kept.settings() : current.settings(),
        current.coverage().map(this::coverage),
        current.builds().map(this::builds));
  }

  /** What another release has evaluated, or what changed while the rule was off, drops no unit. */
  private Builds builds(Builds now) {
    Builds old = kept.builds().orElse(now);
    boolean isComparable = !isUpgrade() && previous.rules().contains(DroppedUnit.KEY);
    Shipment last = isComparable ? previous.builds().orElse(old).first() : now.first();
    return new Builds(old.first(), last, old.losses(), Optional.empty());
  }

  private boolean isUpgrade() {
    return !previous.isOfSameReleaseAs(current);
  }

  private List<Fingerprint> carried(Function<Baseline, List<Fingerprint>> prints) {
    Matching old = match(kept, prints);
    BitSet unseen = match(previous, prints).unmatched();
    List<Fingerprint> now = prints.apply(current);
    Stream<Fingerprint> lasting =
        IntStream.range(0, now.size())
            .filter(i -> !old.unmatched().get(i) || unseen.get(i) && wasOverlooked(now.get(i)))
            .mapToObj(now::get);
    return Stream.concat(lasting, old.gone().stream().filter(mayBeHidden())).toList();
  }

  private Matching match(Baseline earlier, Function<Baseline, List<Fingerprint>> prints) {
    return Matching.of(
        prints.apply(earlier), earlier.paths(), prints.apply(current), current.paths());
  }

  /** No release can have overlooked a fault in a file that was not there. */
  private boolean wasOverlooked(Fingerprint print) {
    return !previous.rules().contains(print.rule())
        || previous.paths().contains(print.path()) && (isUpgrade() || wasUnseenInOtherKind(print));
  }

  private boolean wasUnseenInOtherKind(Fingerprint print) {
    return previous
        .coverage()
        .filter(
            last ->
                last.isTree()
                    && !last.kind().equals(current.coverage().orElseThrow().kind())
                    && !last.built().contains(print.path())
                    && !last.built()
                        .contains(
                            TreePaths.replaceEnd(
                                TreePaths.join(TreePaths.folderOf(print.path()), print.subject()),
                                ".o",
                                ".c")))
        .isPresent();
  }

  /** A fault that is not found is not fixed, if the analysis could not have found it. */
  private Predicate<Fingerprint> mayBeHidden() {
    Predicate<Fingerprint> isUnchecked = print -> !current.rules().contains(print.rule());
    if (kept.coverage().isEmpty() || current.coverage().isEmpty()) {
      return isUnchecked;
    }
    Coverage before = kept.coverage().get();
    Coverage now = current.coverage().get();
    if (!before.kind().equals(now.kind())
        || !kept.settings().agreesWith(current.settings(), ProjectSettings.ROOT)
            && now.built().stream().noneMatch(before.built()::contains)) {
      return print -> true;
    }
    boolean hasNewDoubt = !match(kept, BaselineUpdate::doubtsOf).unmatched().isEmpty();
    return isUnchecked.or(
        print -> print.isLine() ? hasNewDoubt : now.unjudged().contains(print.path()));
  }

  private static List<Fingerprint> doubtsOf(Baseline baseline) {
    return baseline.coverage().map(Coverage::doubts).orElse(List.of());
  }

  private Coverage coverage(Coverage now) {
    boolean isTurnedOn =
        current.rules().contains(LostAnalysis.KEY) && !previous.rules().contains(LostAnalysis.KEY);
    if (isTurnedOn || kept.coverage().isEmpty() || !kept.isTree()) {
      return now;
    }
    BitSet fresh = match(kept, BaselineUpdate::doubtsOf).unmatched();
    List<Fingerprint> lasting =
        IntStream.range(0, now.doubts().size())
            .filter(i -> !fresh.get(i))
            .mapToObj(now.doubts()::get)
            .toList();
    Coverage joined = kept.coverage().get().joined(now, current.paths(), lasting);
    return previous
        .coverage()
        .filter(last -> isUpgrade())
        .map(last -> joined.forgiving(last, now))
        .orElse(joined);
  }
}
