package org.kbuildlint.source;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Searches in any graph that is given by a function from a node to its neighbours. */
public final class Graphs {
  private Graphs() {}

  /** The starts and all that can be reached from them, the nearest first. */
  public static <T> Set<T> reachable(Collection<T> starts, Function<T, Stream<T>> next) {
    Set<T> seen = new LinkedHashSet<>(starts);
    for (Deque<T> pending = new ArrayDeque<>(seen); !pending.isEmpty(); ) {
      next.apply(pending.pop()).filter(seen::add).forEach(pending::add);
    }
    return seen;
  }

  /** The same as a stream, which searches no further than it is read. */
  public static <T> Stream<T> lazilyReachable(T start, Function<T, Stream<T>> next) {
    Set<T> seen = new HashSet<>(List.of(start));
    Deque<T> pending = new ArrayDeque<>();
    return Stream.iterate(
        start,
        Objects::nonNull,
        last -> {
          next.apply(last).filter(seen::add).forEach(pending::add);
          return pending.poll();
        });
  }
}
