package org.kbuildlint.sonar.server;

import java.util.List;
import org.kbuildlint.rules.RuleCatalog;
import org.sonar.api.server.profile.BuiltInQualityProfilesDefinition;

/** The built-in quality profiles: the default one, and one with every rule. */
public final class KbuildProfile implements BuiltInQualityProfilesDefinition {
  public KbuildProfile() {}

  @Override
  public void define(Context context) {
    RuleCatalog catalog = RuleCatalog.load();
    profile(context, "Kbuild way", catalog.defaultKeys()).setDefault(true).done();
    profile(context, "Kbuild strict", catalog.keys()).done();
  }

  private static NewBuiltInQualityProfile profile(
      Context context, String name, List<String> rules) {
    NewBuiltInQualityProfile profile =
        context.createBuiltInQualityProfile(name, KbuildLanguage.KEY);
    rules.forEach(key -> profile.activateRule(KbuildRules.REPOSITORY, key));
    return profile;
  }
}
