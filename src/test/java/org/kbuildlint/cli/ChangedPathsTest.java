package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.rules.Edit;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

/** {@code check --since REF PATH…} shows what the changes to those paths have caused. */
class ChangedPathsTest {
  @TempDir Path repository;
  private Path tree;

  /** The tree lies in a folder of its repository. */
  @BeforeEach
  void commitTree() throws IOException {
    tree = MemoryTree.of(Edit.TREE).writeTo(Files.createDirectory(repository.resolve("fw")));
    Commands.script(
        repository,
        "echo >README; echo >NEWS; git init -q -b main .; commit; git checkout -qb topic");
  }

  private List<String> faultsFor(Path folder, String... paths) {
    Run run =
        Run.on(
            folder,
            Stream.concat(
                    Stream.of("check", "--since", "main", "--format", "json"), Stream.of(paths))
                .toArray(String[]::new));
    assertThat(run.status()).as(run.err()).isLessThan(2);
    List<String> faults =
        run.json().getAsJsonObject().getAsJsonArray("findings").asList().stream()
            .map(finding -> finding.getAsJsonObject().get("path").getAsString())
            .toList();
    assertThat(run.status()).isEqualTo(faults.isEmpty() ? 0 : 1);
    return faults;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sed -i /pump.o/d drivers/Makefile",
        "git rm -q drivers/pump.c",
        "git rm -q net/Makefile",
        "git rm -qr net",
        "git mv net/Makefile net/notes.txt",
        "git mv net/Makefile ../Makefile.net",
        "sed -i s/FAN/VENT/ drivers/Kconfig",
        "sed -i /pump.o/d drivers/Makefile; git rm -q ../README; echo x >../NEWS; ln -s nowhere link",
        "sed -i /pump.o/d drivers/Makefile; echo >\"$(printf 'a\\tb.txt')\"",
        "git checkout -q main; echo >later.txt; commit; git checkout -q topic; git rm -q net/Makefile"
      })
  void allThatGitListsGivesAllThatIsNew(String change) {
    Commands.script(tree, change + "; commit");
    List<String> all = faultsFor(tree);
    assertThat(all).isNotEmpty();
    String[] listed =
        Commands.script(tree, "git diff --name-only main").lines().toArray(String[]::new);
    assertThat(faultsFor(tree, listed)).isEqualTo(all);

    Commands.script(tree, "echo 'int untracked;' >drivers/untracked.c");
    assertThat(faultsFor(tree, listed)).isEqualTo(all);
  }

  @Test
  void eachPathGetsWhatItsOwnChangeCaused() {
    Commands.script(
        tree, "sed -i /pump.o/d drivers/Makefile; echo 'obj-y +=' >net/Makefile; echo >>Kconfig");
    assertThat(faultsFor(tree, "drivers/Makefile")).containsExactly("drivers/pump.c");
    assertThat(faultsFor(tree, "net/Makefile")).containsExactly("net/wire.c");
    assertThat(faultsFor(tree, "Kconfig", "lamps")).isEmpty();
  }

  @Test
  void aFaultThatEitherOfTwoChangesCausesIsShownForBoth() {
    Commands.script(
        tree,
        "echo 'obj-y += pump.o' >>net/Makefile; touch net/pump.c; commit; git branch -f main");
    Commands.script(tree, "sed -i /pump.o/d net/Makefile; sed -i /net/d Makefile");
    assertThat(faultsFor(tree, "net/Makefile")).contains("net/pump.c").doesNotContain("net/wire.c");
    assertThat(faultsFor(tree, "Makefile")).contains("net/pump.c", "net/wire.c");
  }

  @Test
  void aChangeAboveAFolderCountsInIt() {
    Commands.script(tree, "sed -i /source/d Kconfig; echo >>Makefile");
    assertThat(faultsFor(tree.resolve("drivers"), "fw/Kconfig")).contains("Makefile");
    assertThat(faultsFor(tree.resolve("drivers"), "fw/Makefile")).isEmpty();
  }

  @Test
  void aPathThatNoSideHasIsStillRefused() {
    Run run = Run.on(tree, "check", "--since", "main", "drivers/Makefil");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("drivers/Makefil is no file or folder");
  }

  @Test
  void aPartialCloneNeedNotHaveARenamedDocument(@TempDir Path clone) {
    Commands.script(
        repository,
        """
        git checkout -q main; seq 100 >NEWS; commit
        git checkout -qB topic; git mv NEWS CHANGES; echo 101 >>CHANGES; echo >fw/drivers/new.c; commit
        git config uploadpack.allowFilter true
        git clone -q --filter=blob:none "file://$PWD" \
        """
            + clone);

    assertThat(faultsFor(clone.resolve("fw"), "drivers")).containsExactly("drivers/new.c");
  }
}
