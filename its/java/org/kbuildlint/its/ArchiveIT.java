package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.cli.Run;
import org.kbuildlint.source.Commands;

/** The jar and the archive of the command line, as they are released. */
class ArchiveIT {
  private static final Path JAR = Path.of("target/sonar-kbuildlint-plugin.jar");

  private static Set<String> classesIn(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .map(ZipEntry::getName)
          .filter(name -> name.endsWith(".class"))
          .collect(Collectors.toSet());
    }
  }

  /** Maven keeps each library in a folder that is named after its version. */
  @Test
  void theNoticeHasTheVersionOfEachLibraryInTheJarAndNoOther() throws IOException {
    Set<String> shipped = classesIn(JAR);
    List<String> versions = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      if (entry.endsWith(".jar") && !Collections.disjoint(shipped, classesIn(Path.of(entry)))) {
        versions.add(Path.of(entry).getParent().getFileName().toString());
      }
    }

    assertThat(
            Pattern.compile("\\d+\\.\\d+\\.\\d+")
                .matcher(Files.readString(Path.of("NOTICE")))
                .results()
                .map(found -> found.group()))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(versions);
  }

  @Test
  void theArchiveWorksOutsideTheCheckout(@TempDir Path folder) {
    String output =
        Commands.script(
            folder,
            "tar xf '%s'/kbuildlint-*-cli.tar.gz; cp -r '%s' tree; ls kbuildlint-*; kbuildlint-*/bin/kbuildlint files -C tree --class dead --format paths"
                .formatted(JAR.toAbsolutePath().getParent(), Run.SAMPLE.toAbsolutePath()));

    assertThat(output.lines())
        .contains("LICENSE", "NOTICE", "drivers/mister.c", "drivers/shutter.c");
  }
}
