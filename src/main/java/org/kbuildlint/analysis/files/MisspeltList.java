package org.kbuildlint.analysis.files;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.TreePaths;

/**
 * An assignment that was meant for one of Kbuild's lists, and fills a variable that nothing reads.
 *
 * @param meant the name that it should have
 */
public record MisspeltList(Statement.Assign assign, String meant) {
  /** The lists whose names are long or common enough that a slip shows, and how their words end. */
  private static final Map<String, List<String>> LISTS =
      new TreeMap<>(
          Map.of(
              "obj-y", List.of(".o", "/"),
              "obj-m", List.of(".o", "/"),
              "dtb-y", List.of(".dtb", ".dtbo"),
              "hostprogs", List.of(""),
              "hostprogs-y", List.of(""),
              "hostprogs-always-y", List.of(""),
              "userprogs", List.of(""),
              "userprogs-always-y", List.of("")));

  /** What may stand before the ending of a list that some generation of Kbuild reads. */
  private static final Set<String> STEMS =
      Set.of(
          "obj",
          "dtb",
          "dtbo",
          "hostprogs",
          "host-progs",
          "hostprogs-always",
          "userprogs",
          "userprogs-always");

  private static final DamerauLevenshteinDistance ONE_SLIP = new DamerauLevenshteinDistance(1);

  /** Those of the Makefiles that the build reads. */
  public static List<MisspeltList> in(BuildGraph graph, Dialect dialect) {
    return graph.scripts().values().stream()
        .filter(makefile -> !dialect.isKbuildScript(makefile.path()))
        .flatMap(makefile -> makefile.all(Statement.Assign.class))
        .flatMap(assign -> of(assign).stream())
        .filter(list -> !list.mayBeRead(graph, dialect))
        .toList();
  }

  private static Optional<MisspeltList> of(Statement.Assign assign) {
    return withoutDollar(assign)
        .or(() -> bySlip(assign))
        .map(meant -> new MisspeltList(assign, meant));
  }

  private static Optional<String> withoutDollar(Statement.Assign assign) {
    MakeText name = assign.name();
    String ending = StringUtils.substringAfterLast(name.text(), '-');
    String variable = StringUtils.strip(ending, "(){}");
    return name.isLiteral()
            && variable.startsWith("CONFIG_")
            && lists(assign, List.of(".o", "/", ".dtb"))
        ? Optional.of(StringUtils.substringBeforeLast(name.text(), "-") + "-$(" + variable + ")")
        : Optional.empty();
  }

  private static Optional<String> bySlip(Statement.Assign assign) {
    String name = spellingOf(assign);
    if (name.startsWith("obj-")
            && name.length() == "obj-y".length()
            && StringUtils.isAllLowerCase(name.substring("obj-".length()))
        || STEMS.contains(stemOf(name))) {
      return Optional.empty();
    }
    return LISTS.entrySet().stream()
        .filter(list -> Math.abs(list.getKey().length() - name.length()) <= 1)
        .filter(list -> ONE_SLIP.apply(list.getKey(), name.toLowerCase(Locale.ROOT)) >= 0)
        .filter(list -> lists(assign, list.getValue()))
        .map(Map.Entry::getKey)
        .max(
            Comparator.comparing(
                list -> list.endsWith(StringUtils.right(name, 1).toLowerCase(Locale.ROOT))))
        .map(
            list ->
                assign.name().isLiteral()
                    ? list
                    : stemOf(list)
                        + "-"
                        + assign.name().text().substring(assign.name().text().indexOf('$')));
  }

  /**
   * The name that is assigned while the symbol at its end is y. One such as {@code
   * obj-y$(CONFIG_X)} is a list while the symbol is off, and is left as it is.
   */
  private static String spellingOf(Statement.Assign assign) {
    List<Expr> parts = assign.name().isLiteral() ? List.of() : assign.name().expr().parts();
    return parts.size() == 2
            && parts.get(0) instanceof Expr.Literal start
            && !LISTS.containsKey(start.text())
            && parts.get(1).variable().filter(name -> name.startsWith("CONFIG_")).isPresent()
        ? start.text() + "y"
        : assign.name().text();
  }

  private static String stemOf(String name) {
    return Stream.of("-y", "-m", "-n", "-")
        .filter(name::endsWith)
        .findFirst()
        .map(ending -> name.substring(0, name.length() - ending.length()))
        .orElse(name);
  }

  private static boolean lists(Statement.Assign assign, List<String> endings) {
    List<MakeText> words = assign.value().words();
    return !words.isEmpty()
        && words.stream().allMatch(word -> endings.stream().anyMatch(word.text()::endsWith));
  }

  /**
   * Whether a Makefile that is read along with the line may read the variable, or has a composite
   * whose parts it would be.
   */
  private boolean mayBeRead(BuildGraph graph, Dialect dialect) {
    String name = spellingOf(assign);
    String stem = stemOf(name);
    Set<String> words = Set.copyOf(List.of(name, stem, stem + ".o", stem + "-y", stem + "-m"));
    String path = assign.span().path();
    Stream<ParsedMakefile> own =
        graph.folders().stream()
            .filter(folder -> folder.makefiles().anyMatch(path::equals))
            .flatMap(BuildGraph.Folder::makefiles)
            .distinct()
            .filter(makefile -> !dialect.isKbuildScript(makefile))
            .flatMap(makefile -> Stream.ofNullable(graph.scripts().get(makefile)));
    return dialect.scripts().anyMatch(script -> script.reads(name))
        || own.flatMap(ParsedMakefile::statements)
            .flatMap(
                statement ->
                    statement instanceof Statement.Assign other
                        ? Stream.of(other.value())
                        : statement.texts().stream())
            .anyMatch(text -> mayName(text, words));
  }

  private static boolean mayName(MakeText text, Set<String> words) {
    return PathWord.in(text.text()).stream()
            .anyMatch(word -> words.contains(TreePaths.nameOf(word.text())))
        || text.nodes()
            .anyMatch(
                node ->
                    node instanceof Expr.Reference reference
                        && words.stream()
                            .anyMatch(
                                word ->
                                    Unknowns.mayMatch(reference.name().outline(Map.of()), word)));
  }

  public Location location() {
    return assign.span().location();
  }

  /** The word by which it would have had a file built, itself or with its folder. */
  Optional<String> wordFor(String file) {
    String folder = TreePaths.folderOf(assign.span().path());
    return assign.value().words().stream()
        .map(MakeText::text)
        .filter(
            word ->
                word.endsWith("/")
                    ? TreePaths.isWithin(file, TreePaths.join(folder, word))
                    : TreePaths.withoutSuffix(TreePaths.join(folder, word))
                        .equals(TreePaths.withoutSuffix(file)))
        .findFirst();
  }

  /** A clause that says what is wrong. */
  public String fault() {
    return "nothing reads the list " + assign.name().text() + "; did you mean " + meant + "?";
  }

  /** What its finding shares with those of the orphans that it leaves. */
  public String cause() {
    return location() + ": nothing reads " + assign.name().text();
  }
}
