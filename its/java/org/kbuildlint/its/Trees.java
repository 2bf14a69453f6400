package org.kbuildlint.its;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.DiskTree;

/** The real trees that {@code its/fetch-trees} unpacks. */
final class Trees {
  /** Whether to run every case, which takes hours, instead of the few that CI has time for. */
  static final boolean SWEEP = Boolean.getBoolean("sweep");

  private static final Path FOLDER =
      Path.of(System.getenv().getOrDefault("KBUILDLINT_TREES", ".cache/trees")).toAbsolutePath();
  private static final Map<String, Fixture> ANALYSED = new HashMap<>();

  private Trees() {}

  static Path pathOf(String name) {
    if (!Files.exists(FOLDER.resolve(name + ".version"))) {
      Commands.run(Path.of("."), "its/fetch-trees");
    }
    return FOLDER.resolve(name);
  }

  static String versionOf(String name) throws IOException {
    return Files.readString(pathOf(name).resolveSibling(name + ".version")).strip();
  }

  static Fixture analysed(String name) {
    return ANALYSED.computeIfAbsent(name, absent -> Fixture.of(new DiskTree(pathOf(name))));
  }
}
