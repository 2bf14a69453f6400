package org.kbuildlint.source;

import java.io.IOException;
import java.util.SortedMap;
import java.util.TreeMap;

/** A tree that has another one as a folder at its top. */
public final class MountedTree extends SourceTree {
  private final SourceTree base;
  private final String folder;
  private final SourceTree mounted;

  public MountedTree(SourceTree base, String folder, SourceTree mounted) {
    this.base = base;
    this.folder = folder;
    this.mounted = mounted;
  }

  private SourceTree ownerOf(String path) {
    return TreePaths.isWithin(path, folder) ? mounted : base;
  }

  private String inOwner(String path) {
    return TreePaths.isWithin(path, folder)
        ? path.substring(Math.min(path.length(), folder.length() + 1))
        : path;
  }

  @Override
  protected SortedMap<String, Kind> list(String path) {
    SortedMap<String, Kind> entries = new TreeMap<>(ownerOf(path).entries(inOwner(path)));
    if (path.isEmpty()) {
      entries.put(folder, Kind.FOLDER);
    }
    return entries;
  }

  @Override
  protected byte[] read(String file) throws IOException {
    return ownerOf(file).read(inOwner(file));
  }

  @Override
  protected String linkTarget(String link) throws IOException {
    return ownerOf(link).linkTarget(inOwner(link));
  }
}
