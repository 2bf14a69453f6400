package org.kbuildlint.analysis.gates;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.SymbolAtom;

/** Follows a symbol that cannot be enabled to the one whose definition would have to change. */
public final class RootCauses {
  /** Kconfig's mark for what is off on purpose. It is never the thing to repair. */
  private static final String BROKEN = "BROKEN";

  private final Project project;
  private final Feasibility feasibility;
  private final Map<String, String> known = new HashMap<>();

  public RootCauses(Project project, Feasibility feasibility) {
    this.project = project;
    this.feasibility = feasibility;
  }

  /** The cause of every finding that a definition of this variable would fix. */
  public static String undefined(String variable) {
    return variable + " is no Kconfig symbol";
  }

  /** The cause of every finding that hangs on the same root as this symbol. */
  public String neverEnabled(String symbol) {
    String root = known.computeIfAbsent(symbol, this::rootOf);
    String variable = project.dialect().prefix() + root;
    return project.catalog().declares(root) ? variable + " cannot be enabled" : undefined(variable);
  }

  /** It stops where two things are in the way, since no one change further down would do. */
  private String rootOf(String symbol) {
    Set<String> seen = new LinkedHashSet<>();
    String root = symbol;
    while (seen.add(root)) {
      List<String> obstacles = obstaclesTo(root);
      if (obstacles.size() == 1 && !obstacles.get(0).equals(BROKEN)) {
        root = obstacles.get(0);
      }
    }
    return root;
  }

  private List<String> obstaclesTo(String symbol) {
    return project.variants().stream()
        .map(Variant::model)
        .filter(model -> model.declares(symbol))
        .limit(1)
        .flatMap(model -> model.prerequisitesOf(symbol).stream())
        .filter(
            needed ->
                feasibility.isImpossible(project.conditions().of(new SymbolAtom.Enabled(needed))))
        .toList();
  }
}
