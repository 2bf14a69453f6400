package org.kbuildlint.source.git;

import java.io.IOException;
import java.util.Collections;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** A revision with only some of the work tree's changes, which shows what those changes cause. */
public final class MixedTree extends SourceTree {
  private final RevisionTree base;
  private final DiskTree workTree;
  private final Predicate<String> isFromWorkTree;

  /** The predicate is also asked about files above the tree, whose paths start with {@code ../}. */
  public MixedTree(RevisionTree base, Predicate<String> isFromWorkTree) {
    this.base = base;
    this.workTree = base.workTree();
    this.isFromWorkTree = isFromWorkTree;
  }

  /** A folder that only one side has is there if any of its files is. */
  @Override
  protected SortedMap<String, Kind> list(String folder) {
    SortedMap<String, Kind> before = entriesIn(base, folder);
    SortedMap<String, Kind> now = entriesIn(workTree, folder);
    SortedSet<String> names = new TreeSet<>(before.keySet());
    names.addAll(now.keySet());
    SortedMap<String, Kind> entries = new TreeMap<>();
    for (String name : names) {
      String path = TreePaths.join(folder, name);
      Kind kind = (isFromWorkTree.test(path) ? now : before).get(name);
      boolean isFolderOfOneSide =
          (before.get(name) == Kind.FOLDER) != (now.get(name) == Kind.FOLDER);
      if (isFolderOfOneSide && !name.startsWith(".") && (kind == null || kind == Kind.FOLDER)) {
        kind = list(path).isEmpty() ? null : Kind.FOLDER;
      }
      if (kind != null) {
        entries.put(name, kind);
      }
    }
    return entries;
  }

  /** None where that side has a link in place of the folder. */
  private static SortedMap<String, Kind> entriesIn(SourceTree side, String folder) {
    return side.resolve(folder).equals(Optional.of(folder))
        ? side.entries(folder)
        : Collections.emptySortedMap();
  }

  @Override
  protected byte[] read(String file) throws IOException {
    return holderOf(file).bytes(file);
  }

  @Override
  protected String linkTarget(String link) throws IOException {
    return isFromWorkTree.test(link) ? workTree.linkTarget(link) : base.linkTarget(link);
  }

  @Override
  protected SourceTree holderOf(String file) {
    return isFromWorkTree.test(file) ? workTree : base.holderOf(file);
  }

  @Override
  public Optional<Parent> parent() {
    return base.parent()
        .map(
            above ->
                new Parent(
                    new MixedTree(
                        (RevisionTree) above.tree(),
                        path -> isFromWorkTree.test(TreePaths.relativeTo(above.name(), path))),
                    above.name()));
  }

  @Override
  public boolean omits(String path) {
    return workTree.omits(path);
  }

  @Override
  public boolean isIgnored(String path) {
    return workTree.isIgnored(path);
  }
}
