package org.kbuildlint;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ImportDirectionTest {
  private static final Path SOURCES = Path.of("src/main/java/org/kbuildlint");
  private static final List<String> LAYERS =
      List.of(
          "source",
          "logic",
          "make",
          "kconfig",
          "kbuild",
          "preprocessor",
          "analysis",
          "rules",
          "sonar",
          "cli");
  private static final Set<String> UNRELATED = Set.of("kconfig>make", "cli>sonar");
  private static final Map<String, String> LIBRARY_OWNERS =
      Map.of(
          "org.sonar.", "sonar", "picocli.", "cli", "org.sat4j.", "logic", "org.logicng.", "logic");
  private static final Pattern OWN_PACKAGE = Pattern.compile("org\\.kbuildlint\\.([a-z]+)\\.");

  @Test
  void importsPointAtLowerLayersOnly() throws IOException {
    List<Path> sources;
    try (Stream<Path> files = Files.walk(SOURCES)) {
      sources = files.filter(Files::isRegularFile).toList();
    }
    assertThat(sources).isNotEmpty();
    for (Path source : sources) {
      String layer = SOURCES.relativize(source).getName(0).toString();
      String text = Files.readString(source);
      assertThat(LAYERS).contains(layer);
      assertThat(OWN_PACKAGE.matcher(text).results().map(match -> match.group(1)))
          .as("layers that %s uses", source)
          .allMatch(used -> LAYERS.indexOf(used) <= LAYERS.indexOf(layer))
          .noneMatch(used -> UNRELATED.contains(layer + ">" + used));
      LIBRARY_OWNERS.forEach(
          (library, owner) ->
              assertThat(layer.equals(owner) || !text.contains("import " + library))
                  .as("%s keeps clear of %s", source, library)
                  .isTrue());
    }
  }
}
