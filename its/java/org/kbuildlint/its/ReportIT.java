package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.cli.Past;
import org.kbuildlint.cli.Run;
import org.kbuildlint.source.Commands;

/** The HTML report in a browser. */
class ReportIT {
  /** It is a folder and a file. */
  private static final String HOSTILE = "</script><img src=x onerror=alert(1)>";

  @Test
  void reportOfAHistory(@TempDir Path tree, @TempDir Path output) throws IOException {
    Past past = new Past(tree);
    past.edit(
        "obj-y += fan.o => obj-$(CONFIG_BROKEN) += fan.o & int fan => "
            + "int fan;".repeat(1_199)
            + "int fan & --- README => "
            + IntStream.range(0, 11)
                .mapToObj("--- old/%d.c;int old;"::formatted)
                .collect(Collectors.joining())
            + IntStream.range(0, 10)
                .mapToObj("--- vendor_%d/setup.c;int setup;"::formatted)
                .collect(Collectors.joining())
            + "--- README");
    Files.createDirectories(tree.resolve(HOSTILE).getParent());
    Files.writeString(tree.resolve(HOSTILE + ".c"), "int x;\n");
    past.git("add -A");
    past.git("commit -qm change");
    past.git("tag '<img/src=x>'");
    Run run = Run.on(tree, "history", "--tags", "*", "--format", "html");
    assertThat(run.status()).as(run.err()).isZero();
    Path report = Files.writeString(output.resolve("report.html"), run.out());
    Commands.run(Path.of("."), "node", "its/browser/report.mjs", report.toString(), HOSTILE);
  }
}
