package org.kbuildlint;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.Settings;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Linter;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.SourceTree;

/** Runs a check as a program outside the project would, through what release 1.0.0 offered. */
class EntryPointsTest {
  @Test
  void aProgramCanRunACheck(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("Kbuild"), "obj-m += used.o\n");
    Files.writeString(folder.resolve("used.c"), "");
    Files.writeString(folder.resolve("left.c"), "");
    SourceTree tree = new DiskTree(folder);
    List<String> phases = new ArrayList<>();
    Progress progress = phases::add;
    List<String> orphans = new ArrayList<>();

    Report report =
        DeepStack.call(
            () -> {
              Analysis analysis =
                  Analysis.of(tree, Optional.empty(), new Settings(Map.of(), Set.of()), progress);
              orphans.addAll(analysis.filesOf(FileClass.ORPHAN));
              return Linter.check(
                  analysis,
                  RuleCatalog.load().defaultKeys(),
                  ProjectSettings.parse(key -> Optional.empty()));
            });

    assertThat(orphans).containsExactly("left.c");
    assertThat(phases).isNotEmpty();
    Finding found = report.findings().get(0);
    Finding rebuilt =
        new Finding(
            found.rule(),
            found.location(),
            found.subject(),
            found.message(),
            found.related(),
            found.units());
    assertThat(rebuilt.rule()).isEqualTo("orphaned-source");
    assertThat(rebuilt.location()).isEqualTo(new Location("left.c", 0, 0, 0));
    assertThat(ProjectSettings.parse(key -> Optional.empty()).analysis()).isEqualTo(Settings.NONE);
  }
}
