package org.kbuildlint.rules.checks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.cycles.Cycle;
import org.kbuildlint.kconfig.cycles.Cycles;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** Symbols whose values hang on one another, which {@code conf} reports as an error. */
final class RecursiveDependency implements Check {
  static final String KEY = "recursive-dependency";

  private static final int MAX_NAMED = 6;

  @Override
  public List<Finding> findings(Analysis analysis) {
    List<KconfigModel> models =
        analysis.project().variants().stream().map(Variant::model).distinct().toList();
    Map<Set<Note>, Cycle> distinct = new LinkedHashMap<>();
    Cycles.in(models).forEach(cycle -> distinct.putIfAbsent(Set.copyOf(cycle.notes()), cycle));
    return distinct.values().stream()
        .flatMap(cycle -> placeOf(cycle).map(place -> finding(cycle, place)).stream())
        .toList();
  }

  @Override
  public boolean standsAlone() {
    return true;
  }

  /** A cycle that lies wholly in a module's kernel is not the module's fault. */
  private static Optional<Location> placeOf(Cycle cycle) {
    return Stream.concat(cycle.definitions().stream(), cycle.notes().stream().map(Note::location))
        .filter(place -> !place.path().startsWith(Project.KERNEL_LABEL))
        .findFirst();
  }

  private static Finding finding(Cycle cycle, Location place) {
    List<String> symbols = cycle.symbols();
    List<String> others = symbols.subList(1, symbols.size());
    String way =
        others.isEmpty()
            ? ""
            : ", by way of "
                + String.join(", ", others.subList(0, Math.min(others.size(), MAX_NAMED)))
                + (others.size() > MAX_NAMED
                    ? " and " + (others.size() - MAX_NAMED) + " more"
                    : "");
    String message =
        "Kconfig has a recursive dependency: the value of "
            + symbols.get(0)
            + " depends on itself"
            + way;
    return new Finding(KEY, place, symbols.get(0), message, cycle.notes(), List.of());
  }
}
