package org.kbuildlint.source;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.SortedMap;
import java.util.TreeMap;

/** The tree below a folder on disk. */
public final class DiskTree extends SourceTree {
  private final Path root;

  public DiskTree(Path root) {
    this.root = root.toAbsolutePath().normalize();
  }

  @Override
  protected SortedMap<String, Kind> list(String folder) throws IOException {
    SortedMap<String, Kind> entries = new TreeMap<>();
    try (DirectoryStream<Path> children = Files.newDirectoryStream(root.resolve(folder))) {
      for (Path child : children) {
        BasicFileAttributes attributes =
            Files.readAttributes(child, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        // Pipes and devices are left out: reading one could block for ever.
        if (!attributes.isOther()) {
          entries.put(child.getFileName().toString(), kindOf(attributes));
        }
      }
    }
    return entries;
  }

  private static Kind kindOf(BasicFileAttributes attributes) {
    if (attributes.isSymbolicLink()) {
      return Kind.LINK;
    }
    return attributes.isDirectory() ? Kind.FOLDER : Kind.FILE;
  }

  @Override
  protected byte[] read(String file) throws IOException {
    try {
      return Files.readAllBytes(root.resolve(file));
    } catch (IOException e) {
      throw new IOException("the file cannot be read", e);
    }
  }

  @Override
  protected String linkTarget(String link) throws IOException {
    return Files.readSymbolicLink(root.resolve(link)).toString();
  }
}
