package org.kbuildlint.analysis.conditions;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.source.Note;

/**
 * Why a file or a symbol can be built, or why not.
 *
 * @param possible false only where that is proved
 * @param verdict one sentence
 */
public record Explanation(boolean possible, String verdict, List<Reason> reasons) {
  /** The same, with each line of evidence changed. */
  public Explanation withNotes(UnaryOperator<Note> change) {
    return new Explanation(
        possible,
        verdict,
        reasons.stream()
            .map(
                reason ->
                    new Reason(
                        reason.architectures,
                        reason.summary,
                        reason.notes.stream().map(change).toList()))
            .toList());
  }

  /**
   * The evidence that some architectures share.
   *
   * @param architectures sorted; none in a tree that has no architectures
   * @param summary one sentence, such as the condition under which the file is built
   */
  public record Reason(List<String> architectures, String summary, List<Note> notes) {
    /** The reason of each architecture's first variant, with equal ones merged. */
    public static List<Reason> grouped(
        List<Variant> variants, Function<Variant, Reason> reasonFor) {
      Map<Reason, List<Variant>> groups = new LinkedHashMap<>();
      Set<String> seen = new HashSet<>();
      variants.stream()
          .filter(variant -> seen.add(variant.architecture()))
          .forEach(
              variant ->
                  groups
                      .computeIfAbsent(reasonFor.apply(variant), absent -> new ArrayList<>())
                      .add(variant));
      return groups.entrySet().stream()
          .map(
              group ->
                  new Reason(
                      Variant.architecturesOf(group.getValue()),
                      group.getKey().summary(),
                      group.getKey().notes()))
          .sorted(Comparator.comparing(reason -> reason.architectures().toString()))
          .toList();
    }
  }
}
