package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.Location;

/** The x86 build of a kernel, asked which lines {@code gcc -E} keeps under its own flags. */
final class RealPreprocessor {
  private static final Pattern MARKER = Pattern.compile("# (\\d++) \"([^\"]++)\".*");

  private final Path tree;
  private final Path folder;
  private final RealBuild build;

  /** The generated headers are made once. They hold offsets and tables, which no test reads. */
  RealPreprocessor(String name, Path folder) throws IOException {
    this.tree = Trees.pathOf(name).toRealPath();
    this.folder = folder;
    build = new RealBuild(name, "x86", folder);
    build.configure("defconfig");
    Commands.Outcome prepared = make(List.of("prepare"));
    assertThat(prepared.status()).as(prepared.output()).isZero();
  }

  RealBuild build() {
    return build;
  }

  private Commands.Outcome make(List<String> arguments) {
    List<String> command =
        new ArrayList<>(
            List.of(
                "make",
                "-s",
                "-k",
                "-j2",
                "--no-print-directory",
                "-f",
                tree + "/Makefile",
                "ARCH=x86",
                "CONFIG_OBJTOOL=",
                "CONFIG_DEBUG_INFO_BTF="));
    command.addAll(arguments);
    return Commands.attempt(folder, Map.of(), command);
  }

  /** The lines, of these C files and of all that they include, that come out with any text. */
  Set<Location> keptIn(Collection<String> sources) throws IOException {
    List<String> outputs = sources.stream().map(path -> path.replaceFirst("\\.c$", ".i")).toList();
    List<String> arguments =
        new ArrayList<>(List.of("-o", "prepare", "KCPPFLAGS=-fdirectives-only"));
    arguments.addAll(outputs);
    writeTimeConstants();
    make(arguments);
    Set<Location> kept = new HashSet<>();
    for (String output : outputs) {
      if (Files.exists(folder.resolve(output))) {
        read(folder.resolve(output), kept);
        Files.delete(folder.resolve(output));
      }
    }
    return kept;
  }

  /** This generated header stops the compiler if it was made for another rate of the timer. */
  private void writeTimeConstants() throws IOException {
    String script = "echo \"$1\" | bc -q \"$2\" > include/generated/timeconst.h";
    String rate = build.config().values().get("HZ");
    Commands.attempt(
        folder,
        Map.of(),
        List.of("sh", "-c", script, "sh", rate, tree + "/kernel/time/timeconst.bc"));
  }

  private void read(Path output, Set<Location> kept) throws IOException {
    String file = "";
    int line = 0;
    for (String text : Files.readAllLines(output, StandardCharsets.ISO_8859_1)) {
      Matcher marker = MARKER.matcher(text.startsWith("# ") ? text : "");
      if (marker.matches()) {
        file = tree.relativize(folder.resolve(marker.group(2)).normalize()).toString();
        line = Integer.parseInt(marker.group(1));
      } else {
        if (!text.isBlank()) {
          kept.add(Location.ofLine(file, line));
        }
        line++;
      }
    }
  }
}
