package org.kbuildlint.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.BoardList;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.source.Decoding;
import org.kbuildlint.source.SourceTree;
import picocli.CommandLine.Option;

/** The {@code --board} option of the commands that have it. */
final class BoardOption {
  @Option(
      names = "--board",
      paramLabel = "BOARD",
      description =
          "A configuration that you ship: a defconfig or .config and its fragments, as PATH[+PATH...]. A glob names several. May be repeated.")
  private List<String> specs = List.of();

  boolean isGiven() {
    return !specs.isEmpty();
  }

  /** A file that the tree lacks is looked for from the current folder, and may lie anywhere. */
  BoardList list(TreeCommand command, Optional<String> architecture) {
    Map<String, String> outside = new HashMap<>();
    List<String> located =
        specs.stream()
            .map(
                spec ->
                    (isOnDisk(spec) ? Stream.of(spec) : Stream.of(spec.split("\\+", -1)))
                        .map(part -> locate(part, command, outside))
                        .collect(Collectors.joining("+")))
            .toList();
    return new BoardList(located, architecture, outside);
  }

  private static String locate(String part, TreeCommand command, Map<String, String> outside) {
    String path =
        command
            .inTree(part)
            .replaceFirst("^" + Pattern.quote(command.tree.root().normalize() + "/"), "");
    if (!command.tree.isFile(path) && isOnDisk(part)) {
      try (InputStream stream = Files.newInputStream(Path.of(part))) {
        outside.put(path, Decoding.text(stream.readNBytes(SourceTree.MAX_FILE_BYTES)));
      } catch (IOException e) {
        throw new UsageException("board " + part + " cannot be read");
      }
    }
    return path;
  }

  private static boolean isOnDisk(String name) {
    try {
      return Files.isRegularFile(Path.of(name));
    } catch (InvalidPathException notOnThisSystem) {
      return false;
    }
  }
}
