package org.kbuildlint.rules;

import java.util.BitSet;
import java.util.List;
import org.apache.commons.io.FilenameUtils;
import org.kbuildlint.source.TreePaths;

/**
 * A pattern over paths, as in SonarQube's exclusions: {@code *} and {@code ?} stay within a name,
 * and {@code **} stands for any number of folders. A pattern for a folder covers all below it.
 */
public record Glob(List<String> names) {
  public static Glob of(String pattern) {
    String path = TreePaths.normalize(pattern.replace('\\', '/').replaceFirst("^/+", ""));
    return new Glob(List.of(path.split("/")));
  }

  /**
   * Whether it matches a path of the tree. It may start at the tree or at the project.
   *
   * @param root the way from the project to the tree
   */
  public boolean matches(String path, String root) {
    return matches(path) || matches(TreePaths.join(root, path));
  }

  public boolean matches(String path) {
    String[] actual = path.split("/");
    // Bit i is set if the pattern so far can stand for the first i names.
    BitSet reached = new BitSet();
    reached.set(0);
    for (String name : names) {
      BitSet next = new BitSet();
      for (int i = reached.nextSetBit(0); i >= 0; i = reached.nextSetBit(i + 1)) {
        if (name.equals("**")) {
          next.set(i, actual.length + 1);
        } else if (i < actual.length && FilenameUtils.wildcardMatch(actual[i], name)) {
          next.set(i + 1);
        }
      }
      reached = next;
    }
    return !reached.isEmpty();
  }
}
