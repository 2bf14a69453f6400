package org.kbuildlint.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

class FindingGroupTest {
  private static final Note UNHOOKED =
      new Note(Location.ofLine("a/Makefile", 3), "b/ is commented out here");

  private static Finding orphan(String path, String cause) {
    List<Note> notes = List.of(new Note(Location.ofFile(path), "its own"), UNHOOKED);
    return new Finding(
        Check.ORPHANED_SOURCE, Location.ofFile(path), path, "", notes, List.of(path), cause);
  }

  @Test
  void manyFilesWithOneCauseAreShownOnce() {
    List<FindingGroup> groups =
        FindingGroup.of(
            List.of(
                orphan("a/b/c/x.c", "nothing enters a/b/"),
                orphan("a/b/one.c", "a typo"),
                orphan("a/b/two.c", "a typo"),
                orphan("a/b/y.c", "nothing enters a/b/"),
                orphan("a/b/z.c", "nothing enters a/b/")));
    assertThat(groups)
        .extracting(FindingGroup::paths)
        .containsExactly(
            List.of("a/b/c/x.c", "a/b/y.c", "a/b/z.c"), List.of("a/b/one.c"), List.of("a/b/two.c"));
    assertThat(groups.get(0).folder()).isEqualTo("a/b");
    assertThat(groups.get(0).message()).isEqualTo("3 files are never built: nothing enters a/b/");
    assertThat(groups.get(0).sharedNotes()).containsExactly(UNHOOKED);
  }
}
