package org.kbuildlint.rules.baseline;

import java.util.BitSet;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.rules.ProjectSettings;

/**
 * Carries a stored baseline on to the current analysis. It loses the faults that were fixed, so
 * that their return is new. It gains those that come to light only because the analysis before ran
 * without their rule, or was made by another release.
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
        current.coverage().map(this::coverage));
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
        || isUpgrade() && previous.paths().contains(print.path());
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
