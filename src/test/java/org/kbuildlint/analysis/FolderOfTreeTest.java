package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.git.RevisionTree;

/** A folder of a closed tree is analysed with that tree. */
class FolderOfTreeTest {
  @TempDir Path top;

  @BeforeEach
  void writeTree() throws IOException {
    MemoryTree.of(
            Fixture.KCONFIG
                + """
        config OLD
          bool "old"
          depends on BROKEN
        --- Kbuild
        obj-y += drv/ gone.o
        --- drv/Makefile
        obj-y += net/ net/shared.o
        --- drv/net/Makefile
        obj-$(CONFIG_OLD) += old.o ../helper.o
        --- drv/addon/Makefile
        obj-m += addon.o
        obj-$(CONFIG_OLD) += extra.o
        --- drv/helper.c drv/net/old.c drv/net/shared.c drv/net/left.c drv/addon/addon.c drv/addon/extra.c
        """)
        .writeTo(top);
  }

  @Test
  void givesTheWholeTreesFindingsForThatFolder() {
    Fixture net = Fixture.of(new DiskTree(top.resolve("drv/net")));

    assertThat(net.faults())
        .containsExactly("unselectable-gate Makefile:1 CONFIG_OLD", "orphaned-source left.c");
    assertThat(net.filesOf(FileClass.UNIT)).containsExactly("shared.c");
    Finding gate = net.findings("unselectable-gate").get(0);
    assertThat(gate.units()).containsExactly("../helper.c", "old.c");
    assertThat(gate.related().get(0).location().path()).isEqualTo("../../Kconfig");
    assertThat(net.conditions()).containsOnlyKeys("shared.c");
  }

  @Test
  void aModuleThatTheTreeDoesNotEnterStandsAlone() {
    assertThat(Fixture.of(new DiskTree(top.resolve("drv/addon"))).filesOf(FileClass.UNIT))
        .containsExactly("addon.c", "extra.c");
  }

  @Test
  void theClimbEndsAtTheTopOfAWorkTree() {
    Commands.commit(top.resolve("drv"));

    assertThat(Fixture.of(new DiskTree(top.resolve("drv/net"))).filesOf(FileClass.UNIT))
        .contains("old.c");
  }

  @Test
  void aScanLeavesItsProjectOnlyWithinGit() {
    Path net = top.resolve("drv/net");
    assertThat(Fixture.of(DiskTree.inProject(net, net)).filesOf(FileClass.DEAD)).isEmpty();

    Commands.commit(top);
    assertThat(Fixture.of(DiskTree.inProject(net, net)).filesOf(FileClass.DEAD))
        .containsExactly("old.c");
  }

  @Test
  void aRevisionClimbsToo() {
    Commands.commit(top);
    try (RevisionTree base =
        RevisionTree.atMergeBase(new DiskTree(top.resolve("drv/net")), "HEAD")) {
      assertThat(Fixture.of(base).filesOf(FileClass.DEAD)).containsExactly("old.c");
    }
  }
}
