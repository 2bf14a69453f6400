package org.kbuildlint.its;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * A real tree with some files changed or deleted, in memory. Delete files before anything lists it.
 */
final class EditedTree extends SourceTree {
  private final DiskTree original;
  private final Map<String, String> texts = new HashMap<>();
  private final Set<String> deleted = new HashSet<>();

  EditedTree(DiskTree original) {
    this.original = original;
  }

  private String current(String path) {
    return texts.getOrDefault(path, original.textOrEmpty(path));
  }

  void replace(String path, String old, String replacement) {
    assertThat(current(path)).containsOnlyOnce(old);
    texts.put(path, current(path).replace(old, replacement));
  }

  void append(String path, String text) {
    texts.put(path, current(path) + text);
  }

  void delete(String path) {
    deleted.add(path);
  }

  @Override
  protected SortedMap<String, Kind> list(String folder) {
    SortedMap<String, Kind> entries = new TreeMap<>(original.entries(folder));
    entries.keySet().removeIf(name -> deleted.contains(TreePaths.join(folder, name)));
    return entries;
  }

  @Override
  protected byte[] read(String file) throws IOException {
    return texts.containsKey(file) ? texts.get(file).getBytes(UTF_8) : original.bytes(file);
  }

  @Override
  protected String linkTarget(String link) throws IOException {
    return Files.readSymbolicLink(original.root().resolve(link)).toString();
  }
}
