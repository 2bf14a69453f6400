package org.kbuildlint.sonar;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.sonar.api.ce.measure.Component;
import org.sonar.api.ce.measure.Measure;
import org.sonar.api.ce.measure.MeasureComputer;
import org.sonar.api.measures.Metric;

/**
 * Adds up the files' measures for each folder, on the server. The project's own come from the
 * sensor, because in a pull request the server sees only the changed files.
 */
public final class FolderTotals implements MeasureComputer {
  public FolderTotals() {}

  @Override
  public MeasureComputerDefinition define(MeasureComputerDefinitionContext context) {
    Stream<String> keys =
        Stream.concat(KbuildMetrics.SUMS.stream(), Stream.of(KbuildMetrics.DENSITY))
            .map(Metric::key);
    return context.newDefinitionBuilder().setOutputMetrics(keys.toArray(String[]::new)).build();
  }

  @Override
  public void compute(MeasureComputerContext context) {
    if (context.getComponent().getType() != Component.Type.DIRECTORY) {
      return;
    }
    Map<Metric<Integer>, Integer> sums = new HashMap<>();
    for (Metric<Integer> metric : KbuildMetrics.SUMS) {
      for (Measure child : context.getChildrenMeasures(metric.key())) {
        sums.merge(metric, child.getIntValue(), Integer::sum);
      }
    }
    if (!sums.isEmpty()) {
      KbuildMetrics.SUMS.forEach(
          metric -> context.addMeasure(metric.key(), sums.getOrDefault(metric, 0).intValue()));
      KbuildMetrics.density(metric -> sums.getOrDefault(metric, 0))
          .ifPresent(density -> context.addMeasure(KbuildMetrics.DENSITY.key(), density));
    }
  }
}
