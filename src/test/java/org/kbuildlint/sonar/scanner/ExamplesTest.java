package org.kbuildlint.sonar.scanner;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sonar.api.utils.WildcardPattern;

/** The example settings and CI jobs, as far as they can be judged without a server. */
class ExamplesTest {
  private static final Path EXAMPLES = Path.of("docs/examples");

  @Test
  void settingsIndexEveryFileThatCanHaveAnIssue() throws IOException {
    Properties settings = new Properties();
    try (Reader text = Files.newBufferedReader(EXAMPLES.resolve("sonar-project.properties"))) {
      settings.load(text);
    }
    List<String> paths =
        new ArrayList<>(
            List.of(
                "include/linux/fan.h",
                "drivers/table.inc",
                "drivers/boot.lds.S",
                "tools/list.cc",
                "drivers/fan.rs",
                "arch/arm/boot/dts/shed.dts",
                "scripts/rules.make",
                "drivers/sources.txt",
                "drivers/options.kconfig",
                "boards/shed_defconfig",
                "boards/debug.cfg",
                "sonar-project.properties"));
    try (Stream<Path> tables = Files.list(Path.of("its/ruling"))) {
      for (Path table : tables.toList()) {
        Files.readAllLines(table).stream()
            .filter(row -> !row.startsWith("#"))
            .forEach(row -> paths.add(row.split("\t")[1].split(":")[0]));
      }
    }
    WildcardPattern[] excluded =
        WildcardPattern.create(settings.getProperty("sonar.exclusions").split(","));
    assertThat(settings).doesNotContainKey("sonar.inclusions");
    assertThat(paths)
        .anyMatch(path -> path.endsWith("/Kconfig"))
        .noneMatch(path -> WildcardPattern.match(excluded, path));
  }

  @ParameterizedTest
  @ValueSource(strings = {"github-actions.yml", "github-actions-pull-requests.yml"})
  void workflowScansOnAScheduleAndGivesTheTokenToSingleSteps(String example) throws IOException {
    List<String> lines = Files.readAllLines(EXAMPLES.resolve(example));
    assertThat(lines).contains("  schedule:");
    assertThat(lines)
        .filteredOn(line -> line.contains("secrets."))
        .isNotEmpty()
        .allMatch(line -> line.startsWith(" ".repeat(10)));
  }
}
