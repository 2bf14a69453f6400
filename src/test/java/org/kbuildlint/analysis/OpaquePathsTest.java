package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.MemoryTree;

/** What we cannot see is not absent. */
class OpaquePathsTest {
  private static final String TREE =
      Fixture.KCONFIG
          + "--- Kbuild\nobj-y += a.o part/ other/b.o\n--- a.c other/b.c part/c.c\n--- part/Makefile\nobj-y += c.o\n";

  @TempDir Path folder;

  private List<String> faults() {
    return Fixture.of(new DiskTree(folder)).faults();
  }

  @Test
  void aSparseCheckoutOmitsFiles() throws IOException {
    Commands.commit(MemoryTree.of(TREE).writeTo(folder));
    Commands.run(folder, "git", "sparse-checkout", "set", "nothing");

    assertThat(faults()).containsExactly("incomplete Kbuild:1", "incomplete Kbuild:1");
  }

  @Test
  void aFileThatASparseCheckoutHoldsCanStillBeMissing() throws IOException {
    Commands.commit(MemoryTree.of(TREE).writeTo(folder));
    Commands.run(folder, "git", "sparse-checkout", "set", "other");
    Files.delete(folder.resolve("other/b.c"));

    assertThat(faults())
        .containsExactly("missing-source Kbuild:1 other/b.o", "incomplete Kbuild:1");
  }

  @Test
  void anOmittedArchitectureMayOpenAnyGate() throws IOException {
    Commands.commit(
        MemoryTree.of(
                Fixture.KCONFIG
                    + "--- Kbuild\nobj-$(CONFIG_OAK) += a.o\n--- a.c\n--- arch/oak/Kconfig\nconfig OAK\n  def_bool y\n")
            .writeTo(folder));
    Commands.run(folder, "git", "sparse-checkout", "set", "nothing");

    assertThat(faults()).containsExactly("incomplete arch");
  }

  @Test
  void aSubmoduleNeedNotBeCheckedOut() {
    assertThat(
            Fixture.withKconfig(
                    """
        --- .gitmodules
        [submodule "radio"]
          path = radio
        --- Kbuild
        obj-y += radio/ gone/
        obj-y += radio/deep/a.o
        """)
                .faults())
        .containsExactly(
            "missing-source Kbuild:1 gone/", "incomplete Kbuild:1", "incomplete Kbuild:2");
  }

  @Test
  void aLinkMayLeaveTheTree() throws IOException {
    MemoryTree.of(
            Fixture.KCONFIG
                + "--- Kbuild\nobj-y += far.o\nobj-y += dangling.o\nifneq ($(wildcard ext/flag),)\nobj-y += a.o\nendif\n--- a.c\n")
        .writeTo(folder);
    Files.createSymbolicLink(folder.resolve("far.c"), Path.of("../elsewhere/far.c"));
    Files.createSymbolicLink(folder.resolve("ext"), Path.of("../elsewhere"));
    Files.createSymbolicLink(folder.resolve("dangling.c"), Path.of("gone.c"));

    assertThat(faults())
        .containsExactly("missing-source Kbuild:2 dangling.o", "incomplete Kbuild:1");
  }

  @Test
  void anObjectIsPrebuiltUnlessABuildLeftIt() throws IOException {
    MemoryTree.of(
            Fixture.KCONFIG
                + "--- Kbuild\nobj-y += blob.o\nobj-y += ignored.o\nobj-y += made.o\n--- blob.o ignored.o made.o .made.o.cmd\n--- .gitignore\nignored.o\n")
        .writeTo(folder);
    Commands.commit(folder);

    assertThat(faults())
        .containsExactly("missing-source Kbuild:2 ignored.o", "missing-source Kbuild:3 made.o");
  }
}
