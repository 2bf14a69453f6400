package org.kbuildlint.analysis.conditions;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Explanation.Reason;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.ConflictWording;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.solve.ConfigSpace;
import org.kbuildlint.kconfig.solve.SuspectSymbols;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** Finds the Kconfig lines that rule out a condition, on each architecture. */
public final class Conflicts {
  private Conflicts() {}

  /**
   * A reason for each group of architectures that share one. A note without a place gets the given
   * one.
   */
  public static List<Reason> against(
      Feasibility feasibility,
      Condition goal,
      List<Variant> variants,
      List<Note> context,
      Location fallback) {
    Map<List<Note>, List<Variant>> groups = new LinkedHashMap<>();
    Map<KconfigModel, Map<Condition, List<Note>>> found = new HashMap<>();
    SuspectSymbols suspects = new SuspectSymbols();
    for (Variant variant : variants) {
      ConfigSpace space = feasibility.spaceOf(variant);
      List<Note> notes =
          found
              .computeIfAbsent(variant.model(), absent -> new HashMap<>())
              .computeIfAbsent(
                  variant.restrict(goal), restricted -> space.conflict(restricted, suspects));
      // A variant's premise is brought in only if the goal can be met without it.
      if (notes.isEmpty() && !variant.premise().isTrue()) {
        notes = space.conflict(variant.narrow(goal), suspects);
      }

      Stream<Note> placed =
          notes.stream()
              .map(
                  note ->
                      note.location().equals(ConflictWording.NO_PLACE) ? note.at(fallback) : note);
      groups
          .computeIfAbsent(
              Stream.concat(context.stream(), placed).toList(), absent -> new ArrayList<>())
          .add(variant);
    }
    return groups.entrySet().stream()
        .filter(group -> !group.getKey().isEmpty())
        .map(group -> new Reason(Variant.architecturesOf(group.getValue()), "", group.getKey()))
        .sorted(
            Comparator.comparing(
                    (Reason reason) ->
                        reason.notes().stream().allMatch(note -> note.location().equals(fallback)))
                .thenComparing(reason -> reason.architectures().toString()))
        .toList();
  }
}
