package org.kbuildlint.rules;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.Feasibility;
import org.kbuildlint.kbuild.Project;
import org.kbuildlint.kbuild.Variant;
import org.kbuildlint.kconfig.ConfigSpace;
import org.kbuildlint.kconfig.ConfigSpace.Select;
import org.kbuildlint.kconfig.KconfigModel;

/** A {@code select} that can force a symbol above what that symbol depends on. */
final class UnmetDependency implements Check {
  static final String KEY = "unmet-dependency";

  @Override
  public List<Finding> findings(Analysis analysis) {
    Map<Select, Finding> findings = new LinkedHashMap<>();
    Set<KconfigModel> seen = new HashSet<>();
    for (Variant variant : analysis.feasibility().variants()) {
      ConfigSpace space = analysis.feasibility().spaceOf(variant);
      for (Select select : seen.add(variant.model()) ? space.selects() : List.<Select>of()) {
        if (!findings.containsKey(select)
            && !select.location().path().startsWith(Project.KERNEL_LABEL)) {
          space
              .overreach(select)
              .ifPresent(
                  found ->
                      findings.put(
                          select,
                          finding(
                              select, found, variant.premise().isTrue() ? variant.name() : "")));
        }
      }
    }
    return List.copyOf(findings.values());
  }

  private static Finding finding(
      Select select, ConfigSpace.Overreach overreach, String architecture) {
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
