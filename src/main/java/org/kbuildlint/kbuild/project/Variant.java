package org.kbuildlint.kbuild.project;

import java.util.List;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.logic.Condition;

/**
 * One way to run the build of an architecture.
 *
 * @param name the value of {@code ARCH}, such as {@code i386}; empty in a tree that needs none
 * @param architecture its folder under {@code arch/}, such as {@code x86}, or empty
 * @param number what the {@link BuildAtom.VariantBit}s spell in this variant
 * @param premise what the configuration must say, in a project that picks its architecture there
 */
public record Variant(
    String name, String architecture, int number, KconfigModel model, Condition premise) {
  /** The folders under {@code arch/} that these variants build, sorted. */
  public static List<String> architecturesOf(List<Variant> variants) {
    return variants.stream()
        .map(Variant::architecture)
        .filter(name -> !name.isEmpty())
        .distinct()
        .sorted()
        .toList();
  }

  /** What is left of a condition in this variant. */
  public Condition restrict(Condition condition) {
    return VariantCodes.restrict(condition, number);
  }

  /**
   * What a configuration must meet for this variant to be built, and the condition to hold in it.
   */
  public Condition narrow(Condition condition) {
    return restrict(condition).and(premise);
  }

  @Override
  public String toString() {
    return name;
  }
}
