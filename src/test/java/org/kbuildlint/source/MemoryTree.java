package org.kbuildlint.source;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.io.FileUtils;

/** A tree for tests, written in the test itself. */
public final class MemoryTree extends SourceTree {
  private final Map<String, String> contents;

  public MemoryTree(Map<String, String> contents) {
    this.contents = new TreeMap<>(contents);
  }

  /**
   * Reads a text in which a line {@code --- a.c b.c} starts one or more files, which all get the
   * lines below it.
   */
  public static MemoryTree of(String text) {
    Map<String, String> contents = new TreeMap<>();
    for (String section : text.split("(?m)^--- ")) {
      String[] headAndBody = section.split("\n", 2);
      if (!section.isBlank()) {
        for (String path : headAndBody[0].trim().split(" +")) {
          contents.put(path, headAndBody.length > 1 ? headAndBody[1] : "");
        }
      }
    }
    return new MemoryTree(contents);
  }

  public Map<String, String> contents() {
    return Collections.unmodifiableMap(contents);
  }

  public Path writeTo(Path root) throws IOException {
    for (var file : contents.entrySet()) {
      Path path = root.resolve(file.getKey());
      Files.createDirectories(path.getParent());
      Files.writeString(path, file.getValue());
    }
    return root;
  }

  /** Makes a folder hold this tree, and nothing else but its repository. */
  public Path replace(Path root) throws IOException {
    for (File old : root.toFile().listFiles((folder, name) -> !name.equals(".git"))) {
      FileUtils.forceDelete(old);
    }
    return writeTo(root);
  }

  @Override
  protected SortedMap<String, Kind> list(String folder) {
    String prefix = folder.isEmpty() ? "" : folder + "/";
    SortedMap<String, Kind> entries = new TreeMap<>();
    for (String path : contents.keySet()) {
      if (path.startsWith(prefix)) {
        String[] names = path.substring(prefix.length()).split("/");
        entries.put(names[0], names.length == 1 ? Kind.FILE : Kind.FOLDER);
      }
    }
    return entries;
  }

  @Override
  protected byte[] read(String file) {
    return contents.get(file).getBytes(StandardCharsets.UTF_8);
  }

  @Override
  protected String linkTarget(String link) throws IOException {
    throw new IOException("a tree in memory has no links");
  }
}
