package org.kbuildlint.analysis.change;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kbuildlint.analysis.VariantsByCondition;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.logic.Condition;

/**
 * For each source, the variants that can compile it in each of two trees: one of each architecture.
 */
final class Builders {
  final Map<String, List<Variant>> earlier;
  final Map<String, List<Variant>> later;

  /** If an architecture is named, only its variants count. */
  Builders(PlainBuild before, PlainBuild after, Optional<String> only) {
    earlier = of(before, only);
    later = of(after, only);
  }

  private static Map<String, List<Variant>> of(PlainBuild build, Optional<String> only) {
    List<Variant> variants = build.analysis.variantsOf(only);
    List<Condition> conditions =
        build.compiled().values().stream()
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
    build
        .compiled()
        .forEach(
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
