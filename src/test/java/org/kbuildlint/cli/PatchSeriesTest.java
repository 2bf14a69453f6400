package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

/** {@code config --patch} with what git writes for a series, and the folder of {@code --out}. */
class PatchSeriesTest {
  private static final String ADD_BLOCK =
      "printf '#ifdef CONFIG_B\\nint dim = 1;\\n#endif\\nint level;\\n' >>a.c; commit\n";

  @TempDir Path scratch;
  private Path tree;

  @BeforeEach
  void commitTree() throws IOException {
    String files = Fixture.KCONFIG + "--- Kbuild\nobj-y += a.o\n--- a.c\nint one;\nint two;\n";
    tree = MemoryTree.of(files).writeTo(Files.createDirectories(scratch.resolve("repository/fw")));
    Commands.script(tree, "git init -q -b main ..; commit; git checkout -qb topic");
  }

  private Run configure(String patch, Path out) throws IOException {
    Path file = Files.writeString(scratch.resolve("series"), patch);
    return Run.on(tree, "config", "--patch", file.toString(), "--out", out.toString());
  }

  private String linesCompiledFor(String patch) throws IOException {
    Run run = configure(patch, scratch.resolve("out"));
    assertThat(run.status()).as(run.err()).isZero();
    return run.err().lines().findFirst().orElseThrow().replaceFirst(".* compiles ", "");
  }

  /** The series must give what the one diff from its start to its end gives. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sed -i 's/int level/long level/' a.c; commit",
        "sed -i '1i int above;' a.c; commit; sed -i /level/d a.c; commit",
        "sed -i /dim/d a.c; commit; sed -i '/ifdef/a int dim = 1;' a.c; commit",
        "sed -i /level/d a.c; commit; echo 'int level;' >>a.c; commit",
        "echo 'int gone;' >gone.c; commit; git rm -q gone.c; commit"
      })
  void aSeriesCountsAsItsSumInAnyOrder(String later) throws IOException {
    Commands.script(tree, ADD_BLOCK + later);
    String expected = linesCompiledFor(Commands.script(tree, "git diff main"));
    assertThat(scratch.resolve("out/1.config")).content().contains("CONFIG_B=y");
    for (String command :
        List.of(
            "format-patch --stdout main",
            "format-patch --stdout --attach -D main",
            "log -p main..",
            "log -p --reverse --oneline main..",
            "log -p -U0 --no-prefix main..")) {
      assertThat(linesCompiledFor(Commands.script(tree, "git " + command)))
          .as(command)
          .isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"format-patch --stdout main", "log -p main.."})
  void linesFollowTheirFileThroughRenames(String command) throws IOException {
    Commands.script(
        tree,
        ADD_BLOCK
            + """
            git mv a.c 'b b.c'; commit
            git mv 'b b.c' c.c; sed -i 's/int level/long level/' c.c; echo 'obj-y += c.o' >>Kbuild; commit
            echo 'int again;' >a.c; commit
            """);
    String patch = Commands.script(tree, "git " + command);
    assertThat(patch).contains("rename to fw/c.c");
    assertThat(linesCompiledFor(patch)).isEqualTo("a.c:1 c.c:3-4 c.c:5-6");
  }

  @Test
  void anEarlierPatchThatIsNotAppliedIsRefused() throws IOException {
    Commands.script(tree, ADD_BLOCK + "printf 'int a;\\nint b;\\n' >>a.c; commit");
    Run run =
        configure(
            Commands.script(tree, "git format-patch --stdout main; sed -i /dim/d a.c"),
            scratch.resolve("out"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("apply the patch first");
  }

  @Test
  void encodedMailIsDecoded() throws IOException {
    Commands.script(tree, ADD_BLOCK + "sed -i 's/int level/long level/' a.c; commit");
    String header = "From sender Mon Sep 17 00:00:00 2001\nSubject: x\nContent-Transfer-Encoding: ";
    String first =
        Commands.script(tree, "git diff main HEAD~")
            .replace("=", "=3D")
            .replace("int dim", "int=\n=20dim");
    byte[] second = Commands.script(tree, "git diff HEAD~").getBytes(StandardCharsets.UTF_8);
    String mbox =
        (header + "quoted-printable\n\nFrom now on it dims.\n" + first + "\n")
            + (header + "base64\n\n" + Base64.getMimeEncoder().encodeToString(second) + "\n");
    assertThat(linesCompiledFor(mbox))
        .isEqualTo(linesCompiledFor(Commands.script(tree, "git diff main")));
  }

  @Test
  void aCombinedDiffIsRefused() throws IOException {
    String patch =
        Commands.script(
            tree,
            ADD_BLOCK
                + "git checkout -q main; echo 'int x;' >>a.c; commit; git merge topic >/dev/null || git diff");
    assertThat(configure(patch, scratch.resolve("out")).err())
        .contains("the combined diff of a merge");
  }

  private Run configureInto(String out, String preparation) throws IOException {
    String patch =
        Commands.script(
            tree,
            ADD_BLOCK
                + "mkdir ../../other; echo precious >../../other/1.config\n"
                + preparation
                + "; git diff main a.c");
    Run run = configure(patch, tree.resolve(out));
    assertThat(scratch.resolve("other/1.config")).hasContent("precious");
    return run;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ln -s ../../../other/1.config",
        "ln -s ../../../other/new",
        "ln ../../other/1.config"
      })
  void aLinkInPlaceOfAFileIsReplaced(String link) throws IOException {
    assertThat(configureInto("configs", "mkdir configs; " + link + " configs/1.config").status())
        .isZero();
    assertThat(tree.resolve("configs/1.config")).content().contains("CONFIG_B=y");
    assertThat(scratch.resolve("other/new")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "configs, ln -s ../../other configs",
    "up/other, ln -s ../.. up",
    "../configs, ln -s ../other ../configs"
  })
  void aLinkToAFolderIsRefused(String out, String link) throws IOException {
    Run run = configureInto(out, link);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("is a link in the checkout").hasLineCount(1);
  }

  @Test
  void aLinkOutsideTheCheckoutIsTheUsersOwn() throws IOException {
    assertThat(configureInto("../../mine", "mkdir ../../real; ln -s real ../../mine").status())
        .isZero();
    assertThat(scratch.resolve("real/1.config")).exists();
  }

  @Test
  void onlyTheNumberedFilesOfEarlierRunsAreRemoved() throws IOException {
    configureInto(
        "configs", "mkdir configs; touch configs/2.config configs/17.config configs/32-bit.config");
    assertThat(tree.resolve("configs").toFile().list())
        .containsExactlyInAnyOrder("1.config", "32-bit.config");
    configure("", tree.resolve("configs"));
    assertThat(tree.resolve("configs").toFile().list()).containsExactly("32-bit.config");
  }
}
