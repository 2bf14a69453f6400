package org.kbuildlint.cli.formats;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.Strings;
import org.kbuildlint.source.Printable;

/** Writes rows of comma-separated values. */
public final class Csv {
  private Csv() {}

  public static String row(Stream<?> cells) {
    return cells.map(cell -> cell(cell.toString())).collect(Collectors.joining(","));
  }

  /**
   * A spreadsheet would run a cell that starts like a formula; {@code ./} leaves a path the same.
   */
  private static String cell(String text) {
    String printable = Printable.of(text);
    String safe =
        Strings.CS.startsWithAny(printable, "=", "+", "@", " ", "-") ? "./" + printable : printable;
    return safe.contains(",") || safe.contains("\"")
        ? '"' + safe.replace("\"", "\"\"") + '"'
        : safe;
  }
}
