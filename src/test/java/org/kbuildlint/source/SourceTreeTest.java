package org.kbuildlint.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Another thread may list the whole tree at any time, which must change no answer. */
class SourceTreeTest {
  @TempDir private Path folder;
  private List<SourceTree> freshAndListed = List.of();

  @BeforeEach
  void writeTree() throws IOException {
    Path root = folder.resolve("tree");
    MemoryTree.of("--- a/x.c a/.y.c a/b/z.c a/b.c a/.git/h.c a-b/w.c a0/v.c\n").writeTo(root);
    Files.createSymbolicLink(root.resolve("link"), Path.of("a"));
    Files.createSymbolicLink(root.resolve("a/l.c"), Path.of("x.c"));
    Files.createSymbolicLink(root.resolve("a/out"), Path.of("../.."));
    freshAndListed = List.of(new DiskTree(root), new DiskTree(root));
    freshAndListed.get(1).files();
  }

  @ParameterizedTest
  @CsvSource({
    "a, a/.y.c a/b.c a/b/z.c a/x.c",
    "a/b, a/b/z.c",
    "a/.git, ''",
    "a/x.c, ''",
    "a/out, ''",
    "link, ''",
    "link/b, ''",
    "none, ''",
    "'', a-b/w.c a/.y.c a/b.c a/b/z.c a/x.c a0/v.c"
  })
  void theFilesWithinLeaveOutLinksAndHiddenFolders(String top, String files) {
    for (SourceTree tree : freshAndListed) {
      assertThat(String.join(" ", tree.filesWithin(top))).isEqualTo(files);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "a//b/./z.c, a/b/z.c",
    "a/b/, a/b",
    "a/.git/h.c, a/.git/h.c",
    "link/l.c, a/x.c",
    "link/none, absent",
    "a/none/deep/x.c, absent",
    "a/x.c/below, absent",
    "a/out/none/x.c, opaque",
    "../none/x.c, opaque",
    "/none/x.c, opaque"
  })
  void aPathIsPresentAbsentOrOpaque(String path, String expected) {
    for (SourceTree tree : freshAndListed) {
      Presence presence = tree.presenceOf(path);
      String otherwise = presence instanceof Presence.Absent ? "absent" : "opaque";

      assertThat(presence instanceof Presence.Present present ? present.path() : otherwise)
          .isEqualTo(expected);
    }
  }
}
