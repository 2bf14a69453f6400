package org.kbuildlint.analysis.change;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.VariantsByCondition;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.logic.Condition;

/**
 * For each source, the variants that can compile it in each of two trees: one of each architecture.
 * Most changes leave Kconfig and nearly all conditions alone. The solver is not asked about a
 * source for which it would give the same answer twice, and such a source is left out on both
 * sides.
 */
final class Builders {
  final Map<String, List<Variant>> earlier;
  final Map<String, List<Variant>> later;

  /**
   * The conditions of the earlier tree, each with one of the later that is known to be spelt the
   * same.
   */
  private final Map<Condition, Condition> twins = new HashMap<>();

  /** If an architecture is named, only its variants count. */
  Builders(PlainBuild before, PlainBuild after, Optional<String> only) {
    Set<String> unchanged = new HashSet<>();
    if (hasSameKconfig(before.analysis.whole(), after.analysis.whole())) {
      before
          .compiled()
          .forEach(
              (path, condition) -> {
                if (isSame(condition, after.compiled().getOrDefault(path, Condition.FALSE))) {
                  unchanged.add(path);
                }
              });
    }
    earlier = of(before, only, unchanged);
    later = of(after, only, unchanged);
  }

  /** The top Makefile tells {@code conf} its environment. */
  private static boolean hasSameKconfig(Analysis before, Analysis after) {
    Function<Analysis, List<Object>> outline =
        analysis ->
            analysis.project().variants().stream()
                .<Object>map(
                    variant -> List.of(variant.name(), variant.number(), variant.model().files()))
                .toList();
    return outline.apply(before).equals(outline.apply(after))
        && Stream.concat(
                Stream.of("Makefile"),
                after.project().variants().stream()
                    .flatMap(variant -> variant.model().files().stream()))
            .distinct()
            .allMatch(path -> textOf(before, path).equals(textOf(after, path)));
  }

  /**
   * BusyBox puts its files together from others. One that lies in {@code --kernel} is the same on
   * both sides.
   */
  private static String textOf(Analysis analysis, String path) {
    try {
      return analysis.project().dialect().files().kconfigText(path);
    } catch (IOException absent) {
      return "";
    }
  }

  private boolean isSame(Condition one, Condition other) {
    if (one.isConstant() || other.isConstant() || twins.get(one) == other) {
      return one == other || twins.get(one) == other;
    }
    boolean isSame =
        one.atom().equals(other.atom())
            && isSame(one.when(true), other.when(true))
            && isSame(one.when(false), other.when(false));
    if (isSame) {
      twins.put(one, other);
    }
    return isSame;
  }

  private static Map<String, List<Variant>> of(
      PlainBuild build, Optional<String> only, Set<String> unchanged) {
    List<Variant> variants = build.analysis.variantsOf(only);
    SortedMap<String, Condition> asked = new TreeMap<>(build.compiled());
    asked.keySet().removeAll(unchanged);
    List<Condition> conditions =
        asked.values().stream()
            .distinct()
            .filter(
                condition ->
                    variants.get(0).premise().isTrue()
                        || !build.feasibility.isImpossible(condition))
            .toList();
    List<List<Variant>> able = VariantsByCondition.of(build.analysis, conditions, variants);
    Map<Condition, List<Variant>> byCondition =
        IntStream.range(0, conditions.size())
            .boxed()
            .collect(Collectors.toMap(conditions::get, able::get));
    Map<String, List<Variant>> byPath = new HashMap<>();
    asked.forEach(
        (path, condition) -> byPath.put(path, byCondition.getOrDefault(condition, List.of())));
    byPath.values().removeIf(List::isEmpty);
    return byPath;
  }

  /**
   * Those of some variants whose architecture is not among the others, though their tree has it.
   */
  static List<Variant> beyond(List<Variant> some, List<Variant> others, PlainBuild ofOthers) {
    return some.stream()
        .filter(
            variant ->
                others.isEmpty()
                    || others.stream()
                            .noneMatch(other -> other.architecture().equals(variant.architecture()))
                        && ofOthers
                            .variantLike(variant)
                            .architecture()
                            .equals(variant.architecture()))
        .toList();
  }
}
