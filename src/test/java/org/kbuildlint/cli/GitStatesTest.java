package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.rules.Edit;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.Commands.Outcome;
import org.kbuildlint.source.MemoryTree;

/** {@code check --since} in repositories with submodules, merges, filters, or no commit yet. */
class GitStatesTest {
  private static final String DROP_PUMP = "sed -i /pump.o/d drivers/Makefile\n";

  @TempDir Path scratch;
  private Path folder;

  @BeforeEach
  void writeTree() throws IOException {
    folder = MemoryTree.of(Edit.TREE).writeTo(Files.createDirectory(scratch.resolve("tree")));
    script("git init -q -b main .");
  }

  private void script(String script) {
    Commands.script(folder, script);
  }

  private Run check(String revision) {
    return Run.on(folder, "check", "--since", revision);
  }

  private void assertPasses(String revision) {
    Run run = check(revision);
    assertThat(run.status()).as(run.toString()).isZero();
  }

  private void assertOnlyFault(String revision, String path) {
    Run run = check(revision);
    assertThat(run.out())
        .as(run.err())
        .startsWith(path + ": ")
        .hasLineCount(2)
        .contains("\n1 finding: ");
  }

  @Test
  void beforeTheFirstCommitAllIsNew() throws IOException {
    assertOnlyFault("HEAD", "net/lost.c");
    script("git add -A; git rm -qf net/lost.c");
    assertPasses("HEAD");
    assertThat(Run.on(folder, "check", "--since", "HEAD", "drivers").status()).isZero();
    assertThat(check("main").status()).isEqualTo(2);
  }

  private void makeNetASubmodule() {
    script(
        """
        mv net ../upstream
        (cd ../upstream; git init -q -b main .; commit)
        git -c protocol.file.allow=always submodule -q add ../upstream net
        commit
        """);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git mv net lan; commit",
        "git mv net lan; (cd lan; echo >README; commit); commit",
        "git mv net lan; commit; mv ../tree ../origin; git -c protocol.file.allow=always clone -q --recurse-submodules ../origin ../tree",
        "git rm -q net; mkdir lan; cp ../upstream/* lan; commit"
      })
  void aMovedSubmoduleKeepsItsOldFaultsAndHidesNoNewOne(String move) {
    makeNetASubmodule();
    script("sed -i s,net/,lan/, Makefile; " + move);
    assertPasses("HEAD~");
    script("echo 'obj-y +=' >lan/Makefile");
    assertOnlyFault("HEAD~", "lan/wire.c");
  }

  @Test
  void aSubmoduleThatHasBecomeAPlainFolderIsReadFromWhatGitKeeps() {
    makeNetASubmodule();
    script("git rm -q net; mkdir net; cp ../upstream/* net; commit");
    assertPasses("HEAD~");
  }

  @Test
  void aMovedSubmoduleWithoutItsOldCommitIsRefused() {
    makeNetASubmodule();
    script(
        """
        git mv net lan; rm -rf lan/.git .git/modules
        (cd lan; git init -q .; echo >README; commit); commit
        """);
    Run run = check("HEAD~");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("the submodule lan lacks commit");
  }

  private void makeBranchesWithFaults() {
    script(
        """
        commit
        for name in one two; do git checkout -qb $name main; echo "int $name;" >drivers/$name.c; commit; done
        git checkout -qb topic main; echo >README; commit
        """);
  }

  @ParameterizedTest
  @ValueSource(strings = {"one", "one two"})
  void aMergeAddsOnlyWhatAllItsParentsLack(String branches) {
    makeBranchesWithFaults();
    script("git merge -q --no-commit " + branches);
    assertPasses("HEAD");
    script(DROP_PUMP);
    assertOnlyFault("HEAD", "drivers/pump.c");
  }

  @Test
  void aNamedBranchIsComparedAsIfTheMergeWereCommitted() {
    makeBranchesWithFaults();
    script("git merge -q --no-commit one");
    assertPasses("one");
    assertOnlyFault("topic", "drivers/one.c");
  }

  @Test
  void theHookOfAMergeWithoutConflictsKnowsTheOtherParent() throws IOException {
    makeBranchesWithFaults();
    Path hook = Files.createDirectories(folder.resolve(".git/hooks")).resolve("pre-merge-commit");
    Files.writeString(
        hook, "#!/bin/sh\nexec '" + String.join("' '", Run.PROGRAM) + "' check --since HEAD\n");
    assertThat(
            Commands.script(
                folder, "chmod +x .git/hooks/pre-merge-commit; git merge --no-edit one"))
        .contains("which is being merged");
  }

  /** The filter leaves a mark when it is run on a checkout. */
  private void storeMakefilesScrambled() {
    script(
        """
        git config filter.scramble.clean 'tr a-z n-za-m'
        git config filter.scramble.smudge 'touch ../ran; tr a-z n-za-m'
        printf 'Makefile filter=scramble\\n*.bin filter=scramble\\n' >.gitattributes
        echo one >firmware.bin
        commit
        """);
  }

  @Test
  void filteredFilesThatAreUnchangedOrNeverReadAreNoObstacle() {
    storeMakefilesScrambled();
    script("echo two >firmware.bin; echo >drivers/extra.c");
    assertOnlyFault("HEAD", "drivers/extra.c");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "commit",
        "rm .gitattributes; git add --renormalize drivers net lamps Makefile; commit"
      })
  void aChangedFileUnderAFilterIsComparedOnlyIfTheFilterMayRun(String then) {
    storeMakefilesScrambled();
    script("git checkout -qb topic\n" + DROP_PUMP + then);
    Run refused = check("main");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err())
        .contains("Makefile is stored through the git filter 'scramble'")
        .hasLineCount(1);
    assertThat(scratch.resolve("ran")).doesNotExist();

    Outcome allowed =
        Run.asProcess(
            folder, Map.of("KBUILDLINT_RUN_GIT_FILTERS", "true"), "check", "--since", "main");
    assertThat(allowed.status()).as(allowed.output()).isEqualTo(1);
    assertThat(allowed.output())
        .startsWith("drivers/pump.c: ")
        .containsOnlyOnce("[orphaned-source]");
  }

  @Test
  void aWaiverCountsWhileItsCommitIsBeingMerged() {
    script(
        """
        commit; git tag base; git checkout -qb topic
        sed -i 's/obj-y += pump.o/targets += pump.o/' drivers/Makefile; commit
        """);
    assertThat(check("base").out()).contains("[dropped-unit]");
    script(
        """
        git commit -q --amend -m 'Kbuildlint-Ignore: dropped-unit drivers/pump.c'
        git checkout -q main; echo >README; commit; git merge -q --no-commit --no-ff topic
        """);
    assertPasses("base");
    script("commit");
    assertPasses("base");
  }
}
