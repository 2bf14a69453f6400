package org.kbuildlint.kconfig.syntax;

import org.kbuildlint.source.SourceTree;

/**
 * The points on which releases of {@code conf} disagree.
 *
 * @param choicesHaveModes a choice is n, m or y, and hides its members with its own prompt, as up
 *     to Linux 6.9
 * @param numbersStartAtZero a number with no value is 0, not empty, as from Linux 6.8
 * @param quotesForMake make sees a string in its quotes, as up to Linux 5.17
 * @param tristates where it tells m from y in another way
 * @param recursion what its search for recursive dependencies follows
 * @param syntax what it takes for a well-formed line
 * @param reading how it reads a defconfig
 */
public record Generation(
    boolean choicesHaveModes,
    boolean numbersStartAtZero,
    boolean quotesForMake,
    Tristates tristates,
    Recursion recursion,
    Syntax syntax,
    Reading reading) {
  /**
   * How a defconfig is read.
   *
   * @param dropsOutOfRange a number out of range gives way to the default, not to the nearer bound
   * @param allowsTail more text may follow "is not set"
   * @param allowsTab a tab may stand for the blank between "#" and the name
   * @param isPreprocessed the file goes through the C preprocessor first, as in U-Boot from 2024
   */
  public record Reading(
      boolean dropsOutOfRange, boolean allowsTail, boolean allowsTab, boolean isPreprocessed) {
    /** That of a file which {@code conf} has written itself. */
    public static final Reading STRICT = new Reading(false, false, false, false);
  }

  /**
   * Older ways with m and y.
   *
   * @param dropsUnequalToN on the lines of a bool, {@code X != n} is read as {@code X}, which may
   *     be m
   * @param implyForbidsM what y implies is n or y, whatever it depends on, as up to Linux 5.6
   * @param ordersByAlphabet a comparison with the constant n, m or y goes by the alphabet
   */
  public record Tristates(
      boolean dropsUnequalToN, boolean implyForbidsM, boolean ordersByAlphabet) {}

  /** What the search for recursive dependencies follows. Each follows more than the one before. */
  public enum Recursion {
    /** Selects, prompts and defaults; dependencies only by way of those. */
    PROPERTIES,
    /** Dependencies in their own right, as from Linux 2.6.36. */
    DEPENDENCIES,
    /** Also {@code imply}, as from Linux 4.19. */
    IMPLIES
  }

  /**
   * Read from the tree's own {@code conf}. Each old behaviour needs a mark of the old code, so a
   * {@code conf} that is absent or has been rewritten is taken to follow today's.
   */
  public static Generation of(SourceTree tree, String confFolder) {
    String symbols = tree.textOrEmpty(confFolder + "/symbol.c");
    String writer = tree.textOrEmpty(confFolder + "/confdata.c");
    boolean hasModes = symbols.contains("sym_calc_choice(struct symbol");
    boolean writesOneWay =
        writer.contains("conf_write") && !writer.contains("print_symbol_for_autoconf");
    Recursion recursion =
        !hasModes || symbols.contains("sym_check_expr_deps(sym->implied")
            ? Recursion.IMPLIES
            : symbols.contains("P_SYMBOL") ? Recursion.DEPENDENCIES : Recursion.PROPERTIES;
    return new Generation(
        hasModes,
        !hasModes || symbols.contains("\"0x0\""),
        hasModes && writesOneWay || writer.contains("OUTPUT_N_NONE, true"),
        new Tristates(
            tree.textOrEmpty(confFolder + "/menu.c").contains("expr_trans_bool("),
            symbols.contains("sym->implied.tri == yes"),
            symbols.contains(".name = \"n\",\n\t.curr")),
        recursion,
        Syntax.of(tree, confFolder),
        new Reading(
            writer.contains("sym_string_within_range"),
            writer.contains("strncmp(p, \"is not set\""),
            writer.contains("memcmp(line + 2"),
            tree.textOrEmpty(confFolder + "/Makefile").contains("assembler-with-cpp")));
  }
}
