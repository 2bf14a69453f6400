package org.kbuildlint.analysis.boards;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.source.ArchPaths;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Where trees keep their defconfigs and fragments. */
final class ConfigFiles {
  private static final List<String> FOLDERS =
      List.of(
          "arch/*/configs",
          "configs",
          "kernel/configs",
          "android/configs",
          "common/boards/configs");

  private static final Pattern NO_CONFIG =
      Pattern.compile(
          "(?i)(readme|makefile|kconfig).*|.*\\.(c|h|sh|py|pl|mk|md|rst|txt|dtsi?|orig|rej|old)");

  private ConfigFiles() {}

  /** Sorted. A link is left out: it serves as the file that it leads to. */
  static List<String> in(SourceTree tree) {
    Stream<String> inFolders =
        FOLDERS.stream()
            .flatMap(folders -> Globs.expand(tree, folders).stream())
            .flatMap(folder -> tree.filesWithin(folder).stream())
            .filter(path -> !NO_CONFIG.matcher(TreePaths.nameOf(path)).matches());
    Stream<String> ofBoards =
        tree.filesWithin("board").stream().filter(path -> path.endsWith(".config"));
    return Stream.of(inFolders, ofBoards, Globs.expand(tree, "arch/*/*defconfig").stream())
        .flatMap(paths -> paths)
        .filter(path -> tree.isFile(path) && tree.resolve(path).orElse("").equals(path))
        .sorted()
        .toList();
  }

  /** Whether {@code make} takes the file as a goal that starts a configuration. */
  static boolean isDefconfig(String path) {
    return path.endsWith("_defconfig") || TreePaths.nameOf(path).equals("defconfig");
  }

  /** The folder under {@code arch/} that holds a file. */
  static Optional<String> architectureOf(String path) {
    return Optional.of(ArchPaths.architectureOf(path)).filter(name -> !name.isEmpty());
  }
}
