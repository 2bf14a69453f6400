package org.kbuildlint.preprocessor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Which files hold each of millions of names. It keeps only the hash code of a name, so it may give
 * a file that holds another name with the same code.
 */
public final class FilesByName {
  private final List<String> files;

  /** Sorted. Each has a hash code in its upper half, and a file's place from 1 in the lower. */
  private final long[] entries;

  /** The function gives the hash codes of the file at each place in the list. */
  public FilesByName(List<String> files, IntFunction<int[]> hashCodes) {
    this.files = files;
    List<int[]> byFile = IntStream.range(0, files.size()).mapToObj(hashCodes).toList();
    entries = new long[byFile.stream().mapToInt(hashes -> hashes.length).sum()];
    int count = 0;
    for (int file = 0; file < byFile.size(); file++) {
      for (int hash : byFile.get(file)) {
        entries[count++] = entry(hash, file + 1);
      }
    }
    Arrays.sort(entries);
  }

  private static long entry(int hash, int file) {
    return (long) hash << Integer.SIZE | file;
  }

  /** Each once, in the order of the list. */
  public List<String> holding(String name) {
    List<String> found = new ArrayList<>();
    int hash = name.hashCode();
    for (int at = -Arrays.binarySearch(entries, entry(hash, 0)) - 1;
        at < entries.length && entries[at] >> Integer.SIZE == hash;
        at++) {
      if (found.isEmpty() || entries[at] != entries[at - 1]) {
        found.add(files.get((int) entries[at] - 1));
      }
    }
    return found;
  }
}
