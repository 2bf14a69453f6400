package org.kbuildlint.sonar.server;

import org.sonar.api.web.page.Context;
import org.sonar.api.web.page.Page;
import org.sonar.api.web.page.PageDefinition;

/** The project page. Its code is in {@code static/}. */
public final class KbuildPage implements PageDefinition {
  public KbuildPage() {}

  @Override
  public void define(Context context) {
    context.addPage(
        Page.builder("kbuildlint/overview")
            .setName("Kbuild")
            .setScope(Page.Scope.COMPONENT)
            .setComponentQualifiers(Page.Qualifier.PROJECT)
            .build());
  }
}
