package org.kbuildlint.sonar.server;

import org.kbuildlint.rules.RuleCatalog;
import org.sonar.api.server.profile.BuiltInQualityProfilesDefinition;

/** The built-in quality profile. */
public final class KbuildProfile implements BuiltInQualityProfilesDefinition {
  public KbuildProfile() {}

  @Override
  public void define(Context context) {
    NewBuiltInQualityProfile profile =
        context.createBuiltInQualityProfile("Kbuild way", KbuildLanguage.KEY).setDefault(true);
    RuleCatalog.load()
        .defaultKeys()
        .forEach(key -> profile.activateRule(KbuildRules.REPOSITORY, key));
    profile.done();
  }
}
