package org.kbuildlint.source;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Collectors;

/** A tree in which some files have another text. */
public final class OverlayTree extends SourceTree {
  private final SourceTree base;
  private final Map<String, String> texts;

  /**
   * Each text is for a file that the tree has. A path may start with {@code ../}, for one above it.
   */
  public OverlayTree(SourceTree base, Map<String, String> texts) {
    this.base = base;
    this.texts = texts;
  }

  @Override
  protected SortedMap<String, Kind> list(String folder) {
    return base.entries(folder);
  }

  @Override
  protected byte[] read(String file) throws IOException {
    return texts.containsKey(file)
        ? texts.get(file).getBytes(StandardCharsets.UTF_8)
        : base.read(file);
  }

  @Override
  protected String linkTarget(String link) throws IOException {
    return base.linkTarget(link);
  }

  @Override
  protected SourceTree holderOf(String file) {
    return texts.containsKey(file) ? this : base.holderOf(file);
  }

  @Override
  public Optional<Parent> parent() {
    return base.parent()
        .map(
            above ->
                new Parent(
                    new OverlayTree(
                        above.tree(),
                        texts.entrySet().stream()
                            .collect(
                                Collectors.toMap(
                                    file -> TreePaths.join(above.name(), file.getKey()),
                                    Map.Entry::getValue))),
                    above.name()));
  }

  @Override
  public boolean omits(String path) {
    return base.omits(path);
  }

  @Override
  public boolean isIgnored(String path) {
    return base.isIgnored(path);
  }
}
