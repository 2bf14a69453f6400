package org.kbuildlint.sonar.server;

import java.util.HashMap;
import java.util.List;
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
        Stream.of(
                KbuildMetrics.SUMS,
                List.of(KbuildMetrics.NEW_SILENCED),
                List.of(KbuildMetrics.DENSITY),
                List.of(KbuildMetrics.SHIPPED),
                KbuildMetrics.OTHER_KINDS.stream().flatMap(kind -> kind.both().stream()).toList())
            .flatMap(List::stream)
            .map(Metric::key);
    return context.newDefinitionBuilder().setOutputMetrics(keys.toArray(String[]::new)).build();
  }

  @Override
  public void compute(MeasureComputerContext context) {
    if (context.getComponent().getType() != Component.Type.DIRECTORY) {
      return;
    }
    Map<Metric<Integer>, Integer> sums = addUp(context, KbuildMetrics.SUMS);
    KbuildMetrics.density(metric -> sums.getOrDefault(metric, 0))
        .ifPresent(density -> context.addMeasure(KbuildMetrics.DENSITY.key(), density));
    addUp(context, List.of(KbuildMetrics.NEW_SILENCED));
    addUp(context, List.of(KbuildMetrics.SHIPPED));
    KbuildMetrics.OTHER_KINDS.forEach(kind -> addUp(context, kind.both()));
  }

  /** A folder gets all of the metrics, or none if no file in it has any. */
  private static Map<Metric<Integer>, Integer> addUp(
      MeasureComputerContext context, List<Metric<Integer>> metrics) {
    Map<Metric<Integer>, Integer> sums = new HashMap<>();
    for (Metric<Integer> metric : metrics) {
      for (Measure child : context.getChildrenMeasures(metric.key())) {
        sums.merge(metric, child.getIntValue(), Integer::sum);
      }
    }
    if (!sums.isEmpty()) {
      metrics.forEach(
          metric -> context.addMeasure(metric.key(), sums.getOrDefault(metric, 0).intValue()));
    }
    return sums;
  }
}
