package org.kbuildlint.rules.checks;

import java.util.ArrayList;
import java.util.List;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.syntax.KconfigParser;
import org.kbuildlint.kconfig.syntax.Statement.Kind;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;

/** A Kbuild Makefile or a Kconfig file that nothing reads. */
final class UnreachableBuildFile implements Check {
  static final String KEY = "unreachable-build-file";

  @Override
  public List<Finding> findings(Analysis analysis) {
    Dialect dialect = analysis.project().dialect();
    List<KconfigModel> models = analysis.project().variants().stream().map(Variant::model).toList();
    boolean knowsKconfig =
        dialect.isClosed() && models.stream().allMatch(KconfigModel::hasAllFiles);
    List<Finding> findings = new ArrayList<>();
    for (String path : analysis.tree().files()) {
      if (dialect.isFolderMakefile(path)
          && !analysis.graph().scripts().containsKey(path)
          && isKbuild(KbuildText.at(analysis.tree(), path))) {
        findings.add(finding(path, "no Makefile that is read enters its folder or includes it"));
      } else if (knowsKconfig
          && dialect.isKconfig(path)
          && !path.contains("/tests/")
          && models.stream().noneMatch(model -> model.files().contains(path))
          && KconfigParser.statementsOf(analysis.tree(), path).stream()
              .anyMatch(statement -> statement.kind == Kind.CONFIG)) {
        findings.add(finding(path, "no Kconfig file that is read sources it"));
      }
    }
    return findings.stream().filter(finding -> analysis.isSettled(finding.subject())).toList();
  }

  private static boolean isKbuild(KbuildText makefile) {
    return (makefile.hasLists() || makefile.lists().anyMatch(list -> list.stem().equals("dtb")))
        && !makefile.buildsModule();
  }

  private static Finding finding(String path, String cause) {
    return new Finding(
        KEY, Location.ofFile(path), path, path + " is never read: " + cause, List.of(), List.of());
  }
}
