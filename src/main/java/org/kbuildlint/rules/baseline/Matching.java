package org.kbuildlint.rules.baseline;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.kbuildlint.source.TreePaths;

/**
 * Pairs today's fingerprints with earlier ones, the surest pairs first. An earlier one is used
 * once, and only for its own successor, so fixing one fault cannot hide another.
 */
final class Matching {
  /** Above what two short files share through a licence line and their includes alone. */
  private static final double RENAME_SIMILARITY = 0.6;

  private final List<Fingerprint> earlier;
  private final List<Fingerprint> current;
  private final BitSet taken = new BitSet();
  private final BitSet unmatched = new BitSet();

  private Matching(List<Fingerprint> earlier, List<Fingerprint> current) {
    this.earlier = earlier;
    this.current = current;
    unmatched.set(0, current.size());
  }

  /** The paths are those of the two trees. */
  static Matching of(
      List<Fingerprint> earlier,
      PathSet earlierPaths,
      List<Fingerprint> current,
      PathSet currentPaths) {
    Matching matching = new Matching(earlier, current);
    Predicate<Fingerprint> any = print -> true;
    Predicate<Fingerprint> vanished = print -> !currentPaths.contains(print.path());
    Predicate<Fingerprint> appeared = print -> !earlierPaths.contains(print.path());

    matching.pair(any, any, print -> print);
    // The line or the file was edited.
    matching.pair(any, any, print -> List.of(print.rule(), print.subject(), print.path()));
    // The line went to another build file.
    matching.pair(
        Fingerprint::isLine,
        Fingerprint::isLine,
        print -> List.of(print.rule(), print.subject(), print.content()));
    // The file went to another folder.
    matching.pair(
        vanished,
        appeared,
        print -> List.of(kindOf(print), TreePaths.nameOf(print.path()), print.content()));
    matching.pairRenamed(vanished, appeared);
    // The last file behind a gate was deleted, and the line was left.
    matching.pair(
        vanished.and(print -> !print.isLine()),
        Fingerprint::isLine,
        print -> List.of(print.rule(), print.subject()));
    return matching;
  }

  /** The positions of the current fingerprints that have no earlier one. */
  BitSet unmatched() {
    return unmatched;
  }

  /** The earlier fingerprints that have no successor. */
  List<Fingerprint> gone() {
    return IntStream.range(0, earlier.size())
        .filter(i -> !taken.get(i))
        .mapToObj(earlier::get)
        .toList();
  }

  /** What stays the same when a folder is renamed. */
  private static List<String> kindOf(Fingerprint print) {
    return List.of(print.rule(), TreePaths.nameOf(TreePaths.normalize(print.subject())));
  }

  private void pair(
      Predicate<Fingerprint> fromEarlier,
      Predicate<Fingerprint> fromCurrent,
      Function<Fingerprint, Object> key) {
    Map<Object, Deque<Integer>> waiting = waiting(fromEarlier, key);
    for (int i = unmatched.nextSetBit(0); i >= 0; i = unmatched.nextSetBit(i + 1)) {
      Deque<Integer> partners = waiting.get(key.apply(current.get(i)));
      if (partners != null && !partners.isEmpty() && fromCurrent.test(current.get(i))) {
        taken.set(partners.pop());
        unmatched.clear(i);
      }
    }
  }

  private void pairRenamed(Predicate<Fingerprint> vanished, Predicate<Fingerprint> appeared) {
    Map<Object, Deque<Integer>> waiting = waiting(vanished, Matching::kindOf);
    for (int i = unmatched.nextSetBit(0); i >= 0; i = unmatched.nextSetBit(i + 1)) {
      Fingerprint print = current.get(i);
      Deque<Integer> partners = waiting.get(kindOf(print));
      if (partners == null || !appeared.test(print)) {
        continue;
      }
      Optional<Integer> closest =
          partners.stream()
              .filter(partner -> similarity(partner, print) >= RENAME_SIMILARITY)
              .max(Comparator.comparingDouble(partner -> similarity(partner, print)));
      if (closest.isPresent()) {
        partners.remove(closest.get());
        taken.set(closest.get());
        unmatched.clear(i);
      }
    }
  }

  private double similarity(int partner, Fingerprint print) {
    return earlier.get(partner).content().similarity(print.content());
  }

  private Map<Object, Deque<Integer>> waiting(
      Predicate<Fingerprint> eligible, Function<Fingerprint, Object> key) {
    Map<Object, Deque<Integer>> waiting = new HashMap<>();
    for (int i = taken.nextClearBit(0); i < earlier.size(); i = taken.nextClearBit(i + 1)) {
      if (eligible.test(earlier.get(i))) {
        waiting.computeIfAbsent(key.apply(earlier.get(i)), absent -> new ArrayDeque<>()).add(i);
      }
    }
    return waiting;
  }
}
