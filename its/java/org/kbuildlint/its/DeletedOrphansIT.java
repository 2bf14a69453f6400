package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.its.RealBuild.DryRun;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Commands;

/** Does what a user would: deletes every reported orphan. The tree's own make must not notice. */
class DeletedOrphansIT {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"linux-6.12", "linux-5.10"})
  void makeCompilesTheSameSources(String tree) throws IOException {
    List<Finding> orphans = Trees.analysed(tree).findings("orphaned-source");
    assertThat(orphans).isNotEmpty();
    Path copy = folder.resolve("tree");
    // Hard links take a second, but cannot reach another file system.
    Commands.run(
        folder,
        "sh",
        "-c",
        "cp -al \"$0\" tree 2>/dev/null || { rm -rf tree && cp -a \"$0\" tree; }",
        Trees.pathOf(tree).toRealPath().toString());
    RealBuild build = new RealBuild(copy, "x86", folder.resolve("build"));
    // A 64-bit build needs objtool, which a dry run does not make.
    build.configure("i386_defconfig");
    DryRun before = build.dryRun();
    assertThat(before.sources()).hasSizeGreaterThan(1000);

    for (Finding orphan : orphans) {
      Files.delete(copy.resolve(orphan.location().path()));
    }

    DryRun after = build.dryRun();
    assertThat(after.errors()).isEmpty();
    assertThat(after.lacking()).isEqualTo(before.lacking());
    assertThat(after.sources()).isEqualTo(before.sources());
  }
}
