package org.kbuildlint.sonar.scanner;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.sonar.issues.IndexedFiles;
import org.kbuildlint.sonar.server.KbuildLanguage;
import org.sonar.api.batch.fs.InputFile;

/** A Makefile or a Kconfig file in the scanner's index, which no other language has claimed. */
record BuildFile(InputFile input, boolean isKconfig) {
  static List<BuildFile> allOf(Analysis analysis, IndexedFiles files) {
    Set<String> kconfigs =
        analysis.project().variants().stream()
            .flatMap(variant -> variant.model().files().stream())
            .collect(Collectors.toSet());
    Dialect dialect = analysis.project().dialect();
    List<BuildFile> found = new ArrayList<>();
    for (String path : analysis.tree().files()) {
      String inTree = analysis.subtree().inTree(path);
      boolean isKconfig = kconfigs.contains(inTree) || dialect.isKconfig(inTree);
      if (!path.endsWith(".c")
          && (isKconfig
              || analysis.graph().scripts().containsKey(inTree)
              || dialect.isFolderMakefile(inTree))) {
        files
            .find(path)
            .filter(file -> file.language() == null || file.language().equals(KbuildLanguage.KEY))
            .ifPresent(file -> found.add(new BuildFile(file, isKconfig)));
      }
    }
    return found;
  }
}
