package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.TreePaths;

/** Compiles the callers that {@code undefined-reference} finds on x86, under their examples. */
class UndefinedReferenceIT {
  private static final String TREE = "linux-6.12";

  @TempDir Path folder;

  @Test
  void theObjectNeedsTheNameAndNoDefinitionIsInReach() throws IOException {
    List<Finding> findings =
        Trees.analysed(TREE).findings("undefined-reference").stream()
            .filter(finding -> finding.message().contains("(x86, with "))
            .toList();
    assertThat(findings).hasSizeGreaterThan(10);
    RealBuild build = new RealBuild(TREE, "x86", folder);
    for (Finding finding : Trees.SWEEP ? findings : findings.subList(0, 2)) {
      String message = finding.message();
      build.configureWith(StringUtils.substringBetween(message, "(x86, with ", ")"));
      String name = message.split("[ ,]")[3];
      assertThat(symbolsOf(finding.location().path(), build))
          .as(message)
          .contains(" U " + name + "\n");

      String definer = finding.related().get(0).location().path();
      boolean isInReach =
          build
              .dryRunOutput(TreePaths.folderOf(definer) + "/")
              .lines()
              .filter(line -> line.contains(" -c -o ") && line.contains("/" + definer))
              .anyMatch(
                  line -> !message.contains("which is a module") || !line.contains(" -DMODULE "));
      // The file may be compiled with the definition behind an #if.
      assertThat(isInReach ? symbolsOf(definer, build) : "")
          .as(message)
          .doesNotContain(" T " + name + "\n");
    }
  }

  private String symbolsOf(String source, RealBuild build) throws IOException {
    String object = TreePaths.withoutSuffix(source) + ".o";
    build.filesReadFor(object);
    return Commands.run(folder, "nm", object);
  }
}
