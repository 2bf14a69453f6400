package org.kbuildlint.source.git;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A run of lines that a change replaced.
 *
 * @param removed the lines that were there
 * @param firstLine where the lines that took their place start
 * @param added those lines; none for a pure deletion
 */
public record Hunk(List<String> removed, int firstLine, List<String> added) {
  private static final Pattern HEADER = Pattern.compile("@@ -[0-9,]+ \\+([0-9]+)");

  /** Reads one file's unified diff, made without context lines. */
  static List<Hunk> parse(String diff) {
    List<Hunk> hunks = new ArrayList<>();
    for (String line : diff.split("\n")) {
      Matcher header = HEADER.matcher(line);
      if (header.lookingAt()) {
        int firstLine = Integer.parseInt(header.group(1));
        hunks.add(new Hunk(new ArrayList<>(), firstLine, new ArrayList<>()));
      } else if (!hunks.isEmpty() && (line.startsWith("-") || line.startsWith("+"))) {
        Hunk last = hunks.get(hunks.size() - 1);
        (line.startsWith("-") ? last.removed : last.added).add(line.substring(1));
      }
    }
    return hunks;
  }

  public boolean adds(int line) {
    return line >= firstLine && line < firstLine + added.size();
  }
}
