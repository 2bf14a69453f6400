package org.kbuildlint.sonar.server;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.StreamSupport;
import org.sonar.api.ce.measure.Component;
import org.sonar.api.ce.measure.Measure;
import org.sonar.api.ce.measure.MeasureComputer;
import org.sonar.api.measures.Metric;
import org.sonar.api.rule.RuleKey;

/**
 * Works out the gate's metric on the server, which alone knows the issues that people have accepted
 * or marked as false positives.
 */
public final class NewFindings implements MeasureComputer {
  private static final String OPEN = "";
  private static final Set<String> ACCEPTED = Set.of("WONTFIX", "FALSE-POSITIVE");

  public NewFindings() {}

  @Override
  public MeasureComputerDefinition define(MeasureComputerDefinitionContext context) {
    return context
        .newDefinitionBuilder()
        .setInputMetrics(KbuildMetrics.GATE_DATA.key())
        .setOutputMetrics(KbuildMetrics.NEW_FINDINGS.key(), KbuildMetrics.NEW_ACCEPTED.key())
        .build();
  }

  /**
   * The project has its own count, because in a pull request the server sees only changed files.
   */
  @Override
  public void compute(MeasureComputerContext context) {
    Optional<GateData> data =
        Optional.ofNullable(context.getMeasure(KbuildMetrics.GATE_DATA.key()))
            .map(measure -> GateData.fromJson(measure.getStringValue()));
    if (data.isPresent()) {
      int accepted =
          context.getComponent().getType() == Component.Type.FILE
              ? acceptedIn(context, data.get())
              : sumBelow(context, KbuildMetrics.NEW_ACCEPTED);
      save(context, data.get().newFindings() - accepted, accepted);
    } else if (context.getComponent().getType() == Component.Type.DIRECTORY
        && context.getChildrenMeasures(KbuildMetrics.NEW_FINDINGS.key()).iterator().hasNext()) {
      save(
          context,
          sumBelow(context, KbuildMetrics.NEW_FINDINGS),
          sumBelow(context, KbuildMetrics.NEW_ACCEPTED));
    }
  }

  @SuppressWarnings("deprecation") // The successor of resolution() is newer than SonarQube 9.9.
  private static int acceptedIn(MeasureComputerContext context, GateData data) {
    int sum = 0;
    for (Map.Entry<String, GateData.IssueCounts> counts : data.issues().entrySet()) {
      RuleKey rule = RuleKey.of(KbuildRules.REPOSITORY, counts.getKey());
      List<String> resolutions =
          context.getIssues().stream()
              .filter(issue -> issue.ruleKey().equals(rule))
              .map(issue -> Objects.requireNonNullElse(issue.resolution(), OPEN))
              .toList();
      sum +=
          counts
              .getValue()
              .certainlyAccepted(
                  (int) resolutions.stream().filter(ACCEPTED::contains).count(),
                  (int) resolutions.stream().filter(OPEN::equals).count());
    }
    return sum;
  }

  private static int sumBelow(MeasureComputerContext context, Metric<Integer> metric) {
    return StreamSupport.stream(context.getChildrenMeasures(metric.key()).spliterator(), false)
        .mapToInt(Measure::getIntValue)
        .sum();
  }

  private static void save(MeasureComputerContext context, int open, int accepted) {
    context.addMeasure(KbuildMetrics.NEW_FINDINGS.key(), open);
    context.addMeasure(KbuildMetrics.NEW_ACCEPTED.key(), accepted);
  }
}
