package org.kbuildlint.sonar;

import org.kbuildlint.sonar.scanner.HeadStart;
import org.kbuildlint.sonar.scanner.KbuildSensor;
import org.kbuildlint.sonar.server.FolderTotals;
import org.kbuildlint.sonar.server.KbuildLanguage;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.kbuildlint.sonar.server.KbuildPage;
import org.kbuildlint.sonar.server.KbuildProfile;
import org.kbuildlint.sonar.server.KbuildProperties;
import org.kbuildlint.sonar.server.KbuildRules;
import org.kbuildlint.sonar.server.NewFindings;
import org.sonar.api.Plugin;

/** The plugin's entry point. */
public final class KbuildPlugin implements Plugin {
  @Override
  public void define(Context context) {
    context.addExtensions(
        KbuildLanguage.class,
        KbuildRules.class,
        KbuildProfile.class,
        KbuildMetrics.class,
        FolderTotals.class,
        NewFindings.class,
        KbuildPage.class,
        HeadStart.class,
        KbuildSensor.class);
    context.addExtensions(KbuildProperties.all());
  }
}
