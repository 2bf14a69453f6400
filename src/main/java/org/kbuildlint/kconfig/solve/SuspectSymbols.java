package org.kbuildlint.kconfig.solve;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The symbols that have played a part in ruling out one goal. Most architectures rule it out for
 * the same reason, so the same few are tried first on the next.
 */
public final class SuspectSymbols {
  /** Those whose own lines matter. */
  final Set<String> defined = new HashSet<>();

  /** Those for which it matters what selects them. */
  final Set<String> selected = new HashSet<>();

  /** By the content of a question: its minimal core, or none. Most architectures ask the same. */
  final Map<Object, List<Integer>> cores = new HashMap<>();

  /** None, at first. */
  public SuspectSymbols() {}
}
