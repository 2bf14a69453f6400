package org.kbuildlint.cli.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;

/**
 * The {@code primaryLocationLineHash} of a tree's lines. GitHub's upload of SARIF works it out too,
 * and warns of each result that has another value. It is a polynomial over the first characters
 * from the line's start on, blanks aside, and a count of the lines that have had that sum.
 */
final class GitHubLineHashes {
  private static final int CHARACTERS = 100;
  private static final int BASE = 37;
  private static final char END_OF_FILE = Character.MAX_VALUE;

  private final SourceTree tree;
  private final Map<String, List<String>> byFile = new HashMap<>();

  GitHubLineHashes(SourceTree tree) {
    this.tree = tree;
  }

  /** A whole file has that of its first line. Nothing if the file cannot be read. */
  Optional<String> of(Location place) {
    List<String> hashes = byFile.computeIfAbsent(place.path(), this::hashesOf);
    return hashes.stream().skip(Math.max(0, place.line() - 1)).findFirst();
  }

  private List<String> hashesOf(String path) {
    String text;
    try {
      text = new String(tree.bytes(path), UTF_8).replace("\r\n", "\n").replace('\r', '\n');
    } catch (IOException unreadable) {
      return List.of();
    }
    String dense = StringUtils.replaceChars(text, " \t", "") + END_OF_FILE;
    List<String> hashes = new ArrayList<>();
    Map<Long, Integer> counts = new HashMap<>();
    int start = 0;
    do {
      long sum = 0;
      for (int at = start; at < start + CHARACTERS; at++) {
        sum = sum * BASE + (at < dense.length() ? dense.charAt(at) : 0);
      }
      hashes.add(Long.toHexString(sum) + ":" + counts.merge(sum, 1, Integer::sum));
      start = dense.indexOf('\n', start) + 1;
    } while (start > 0);
    return hashes;
  }
}
