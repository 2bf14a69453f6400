package org.kbuildlint.intent;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** What a name, a README or a size suggests about its author's purpose. */
public final class Guesses {
  /** What compilers define, and the switches that people pass by hand, whatever Kconfig has. */
  private static final Set<String> CUSTOMARY_MACROS =
      Set.of(
          ("DEBUG NDEBUG VERBOSE TEST TESTING MODULE MODULES MODVERSIONS STATIC PIC KERNEL LINUX UNIX"
                  + " ANDROID PPC ARM MIPS MIPSEB MIPSEL R3000 R4000 SPARC AMIGA ATARI MAC WIN32")
              .split(" "));

  private static final Set<String> HOUSEKEEPING =
      Set.of(
          "dist", "dkms", "help", "tags", "ctags", "etags", "tar", "tarball", "deb", "rpm", "srpm",
          "package", "release");

  private static final Set<String> DOCUMENTS =
      Set.of("readme maintainers changelog changes credits todo copying license news".split(" "));

  private static final Set<String> DOCUMENT_SUFFIXES =
      Set.of(
          "rst md txt html patch diff pdf png svg bmp ppm bin fw ihex hex a so ko o cmd"
              .split(" "));

  /** Two programs hardly come upon the same name of so many words by chance. */
  private static final int DISTINCTIVE_WORDS = 3;

  /** What a defconfig sets at the least, if other files are made to be merged over it. */
  private static final int SYMBOLS_OF_A_BASE = 40;

  private Guesses() {}

  /**
   * Whether a macro that has a symbol's name is likelier the compiler's, or a switch of its own.
   */
  public static boolean isCustomaryMacro(String name) {
    return CUSTOMARY_MACROS.contains(name) || name.chars().noneMatch(Character::isUpperCase);
  }

  /** Whether a name is so long that another use of it must mean the same thing. */
  public static boolean isDistinctive(String name) {
    return name.split("_").length >= DISTINCTIVE_WORDS;
  }

  /** A name without what looks like a misspelt {@code CONFIG_}; any other comes back as it is. */
  public static String withoutMisspeltPrefix(String name) {
    String start = StringUtils.substringBefore(name, '_').toUpperCase(Locale.ROOT);
    boolean isPrefix =
        name.contains("_")
            && start.length() >= 4
            && start.length() <= 7
            && StringUtils.containsOnly(start, "CONFIG");
    return isPrefix ? name.substring(start.length() + 1) : name;
  }

  /** Whether a goal cleans, installs or packs, and so prepares no build. */
  public static boolean isHousekeeping(String goal) {
    return Stream.of(StringUtils.split(goal.toLowerCase(Locale.ROOT), "-_"))
        .anyMatch(
            word ->
                HOUSEKEEPING.contains(word) || word.contains("clean") || word.contains("install"));
  }

  /** Whether a README in a folder or above it tells people to set a variable. */
  public static boolean isDocumented(String variable, SourceTree tree, String folder) {
    return TreePaths.upFrom(folder)
        .anyMatch(
            above ->
                tree.entries(above).keySet().stream()
                    .filter(name -> name.startsWith("README") || name.startsWith("INSTALL"))
                    .anyMatch(
                        name ->
                            tree.textOrEmpty(TreePaths.join(above, name))
                                .contains(" " + variable + "=")));
  }

  /** Whether a file that is no script is named as prose, a patch, a picture or a binary is. */
  public static boolean isDocumentOrData(String path) {
    String name = TreePaths.nameOf(path).toLowerCase(Locale.ROOT);
    return name.startsWith(".")
        || DOCUMENTS.contains(StringUtils.substringBefore(name, '.'))
        || DOCUMENT_SUFFIXES.contains(StringUtils.substringAfterLast(name, '.'))
        || !name.endsWith(".yaml")
            && TreePaths.upFrom(TreePaths.folderOf(path)).anyMatch(Guesses::isDocumentation);
  }

  /** Whether a folder is named as one for documentation is. */
  public static boolean isDocumentation(String folder) {
    return List.of("documentation", "doc", "docs")
        .contains(TreePaths.nameOf(folder).toLowerCase(Locale.ROOT));
  }

  /**
   * Whether a folder looks kept for reference: examples, the source of shipped firmware, or a
   * README without kernel code.
   */
  public static boolean isForReference(
      SourceTree tree, String folder, Predicate<String> hasKernelCode) {
    Set<String> names = tree.entries(folder).keySet();
    return List.of("example", "examples").contains(TreePaths.nameOf(folder))
        || names.stream()
            .anyMatch(name -> Stream.of(".ihex", ".HEX", ".H16").anyMatch(name::endsWith))
        || names.stream().anyMatch(name -> name.startsWith("README"))
            && !hasKernelCode.test(folder);
  }

  /**
   * Whether a file that is named like a defconfig is a fragment, which vendors merge by scripts
   * that we do not see. Such a file loses a quarter of its symbols for want of a base, and has a
   * far longer one beside it.
   */
  public static boolean isOverlay(
      long symbols, long lostForWantOfBase, long symbolsOfLongestSibling) {
    return lostForWantOfBase > 0
        && 4 * lostForWantOfBase >= symbols
        && symbolsOfLongestSibling >= Math.max(SYMBOLS_OF_A_BASE, 2 * symbols);
  }

  /**
   * Whether a symbol's name holds that of one of the two last folders on a path, as those of a
   * vendor's absent Kconfig file do.
   */
  public static boolean isNamedAfterFolder(String symbol, String path) {
    return TreePaths.upFrom(TreePaths.folderOf(path))
        .limit(2)
        .filter(folder -> !folder.isEmpty())
        .map(folder -> TreePaths.nameOf(folder).toUpperCase(Locale.ROOT).replace('-', '_'))
        .anyMatch(name -> ("_" + symbol + "_").contains("_" + name + "_"));
  }
}
