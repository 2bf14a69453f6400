package org.kbuildlint.sonar.server;

import java.util.List;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.rules.RuleInfo;
import org.sonar.api.server.profile.BuiltInQualityProfilesDefinition;

/**
 * The built-in quality profiles: the default one, one for gating merges, and one with every rule.
 */
public final class KbuildProfile implements BuiltInQualityProfilesDefinition {
  public KbuildProfile() {}

  @Override
  public void define(Context context) {
    RuleCatalog catalog = RuleCatalog.load();
    profile(context, "Kbuild way", catalog.defaultKeys()).setDefault(true).done();
    profile(context, "Kbuild strict", catalog.keys()).done();
    NewBuiltInQualityProfile gate = profile(context, "Kbuild gate", catalog.gateKeys(false));
    catalog.all().stream()
        .filter(rule -> rule.gate() == RuleInfo.InGate.WITH_BOARDS)
        .forEach(
            rule ->
                gate.activateRule(KbuildRules.REPOSITORY, rule.key())
                    .overrideParam(KbuildRules.ONLY_WITH_BOARDS, "true"));
    gate.done();
  }

  private static NewBuiltInQualityProfile profile(
      Context context, String name, List<String> rules) {
    NewBuiltInQualityProfile profile =
        context.createBuiltInQualityProfile(name, KbuildLanguage.KEY);
    rules.forEach(key -> profile.activateRule(KbuildRules.REPOSITORY, key));
    return profile;
  }
}
