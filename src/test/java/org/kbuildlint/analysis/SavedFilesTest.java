package org.kbuildlint.analysis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.MemoryTree;

/** Files as editors, checkouts and earlier builds leave them give the clean tree's result. */
class SavedFilesTest {
  private static final String TREE =
      Fixture.KCONFIG
          + """
      config OLD
      \tbool "café"
      \tdepends on \\
      \t\tBROKEN
      \thelp
      \t  config NOT_A_SYMBOL
      --- Makefile
      obj-y += main.o \\
      \tsub/
      obj-$(CONFIG_OLD) += old.o
      --- sub/Makefile
      obj-y += x.o
      --- main.c
      #include "part.c"
      #ifdef CONFIG_OLD
      int old;
      #endif
      --- part.c old.c sub/x.c lost.c
      """;
  private static final List<String> CLEAN =
      List.of("unselectable-gate Makefile:3 CONFIG_OLD", "orphaned-source lost.c");

  @TempDir Path folder;

  private static Arguments saved(String name, Function<String, byte[]> save) {
    return Arguments.of(name, save);
  }

  static Stream<Arguments> ways() {
    return Stream.of(
        saved("CRLF", text -> text.replace("\n", "\r\n").getBytes(UTF_8)),
        saved("CR", text -> text.replace("\n", "\r").getBytes(UTF_8)),
        saved("byte-order mark", text -> ("\uFEFF" + text).getBytes(UTF_8)),
        saved("Latin-1", text -> text.getBytes(ISO_8859_1)),
        saved("UTF-16", text -> text.getBytes(StandardCharsets.UTF_16)),
        saved("no final newline", text -> text.stripTrailing().getBytes(UTF_8)),
        saved("spaces for tabs", text -> text.replace("\t", "    ").getBytes(UTF_8)));
  }

  private List<String> faults() {
    return Fixture.of(new DiskTree(folder)).faults();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("ways")
  void encodings(String name, Function<String, byte[]> save) throws IOException {
    MemoryTree tree = MemoryTree.of(TREE);
    tree.writeTo(folder);
    for (var file : tree.contents().entrySet()) {
      Files.write(folder.resolve(file.getKey()), save.apply(file.getValue()));
    }
    assertThat(faults()).isEqualTo(CLEAN);
    assertThat(Fixture.of(new DiskTree(folder)).findings("dead-block"))
        .extracting(finding -> finding.location().toString())
        .containsExactly("main.c:2");
  }

  @Test
  void treeInAFolderWithBlanks() throws IOException {
    folder = MemoryTree.of(TREE).writeTo(folder.resolve("my tree $(x)"));
    assertThat(faults()).isEqualTo(CLEAN);
  }

  @Test
  void linksThatLoopDangleOrLeave() throws IOException {
    MemoryTree.of(TREE).writeTo(folder);
    Commands.run(
        folder,
        "sh",
        "-c",
        "mv sub real && ln -s real sub && ln -s . self && ln -s loop loop && ln -s nowhere gone.c && ln -s /etc out");
    assertThat(faults()).isEqualTo(CLEAN);
  }

  @Test
  void makefileThatIsALinkOutOfTheTree() throws IOException {
    MemoryTree.of(TREE).writeTo(folder);
    Commands.run(folder, "ln", "-sf", "/etc/passwd", "sub/Makefile");
    assertThat(faults())
        .startsWith(CLEAN.toArray(String[]::new))
        .endsWith("incomplete sub/Makefile")
        .hasSize(3);
  }

  @Test
  void treeBuiltInPlace() throws IOException {
    MemoryTree.of(
            TREE
                + "--- main.o .main.o.cmd main.mod.c table.c .table.c.cmd include/generated/x.c .tmp_image.S .config\n")
        .writeTo(folder);
    assertThat(faults()).isEqualTo(CLEAN);
  }

  @Test
  void nameThatDiffersInCase() {
    assertThat(
            Fixture.withKconfig("--- Makefile\nobj-y += xt_mark.o\n--- xt_MARK.c")
                .findings("missing-source"))
        .singleElement()
        .extracting(Finding::message)
        .asString()
        .contains("xt_MARK.c", "letter case");
  }
}
