package org.kbuildlint.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.Strings;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.source.DiskTree;

/**
 * The folder of {@code config --out}. It often lies in the checkout, where the change under test
 * may have put links and files of its own.
 */
final class ConfigFolder {
  private static final String SUFFIX = ".config";

  private final Path folder;

  /**
   * Throws {@link UsageException} if a link in the project's checkout is on the way to the folder.
   */
  ConfigFolder(Path folder, Path project) {
    this.folder = folder;
    try {
      requireNoLinkIn(topOfCheckout(project));
    } catch (IOException e) {
      throw new UsageException(folder + " cannot be written");
    }
  }

  private static Path topOfCheckout(Path project) throws IOException {
    Path top = project.toRealPath();
    int depth = StringUtils.split(new DiskTree(top).wayFromTop().orElse(""), '/').length;
    return top.resolve("../".repeat(depth)).normalize();
  }

  private void requireNoLinkIn(Path checkout) throws IOException {
    Path way = folder.toAbsolutePath();
    Path reached = way.getRoot();
    for (Path name : way) {
      Path next = reached.resolve(name).normalize();
      if (Files.isSymbolicLink(next) && reached.startsWith(checkout)) {
        throw new UsageException(
            "--out: "
                + checkout.relativize(next)
                + " is a link in the checkout, and is not followed; name the folder itself");
      }
      reached = Files.exists(next) ? next.toRealPath() : next;
    }
  }

  /** Removes the numbered files of an earlier run. A link is removed, and its target left alone. */
  void clear() {
    if (!Files.isDirectory(folder)) {
      return;
    }
    for (Path file : numberedFiles()) {
      try {
        Files.delete(file);
      } catch (IOException e) {
        throw new UsageException(file + " is in the way, and cannot be removed");
      }
    }
  }

  private List<Path> numberedFiles() {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> isNumbered(file.getFileName().toString())).sorted().toList();
    } catch (IOException e) {
      throw new UsageException(folder + " cannot be read");
    }
  }

  private static boolean isNumbered(String name) {
    return name.endsWith(SUFFIX)
        && !name.startsWith("0")
        && StringUtils.isNumeric(Strings.CS.removeEnd(name, SUFFIX));
  }

  /** Writes a new file after {@link #clear}, and returns its path. */
  Path write(int number, String text) {
    Path file = folder.resolve(number + SUFFIX);
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      return Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
    } catch (IOException e) {
      throw new UsageException(file + " cannot be written");
    }
  }
}
