package org.kbuildlint.rules.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.MemoryTree;

class BranchHistoryTest {
  private static final List<String> CORE =
      List.of(Check.ORPHANED_SOURCE, Check.MISSING_SOURCE, "unselectable-gate");
  private static final String OLD =
      Fixture.KCONFIG
          + "--- Makefile\nobj-y += absent.o\nobj-$(CONFIG_BROKEN) += old.o\n--- old.c\n--- lost.c\nint lost;\nint found;\n";

  private static Baseline faultsOf(String files, List<String> rules) {
    return Baseline.of(MemoryTree.of(files), rules, Fixture.of(files).report(rules).findings());
  }

  private static List<String> newIn(String files, Baseline baseline) {
    return baseline.lacks(MemoryTree.of(files), Fixture.of(files).report(CORE).findings()).stream()
        .map(Finding::subject)
        .toList();
  }

  @Test
  void movedLinesAndRenamedFilesAreNotNew() {
    assertThat(
            newIn(
                OLD.replace("obj-y += absent.o", "\n\nobj-y  :=  absent.o")
                    .replace("lost.c", "attic/mislaid.c"),
                faultsOf(OLD, CORE)))
        .isEmpty();
  }

  @Test
  void fixingOneFaultDoesNotHideAnother() {
    assertThat(
            newIn(
                OLD.replace("absent.o", "other.o")
                    .replace("lost.c\nint lost;\nint found;", "fresh.c\nint fresh;"),
                faultsOf(OLD, CORE)))
        .containsExactly("other.o", "fresh.c");
  }

  @Test
  void onlyANewVersionMovesTheBaseline() {
    String worse = OLD + "--- fresh.c\n";
    BranchHistory history =
        BranchHistory.start("1", faultsOf(OLD, CORE))
            .next("1", faultsOf(worse, CORE))
            .next("1", faultsOf(worse, CORE));
    assertThat(newIn(worse, history.baseline())).containsExactly("fresh.c");
    assertThat(newIn(worse, history.next("2", faultsOf(worse, CORE)).baseline())).isEmpty();
  }

  @Test
  void turningOnARuleMakesNothingNew() {
    BranchHistory history =
        BranchHistory.start("1", faultsOf(OLD, List.of(Check.MISSING_SOURCE)))
            .next("1", faultsOf(OLD, CORE));
    assertThat(newIn(OLD + "--- fresh.c\n", history.baseline())).containsExactly("fresh.c");
  }

  @Test
  void storedHistoryOpensAgainUnlessItIsDamaged() {
    byte[] stored = BranchHistory.start("1", faultsOf(OLD, CORE)).write();
    assertThat(newIn(OLD + "--- fresh.c\n", BranchHistory.read(stored).orElseThrow().baseline()))
        .containsExactly("fresh.c");
    assertThat(BranchHistory.read(Arrays.copyOf(stored, stored.length - 9))).isEmpty();
  }

  /** The file was written by the first release, from the tree {@code OLD}. It must never change. */
  @Test
  void historyOfFormatOneStillOpens() throws IOException {
    byte[] stored = Files.readAllBytes(Path.of("src/test/resources/history-v1.bin"));
    BranchHistory history = BranchHistory.read(stored).orElseThrow();
    assertThat(history.projectVersion()).isEqualTo("1");
    assertThat(
            newIn(OLD.replace("lost.c", "attic/mislaid.c") + "--- fresh.c\n", history.baseline()))
        .containsExactly("fresh.c");
  }
}
