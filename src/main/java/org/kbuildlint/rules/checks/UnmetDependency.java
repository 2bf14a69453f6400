package org.kbuildlint.rules.checks;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.solve.ConfigSpace;
import org.kbuildlint.kconfig.solve.ConfigSpace.Select;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.DeepStack;

/** A {@code select} that can force a symbol above what that symbol depends on. */
final class UnmetDependency implements Check {
  static final String KEY = "unmet-dependency";

  @Override
  public List<Finding> findings(Analysis analysis) {
    Feasibility feasibility = analysis.feasibility();
    Set<KconfigModel> seen = new HashSet<>();
    List<Variant> variants =
        feasibility.variants().stream().filter(variant -> seen.add(variant.model())).toList();
    List<List<Select>> overreaching =
        DeepStack.map(variants, variant -> overreachingIn(feasibility.spaceOf(variant)));
    Map<Select, Finding> findings = new LinkedHashMap<>();
    for (int i = 0; i < variants.size(); i++) {
      Variant variant = variants.get(i);
      for (Select select : overreaching.get(i)) {
        findings.computeIfAbsent(
            select, absent -> finding(select, feasibility.spaceOf(variant), variant));
      }
    }
    return List.copyOf(findings.values());
  }

  private static List<Select> overreachingIn(ConfigSpace space) {
    return space.overreachingSelects(
        select -> !select.location().path().startsWith(Project.KERNEL_LABEL));
  }

  private static Finding finding(Select select, ConfigSpace space, Variant variant) {
    ConfigSpace.Overreach overreach = space.overreach(select);
    String architecture = variant.premise().isTrue() ? variant.name() : "";
    String message =
        select.selector()
            + " selects "
            + select.selected()
            + ", whose dependencies can be unmet"
            + new Feasibility.Example(architecture, overreach.settings()).inBrackets();
    return new Finding(
        KEY,
        select.location(),
        select.selector() + " selects " + select.selected(),
        message,
        overreach.notes(),
        List.of());
  }
}
