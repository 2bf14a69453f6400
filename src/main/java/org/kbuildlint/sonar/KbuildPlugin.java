package org.kbuildlint.sonar;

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
        KbuildPage.class,
        HeadStart.class,
        KbuildSensor.class);
    context.addExtensions(KbuildProperties.all());
  }
}
