package org.kbuildlint.analysis.explain;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kconfig.syntax.KconfigParser;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Guesses which symbol a misspelt name means. */
public final class Spelling {
  private static final int MAX_SLIPS = 2;

  // The shortest words in which each kind of slip is likelier than another word.
  private static final int WITH_SWAP_OR_DOUBLING = 4;
  private static final int WITH_LOST_LETTER = 5;
  private static final int WITH_WRONG_LETTER = 7;

  private static final Pattern VERSION = Pattern.compile("(?<=[A-Z]{5})[0-9](?=_)");

  private Spelling() {}

  /**
   * The symbol of which a name in the tree is a typo. Most names that are merely near one belong to
   * an option that is gone, or to another tree.
   */
  public static Optional<String> nearest(String name, Project project) {
    return within(
        MAX_SLIPS,
        name,
        project.catalog().namesNear(name).stream().filter(symbol -> isTypo(name, symbol)));
  }

  /** The same, unless the line that has the name has that symbol too, and so tells them apart. */
  public static Optional<String> nearest(String name, Location place, Project project) {
    return nearest(name, project).filter(symbol -> !isOnLine(symbol, place, project));
  }

  /**
   * Words to end a finding on an undefined name with, such as "; did you mean CONFIG_X?".
   *
   * @param prefix what the name has before it at that place
   */
  public static Optional<String> hint(String name, String prefix, Location place, Project project) {
    return definedWithPrefix(name, project)
        .or(
            () ->
                nearest(name, place, project)
                    .or(() -> withoutVersion(name, project))
                    .or(() -> nearInFolder(name, place, project))
                    .map(symbol -> "; did you mean " + prefix + symbol + "?"));
  }

  /** The same for a name that Kconfig defines only with the prefix, which conf then adds again. */
  public static Optional<String> definedWithPrefix(String name, Project project) {
    String symbol = project.dialect().prefix() + name;
    return project
        .definitionsOf(symbol)
        .findFirst()
        .map(
            place -> "; " + place + " says config " + symbol + ", and should leave out the prefix");
  }

  /**
   * The symbol that a name has become by losing its version, as AUTOFS4_FS has. A digit after a
   * short word is more likely a part of a model's name.
   */
  public static Optional<String> withoutVersion(String name, Project project) {
    return Optional.of(VERSION.matcher(name).replaceFirst(""))
        .filter(symbol -> !symbol.equals(name) && project.catalog().declares(symbol));
  }

  /**
   * A near name that a Kconfig file beside the place defines. One that the place's own file uses as
   * well is a sibling, and not what was meant.
   */
  private static Optional<String> nearInFolder(String name, Location place, Project project) {
    String folder = TreePaths.folderOf(place.path());
    SourceTree tree = project.dialect().tree();
    Set<String> used =
        PathWord.identifiersIn(tree.textOrEmpty(place.path())).stream()
            .map(PathWord::text)
            .collect(Collectors.toSet());
    return within(
        slipsIn(name),
        name,
        tree.entries(folder).keySet().stream()
            .map(file -> TreePaths.join(folder, file))
            .filter(project.dialect()::isKconfig)
            .flatMap(path -> KconfigParser.statementsOf(tree, path).stream())
            .filter(statement -> statement.kind == Statement.Kind.CONFIG)
            .map(statement -> statement.text)
            .filter(
                symbol ->
                    project.catalog().declares(symbol)
                        && StringUtils.getDigits(name).equals(StringUtils.getDigits(symbol)))
            .filter(symbol -> !used.contains(project.dialect().prefix() + symbol))
            .filter(symbol -> !isOnLine(symbol, place, project)));
  }

  private static int slipsIn(String name) {
    return name.length() < 3 ? 0 : name.length() < 9 ? 1 : MAX_SLIPS;
  }

  /** For a name that a user has just typed, and that is surely meant to be a symbol. */
  static Optional<String> nearestToQuery(String name, Project project) {
    return within(
        slipsIn(name),
        name,
        project.catalog().names().stream().filter(symbol -> !isOtherModel(name, symbol)));
  }

  private static Optional<String> within(int slips, String name, Stream<String> symbols) {
    String wanted = name.toUpperCase(Locale.ROOT);
    DamerauLevenshteinDistance distance = new DamerauLevenshteinDistance(slips);
    return symbols
        .filter(symbol -> distance.apply(wanted, symbol.toUpperCase(Locale.ROOT)) >= 0)
        .min(
            Comparator.comparing(
                    (String symbol) -> distance.apply(wanted, symbol.toUpperCase(Locale.ROOT)))
                .thenComparing(symbol -> symbol));
  }

  private static boolean isOnLine(String symbol, Location place, Project project) {
    Set<String> spellings = Set.copyOf(List.of(symbol, project.dialect().prefix() + symbol));
    return place.line() > 0
        && project
            .dialect()
            .tree()
            .textOrEmpty(place.path())
            .lines()
            .skip(place.line() - 1L)
            .limit(1)
            .flatMap(line -> PathWord.identifiersIn(line).stream())
            .map(PathWord::text)
            .anyMatch(spellings::contains);
  }

  /** They differ in case and underscores alone, or by a slip in one word. */
  private static boolean isTypo(String name, String symbol) {
    String[] words = name.toUpperCase(Locale.ROOT).split("_");
    String[] others = symbol.toUpperCase(Locale.ROOT).split("_");
    if (String.join("", words).equals(String.join("", others))) {
      return true;
    }
    int at = Arrays.mismatch(words, others);
    return words.length == others.length
        && Arrays.equals(words, at + 1, words.length, others, at + 1, others.length)
        && (words[at].length() < others[at].length()
            ? isSlip(words[at], others[at])
            : isSlip(others[at], words[at]));
  }

  /**
   * A word with a digit names a model, where each character counts; only a swap is a slip there.
   */
  private static boolean isSlip(String shorter, String longer) {
    int at = Arrays.mismatch(shorter.toCharArray(), longer.toCharArray());
    int length = shorter.length();
    boolean isPlain = (shorter + longer).chars().noneMatch(Character::isDigit);
    if (length < longer.length()) {
      return isPlain
          && longer.substring(at + 1).equals(shorter.substring(at))
          && isEasilyLost(longer, at);
    }
    boolean isShuffled =
        Arrays.equals(shorter.chars().sorted().toArray(), longer.chars().sorted().toArray());
    boolean isLong = isPlain && length >= WITH_WRONG_LETTER;
    return isShuffled
        ? isLong || length >= WITH_SWAP_OR_DOUBLING && shorter.endsWith(longer.substring(at + 2))
        : isLong && at > 0 && at < length - 1 && shorter.endsWith(longer.substring(at + 1));
  }

  /** A letter at either end tends to make another word, as in RAMFS and CRAMFS. */
  private static boolean isEasilyLost(String word, int at) {
    int rest = word.length() - 1;
    if (at > 0 && word.charAt(at) == word.charAt(at - 1)) {
      return word.length() >= WITH_SWAP_OR_DOUBLING;
    }
    if (at == rest) {
      return word.endsWith("S")
          ? rest >= WITH_SWAP_OR_DOUBLING
          : word.length() >= WITH_WRONG_LETTER;
    }
    return at > 0 && rest >= WITH_LOST_LETTER;
  }

  /** Another number is another chip or board, and no slip, unless its digits are only swapped. */
  private static boolean isOtherModel(String name, String symbol) {
    int[] digits = name.chars().filter(Character::isDigit).sorted().toArray();
    int[] others = symbol.chars().filter(Character::isDigit).sorted().toArray();
    return digits.length > 1 && digits.length == others.length && !Arrays.equals(digits, others);
  }
}
