package org.kbuildlint.rules.checks;

import java.util.LinkedHashMap;
import java.util.Map;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.baseline.DroppedUnit;
import org.kbuildlint.rules.baseline.LostAnalysis;

/** Every rule, in the order of the documentation. */
public final class BuiltInChecks implements Check.Provider {
  /** The service loader calls it. */
  public BuiltInChecks() {}

  @Override
  public Map<String, Check> byKey() {
    Map<String, Check> checks = new LinkedHashMap<>();
    checks.put(OrphanedSource.KEY, new OrphanedSource());
    checks.put(MissingSource.KEY, new MissingSource());
    checks.put(NonFeatureGate.KEY, new NonFeatureGate());
    checks.put(UnselectableGate.KEY, new UnselectableGate());
    checks.put(NeverLinked.KEY, new NeverLinked());
    checks.put(OverwrittenList.KEY, new OverwrittenList());
    checks.put(RecursiveDependency.KEY, new RecursiveDependency());
    checks.put(DuplicateModule.KEY, new DuplicateModule());
    checks.put(LostAnalysis.KEY, new LostAnalysis());
    checks.put(DroppedUnit.KEY, new DroppedUnit());
    checks.put(StaleFlags.KEY, new StaleFlags());
    checks.put(BrokenBuildFile.KEY, new BrokenBuildFile());
    checks.put(UnreachableBuildFile.KEY, new UnreachableBuildFile());
    checks.put(DeadSymbol.KEY, new DeadSymbol());
    checks.put(UndefinedSymbol.KEY, new UndefinedSymbol());
    checks.put(UnmetDependency.KEY, new UnmetDependency());
    checks.put(DeadBlock.KEY, new DeadBlock());
    checks.put(UndefinedMacro.KEY, new UndefinedMacro());
    checks.put(IneffectiveSetting.KEY, new IneffectiveSetting());
    checks.put(OrphanedDeviceTree.KEY, new OrphanedDeviceTree());
    checks.put(OrphanedHeader.KEY, new OrphanedHeader());
    checks.put(UnusedSymbol.KEY, new UnusedSymbol());
    checks.put(IneffectiveSelect.KEY, new IneffectiveSelect());
    checks.put(SharedPart.KEY, new SharedPart());
    checks.put(OptionBuildsNothing.KEY, new OptionBuildsNothing());
    checks.put(UndefinedReference.KEY, new UndefinedReference());
    return checks;
  }
}
