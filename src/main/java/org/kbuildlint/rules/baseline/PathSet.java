package org.kbuildlint.rules.baseline;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.kbuildlint.source.SourceTree;

/**
 * The files that a tree had, at four bytes each. It tells a renamed file from a look-alike that was
 * there all along. Should two hashes collide, a rename is missed.
 */
final class PathSet {
  private final int[] hashes;

  private PathSet(int[] hashes) {
    Arrays.sort(hashes);
    this.hashes = hashes;
  }

  static PathSet of(SourceTree tree) {
    return new PathSet(tree.files().stream().mapToInt(PathSet::hash).toArray());
  }

  /** FNV-1a, which collides far less on similar names than {@link String#hashCode}. */
  private static int hash(String path) {
    int hash = 0x811C9DC5;
    for (int i = 0; i < path.length(); i++) {
      hash = (hash ^ path.charAt(i)) * 0x01000193;
    }
    return hash;
  }

  boolean contains(String path) {
    return Arrays.binarySearch(hashes, hash(path)) >= 0;
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(hashes.length);
    for (int hash : hashes) {
      out.writeInt(hash);
    }
  }

  static PathSet read(DataInput in) throws IOException {
    IntStream.Builder hashes = IntStream.builder();
    for (int left = in.readInt(); left > 0; left--) {
      hashes.add(in.readInt());
    }
    return new PathSet(hashes.build().toArray());
  }
}
