package org.kbuildlint.analysis;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.kbuildlint.preprocessor.GlobalSymbols;
import org.kbuildlint.source.Graphs;

/** Tells sources that are alternatives, and so could not be linked together. */
public final class AlternativeSources {
  private final Analysis analysis;
  private final Map<String, Set<String>> symbols = new HashMap<>();

  public AlternativeSources(Analysis analysis) {
    this.analysis = analysis;
  }

  /** Whether a source of one group includes one of the other, or both define the same symbol. */
  public boolean areAlternatives(List<String> some, List<String> others) {
    return !Collections.disjoint(withIncluders(some), others)
        || !Collections.disjoint(withIncluders(others), some)
        || !Collections.disjoint(symbolsOf(some), symbolsOf(others));
  }

  private Set<String> withIncluders(List<String> sources) {
    return Graphs.reachable(sources, source -> analysis.includersOf(source).stream());
  }

  private Set<String> symbolsOf(List<String> sources) {
    return sources.stream()
        .map(
            source ->
                symbols.computeIfAbsent(
                    source, absent -> GlobalSymbols.definedIn(analysis.tree(), source)))
        .flatMap(Set::stream)
        .collect(Collectors.toSet());
  }
}
