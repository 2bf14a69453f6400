package org.kbuildlint.source;

import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;

/**
 * A few hashes that stand for a text, so that it can be recognized after a rename and some edits:
 * the smallest hashes of its lines, which are a fair sample of them.
 */
public record TextSignature(List<Integer> hashes) {
  private static final int SIZE = 24;

  /** Spreads the hashes of similar lines, so that short ones are not always the smallest. */
  private static final int GOLDEN_RATIO = 0x9E3779B9;

  private static final SourceTree.Reader<TextSignature> READER =
      (content, length) -> of(Decoding.text(Arrays.copyOf(content, length)).lines().toList());

  /** That of an empty text, if the file cannot be read. */
  public static TextSignature of(SourceTree tree, String path) {
    return tree.digestIfReadable(READER, path).orElse(new TextSignature(List.of()));
  }

  public static TextSignature of(List<String> lines) {
    TreeSet<Integer> smallest = new TreeSet<>();
    for (String line : lines) {
      int hash = 0;
      for (int i = 0; i < line.length(); i++) {
        if (line.charAt(i) > ' ') {
          hash = Integer.rotateLeft(hash + line.charAt(i), 13) * GOLDEN_RATIO;
        }
      }
      if (hash != 0 && smallest.add(hash) && smallest.size() > SIZE) {
        smallest.pollLast();
      }
    }
    return new TextSignature(List.copyOf(smallest));
  }

  /** An estimate of the share of their lines that both texts have; 0 for two empty ones. */
  public double similarity(TextSignature other) {
    TreeSet<Integer> union = new TreeSet<>(hashes);
    union.addAll(other.hashes);
    long shared =
        union.stream()
            .limit(SIZE)
            .filter(hash -> hashes.contains(hash) && other.hashes.contains(hash))
            .count();
    return shared == 0 ? 0 : (double) shared / Math.min(SIZE, union.size());
  }
}
