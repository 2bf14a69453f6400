package org.kbuildlint.analysis;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.DeepStack;

/** Decides for many conditions at once which architectures can meet them, on all the cores. */
public final class VariantsByCondition {
  private VariantsByCondition() {}

  /** For each condition, the variants that can meet it: the first such of each architecture. */
  public static List<List<Variant>> of(
      Analysis analysis, List<Condition> conditions, List<Variant> variants) {
    analysis.progress().begin("Deciding each architecture");
    boolean sharesModel =
        variants.stream().map(Variant::model).distinct().count() < variants.size();
    Map<String, List<Variant>> tasks =
        variants.stream()
            .collect(
                Collectors.groupingBy(
                    variant -> sharesModel ? "" : variant.architecture(),
                    TreeMap::new,
                    Collectors.toList()));
    Map<Variant, BitSet> answers = new HashMap<>();
    DeepStack.map(
            List.copyOf(tasks.values()),
            task -> solveInTurn(analysis.feasibility(), conditions, task))
        .forEach(answers::putAll);
    List<BitSet> ordered = variants.stream().map(answers::get).toList();
    return IntStream.range(0, conditions.size())
        .mapToObj(
            i ->
                IntStream.range(0, variants.size())
                    .filter(v -> ordered.get(v).get(i))
                    .mapToObj(variants::get)
                    .toList())
        .toList();
  }

  private static Map<Variant, BitSet> solveInTurn(
      Feasibility feasibility, List<Condition> conditions, List<Variant> variants) {
    Map<Variant, BitSet> answers = new HashMap<>();
    Map<String, BitSet> settled = new HashMap<>();
    for (Variant variant : variants) {
      BitSet known = settled.computeIfAbsent(variant.architecture(), absent -> new BitSet());
      BitSet met = new BitSet();
      Predicate<Condition> isPossible = feasibility.roughTestFor(variant);
      for (int i = known.nextClearBit(0); i < conditions.size(); i = known.nextClearBit(i + 1)) {
        met.set(i, isPossible.test(variant.restrict(conditions.get(i))));
      }
      known.or(met);
      answers.put(variant, met);
    }
    return answers;
  }
}
