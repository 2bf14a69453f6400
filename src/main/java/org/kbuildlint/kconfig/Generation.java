package org.kbuildlint.kconfig;

import java.io.IOException;
import org.kbuildlint.source.SourceTree;

/**
 * The points on which releases of {@code conf} disagree.
 *
 * @param choicesHaveModes a choice is n, m or y, and hides its members with its own prompt, as up
 *     to Linux 6.9
 * @param numbersStartAtZero a number with no value is 0, not empty, as from Linux 6.8
 * @param quotesForMake make sees a string in its quotes, as up to Linux 5.17
 */
public record Generation(
    boolean choicesHaveModes, boolean numbersStartAtZero, boolean quotesForMake) {
  /** Read from the tree's own {@code conf}. A tree that has none is taken to follow today's. */
  public static Generation of(SourceTree tree, String confFolder) {
    try {
      String symbols = tree.text(confFolder + "/symbol.c");
      String writer = tree.text(confFolder + "/confdata.c");
      return new Generation(
          !symbols.contains("sym_calc_choice(struct menu"),
          symbols.contains("\"0x0\""),
          !writer.contains("print_symbol_for_autoconf") || writer.contains("OUTPUT_N_NONE, true"));
    } catch (IOException absent) {
      return new Generation(false, true, false);
    }
  }
}
