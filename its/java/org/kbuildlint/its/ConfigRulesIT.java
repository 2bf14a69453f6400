package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.TreePaths;

/**
 * Puts the findings of {@code shared-part}, {@code ineffective-select} and {@code
 * option-builds-nothing} on Linux 6.12 to make and {@code conf}.
 */
class ConfigRulesIT {
  private static final String TREE = "linux-6.12";
  private static final Pattern SHARED =
      Pattern.compile("linux-6.12/(\\S+)/\\w+: (\\S+) is added to multiple modules");

  @TempDir Path folder;

  @Test
  void eachWarningOfASharedObjectIsAFinding() throws IOException {
    RealBuild build = new RealBuild(TREE, "x86", folder);
    build.configure("allmodconfig");
    String goal = Trees.SWEEP ? "all" : "drivers/net/ethernet/ti/";
    Set<String> warned =
        SHARED
            .matcher(build.dryRunOutput("W=1", goal))
            .results()
            .map(warning -> warning.group(1) + "/" + warning.group(2))
            .collect(Collectors.toSet());
    System.out.println("make warned of " + warned);
    assertThat(warned).isNotEmpty();
    assertThat(Trees.analysed(TREE).findings("shared-part"))
        .extracting(
            finding ->
                TreePaths.join(TreePaths.folderOf(finding.location().path()), finding.subject()))
        .containsAll(warned);
  }

  /** The settings turn the selecting symbol on, and pick another member of the choice. */
  @ParameterizedTest
  @CsvSource({
    "x86, X86_RDC321X select M486, 64BIT=n X86_EXTENDED_PLATFORM=y X86_RDC321X=y M686=y",
    "x86, USB_MUSB_POLARFIRE_SOC select USB_MUSB_DUAL_ROLE, COMPILE_TEST=y USB=y USB_GADGET=y NOP_USB_XCEIV=y USB_MUSB_HDRC=y USB_MUSB_HOST=y USB_MUSB_POLARFIRE_SOC=y",
    "powerpc, FB_MB862XX_LIME select FB_LITTLE_ENDIAN, FB=y FB_MB862XX=y FB_MB862XX_LIME=y FB_BIG_ENDIAN=y"
  })
  void confLeavesASelectedMemberOff(String architecture, String line, String settings)
      throws IOException {
    assertThat(Trees.analysed(TREE).findings("ineffective-select"))
        .extracting(Finding::subject)
        .contains(line);
    RealBuild build = configured(architecture, settings);
    assertThat(build.config().values())
        .containsEntry(line.split(" ")[0], "y")
        .doesNotContainEntry(line.split(" ")[2], "y");
  }

  @Test
  void underItsExampleAnOptionIsOnAndNothingOfItsFolderIsCompiled() throws IOException {
    List<Finding> findings = Trees.analysed(TREE).findings("option-builds-nothing");
    int count = Trees.SWEEP ? 8 : 1;
    assertThat(findings).hasSizeGreaterThan(count);
    for (int i = 0; i < count; i++) {
      Finding finding = findings.get(i * findings.size() / count);
      String[] example = StringUtils.substringBetween(finding.message(), "(", ")").split(", with ");
      RealBuild build = configured(example[0], example[1]);
      String listing = TreePaths.folderOf(finding.location().path());
      System.out.println("put to conf and make: " + finding);
      assertThat(build.config().values().get(finding.subject()))
          .as(finding.message())
          .isIn("y", "m");
      assertThat(build.sources())
          .as(finding.message())
          .contains("kernel/fork.c")
          .noneMatch(source -> TreePaths.folderOf(source).equals(listing));
    }
  }

  private RealBuild configured(String architecture, String settings) throws IOException {
    RealBuild build = new RealBuild(TREE, architecture, folder.resolve(architecture));
    build.configureWith(settings);
    return build;
  }
}
