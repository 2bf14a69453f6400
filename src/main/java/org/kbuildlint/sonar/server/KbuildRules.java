package org.kbuildlint.sonar.server;

import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.rules.RuleInfo;
import org.sonar.api.SonarRuntime;
import org.sonar.api.issue.impact.Severity;
import org.sonar.api.issue.impact.SoftwareQuality;
import org.sonar.api.rules.CleanCodeAttribute;
import org.sonar.api.rules.RuleType;
import org.sonar.api.server.rule.RuleParamType;
import org.sonar.api.server.rule.RulesDefinition;
import org.sonar.api.utils.Version;

/** The rule repository, from the files in {@code rules/}. */
public final class KbuildRules implements RulesDefinition {
  public static final String REPOSITORY = "kbuild";

  /** The parameter that turns a rule off for a project that names no boards. */
  public static final String ONLY_WITH_BOARDS = "onlyWithBoards";

  private final boolean hasImpacts;

  public KbuildRules(SonarRuntime runtime) {
    hasImpacts = runtime.getApiVersion().isGreaterThanOrEqual(Version.create(10, 1));
  }

  @Override
  public void define(Context context) {
    NewRepository repository =
        context.createRepository(REPOSITORY, KbuildLanguage.KEY).setName("kbuildlint");
    for (RuleInfo info : RuleCatalog.load().all()) {
      NewRule rule =
          repository
              .createRule(info.key())
              .setName(info.title())
              .setHtmlDescription(info.html())
              .setType(RuleType.valueOf(info.type()))
              .setSeverity(info.severity())
              .setTags(info.tags().toArray(String[]::new));
      rule.setDebtRemediationFunction(
          rule.debtRemediationFunctions().constantPerIssue(info.remediation()));
      if (info.gate() == RuleInfo.InGate.WITH_BOARDS) {
        rule.createParam(ONLY_WITH_BOARDS)
            .setType(RuleParamType.BOOLEAN)
            .setDefaultValue("false")
            .setDescription("Run the rule only in projects that set sonar.kbuild.boards.");
      }
      if (hasImpacts) {
        Impacts.add(rule, info);
      }
    }
    repository.done();
  }

  /** A class apart, so that a server without these types never loads it. */
  private static final class Impacts {
    static void add(NewRule rule, RuleInfo info) {
      rule.setCleanCodeAttribute(CleanCodeAttribute.valueOf(info.attribute()));
      info.impacts()
          .forEach(
              (quality, severity) ->
                  rule.addDefaultImpact(
                      SoftwareQuality.valueOf(quality), Severity.valueOf(severity)));
    }
  }
}
