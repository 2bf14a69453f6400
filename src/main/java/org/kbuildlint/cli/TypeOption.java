package org.kbuildlint.cli;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.source.FileKind;
import picocli.CommandLine.Option;

/** The option {@code --type}, which chooses the files that a command is about. */
final class TypeOption {
  private static final String ALL = "all";

  @Option(
      names = "--type",
      paramLabel = "TYPE",
      split = ",",
      description = "The files to cover: source (default), header, device-tree, rust or all.")
  private List<String> keys = List.of();

  boolean isGiven() {
    return !keys.isEmpty();
  }

  Set<FileKind> kinds() {
    List<String> known =
        Stream.concat(FileKind.CLASSED.stream().map(FileKind::key), Stream.of(ALL)).toList();
    Set<FileKind> kinds = isGiven() ? EnumSet.noneOf(FileKind.class) : EnumSet.of(FileKind.SOURCE);
    for (String key : keys.stream().map(String::strip).toList()) {
      if (!known.contains(key)) {
        throw new UsageException(UsageErrors.noSuch("type", key, known));
      }
      FileKind.CLASSED.stream()
          .filter(kind -> key.equals(ALL) || key.equals(kind.key()))
          .forEach(kinds::add);
    }
    return kinds;
  }
}
