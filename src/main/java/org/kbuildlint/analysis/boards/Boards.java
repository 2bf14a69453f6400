package org.kbuildlint.analysis.boards;

import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.BoardList;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.board.Defconfig;
import org.kbuildlint.kconfig.board.Resolution;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.model.Setting;
import org.kbuildlint.kconfig.semantics.FreeSymbols;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.BuildFiles;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;

/** Reads the boards of a tree, and finds the variant that each of them configures. */
public final class Boards {
  private static final Pattern HEADER = Pattern.compile("(?m)^# \\w++/(\\w++) .*Configuration$");

  private final Analysis analysis;
  private final SourceTree tree;
  private final BoardList list;
  private final Defconfig.Reader reader;
  private final Optional<Boards> lender;
  final FreeSymbols freeSymbols;

  Boards(Analysis analysis) {
    this(analysis, Optional.empty());
  }

  /** The other one lends the files that this tree lacks. */
  private Boards(Analysis analysis, Optional<Boards> lender) {
    this.lender = lender;
    Project project = analysis.project();
    this.analysis = analysis;
    this.tree = analysis.whole().tree();
    this.list = analysis.settings().boards();
    freeSymbols =
        new FreeSymbols(analysis.settings().freeSymbols(), name -> !project.knowsAllSymbols());
    reader = new Defconfig.Reader(tree, project.dialect().prefix(), project.generation().reading());
  }

  /** Those of the settings, in their order. Throws {@link UsageException} for one that is none. */
  public static List<Board> of(Analysis analysis) {
    return analysis.settings().boards().isEmpty()
        ? List.of()
        : new Boards(analysis).named(analysis.settings().boards().specs());
  }

  /**
   * The same for one of two trees that are compared. A file that only one of them has serves for
   * both. A board is left out where its architecture is lacking.
   */
  public static List<Board> beside(Analysis analysis, Analysis other) {
    return new Boards(analysis, Optional.of(new Boards(other)))
        .named(analysis.settings().boards().specs());
  }

  /** The boards of those names that make sense in this tree. */
  public static List<Board> among(Analysis analysis, List<String> specs) {
    Boards boards = new Boards(analysis);
    try {
      return boards.named(specs);
    } catch (UsageException someDoNot) {
      return specs.size() == 1
          ? List.of()
          : boards.named(
              specs.stream().filter(spec -> !among(analysis, List.of(spec)).isEmpty()).toList());
    }
  }

  /**
   * A board of another tree on this one, with the settings that it had there. Nothing if its
   * variant is gone.
   */
  public static Optional<Board> adopted(
      Analysis analysis, String name, List<String> files, Defconfig defconfig, String variant) {
    Boards boards = new Boards(analysis);
    return Optional.of(
            analysis.project().variants().stream()
                .filter(one -> !boards.needsArchitecture() || one.name().equals(variant))
                .toList())
        .filter(variants -> !variants.isEmpty())
        .map(variants -> boards.board(name, files, defconfig, variants));
  }

  /** The architecture that all the boards have, if that can be told before the tree is read. */
  public static Optional<String> sharedArchitecture(BoardList list) {
    Set<Optional<String>> named =
        list.specs().stream().map(ConfigFiles::architectureOf).collect(Collectors.toSet());
    return list.architecture()
        .or(() -> named.size() == 1 ? named.iterator().next() : Optional.empty());
  }

  /**
   * The options that {@code conf} would turn on in a file, if they are so many that it cannot be a
   * {@code .config} of this tree or a near release. Else none.
   */
  public static List<String> plainlyLacking(Analysis analysis, Variant variant, DotConfig config) {
    Location place = Location.ofFile(".config");
    List<Setting> settings =
        config.values().entrySet().stream()
            .map(
                one ->
                    new Setting(
                        place,
                        one.getKey(),
                        config.texts().contains(one.getKey())
                            ? '"' + one.getValue() + '"'
                            : one.getValue(),
                        Setting.Form.ASSIGNMENT))
            .toList();
    Resolution resolution =
        Resolution.of(
            variant.model(),
            new Boards(analysis).freeSymbols,
            new Defconfig(settings, Set.of(), true));
    List<String> on =
        variant
            .model()
            .symbols()
            .filter(symbol -> symbol.type().isSwitch() && !symbol.isChoice())
            .map(symbol -> symbol.name)
            .filter(name -> !resolution.valueOf(name).orElse("n").equals("n"))
            .toList();
    List<String> lacking = on.stream().filter(name -> !config.values().containsKey(name)).toList();
    return lacking.size() * 10 > on.size() ? lacking : List.of();
  }

  List<Board> named(List<String> specs) {
    BoardSpecs paths = new BoardSpecs(analysis, list, lender.map(other -> other.tree));
    Map<List<String>, Set<Integer>> confRuns = new LinkedHashMap<>();
    for (String spec : specs) {
      fitting(spec, paths.expand(spec))
          .forEach(files -> confRuns.putIfAbsent(files, BoardSpecs.confRunsIn(spec)));
    }
    List<List<String>> boards = List.copyOf(confRuns.keySet());
    List<String> names = BoardSpecs.namesOf(boards);
    return DeepStack.map(
        IntStream.range(0, boards.size())
            .filter(i -> !isOfLendersArchitecture(boards.get(i).get(0)))
            .boxed()
            .toList(),
        i -> {
          Board board = board(names.get(i), boards.get(i));
          Set<Integer> runs = confRuns.getOrDefault(board.files(), Set.of());
          return runs.isEmpty() ? board : inMakesOrder(board, runs);
        });
  }

  /**
   * As {@code make base_defconfig extra.config} does, it runs {@code conf} before it merges the
   * files at these places.
   */
  private Board inMakesOrder(Board board, Set<Integer> confRuns) {
    List<String> files = board.files();
    Defconfig merged = read(files.get(0));
    for (int i = 1; i < files.size(); i++) {
      merged =
          confRuns.contains(i)
              ? Resolution.of(board.variant().model(), freeSymbols, merged)
                  .honoured()
                  .written(files.get(0))
              : merged;
      merged = merged.under(read(files.get(i)));
    }
    return new Board(board.name(), files, merged, board.variant(), freeSymbols);
  }

  /** A glob may match files that are no boards, or boards of other architectures. */
  private List<List<String>> fitting(String spec, List<List<String>> boards) {
    List<List<String>> fitting =
        boards.stream().filter(files -> files.stream().allMatch(this::isConfiguration)).toList();
    if (fitting.isEmpty()) {
      String file =
          boards.get(0).stream().filter(path -> !isConfiguration(path)).findFirst().orElseThrow();
      throw new UsageException(
          "board " + spec + ": " + file + " is no defconfig: it sets no symbol");
    }
    List<Variant> wanted = analysis.variantsOf(list.architecture());
    List<List<String>> ofArchitecture =
        fitting.stream()
            .filter(
                files ->
                    list.architecture().isEmpty()
                        || ConfigFiles.architectureOf(files.get(0))
                            .map(
                                folder ->
                                    wanted.stream().anyMatch(variant -> isOf(variant, folder)))
                            .orElse(true))
            .toList();
    if (ofArchitecture.isEmpty()) {
      throw new UsageException(
          "board " + spec + " is not one of " + list.architecture().orElseThrow());
    }
    return ofArchitecture;
  }

  private boolean isConfiguration(String path) {
    return textOf(path).lines().allMatch(line -> line.isBlank() || line.startsWith("#"))
        || !read(path).settings().isEmpty();
  }

  private String textOf(String path) {
    try {
      return list.outsideFiles().containsKey(path)
          ? list.outsideFiles().get(path)
          : BuildFiles.bounded(holderOf(path).tree, path);
    } catch (IOException e) {
      throw new UsageException(path + ": " + e.getMessage());
    }
  }

  private boolean isOfLendersArchitecture(String defconfig) {
    return lender.isPresent()
        && ConfigFiles.architectureOf(defconfig)
            .filter(folder -> !tree.isFolder("arch/" + folder))
            .isPresent();
  }

  private Boards holderOf(String path) {
    return lender.filter(other -> !tree.isFile(path)).orElse(this);
  }

  Defconfig read(String path) {
    String real = list.outsideFiles().containsKey(path) ? path : tree.resolve(path).orElse(path);
    return holderOf(path).reader.read(real, textOf(path));
  }

  /**
   * An architecture may have several values of {@code ARCH}, and a defconfig does not say which it
   * is for. It gets the one under which most of its lines hold.
   */
  Board board(String name, List<String> files) {
    Defconfig merged = files.stream().map(this::read).reduce(Defconfig::under).orElseThrow();
    return board(name, files, merged, variantsFor(files));
  }

  private Board board(String name, List<String> files, Defconfig merged, List<Variant> variants) {
    List<Board> candidates =
        variants.stream()
            .map(variant -> new Board(name, files, merged, variant, freeSymbols))
            .toList();
    Board first = candidates.get(0);
    if (!first.variant().premise().isTrue()) {
      Predicate<Condition> holds = first.resolve().mayHold(symbol -> false);
      return candidates.stream()
          .filter(board -> holds.test(board.variant().premise()))
          .findFirst()
          .orElse(first);
    }
    Map<Board, Integer> losses = new IdentityHashMap<>();
    return Collections.min(
        candidates,
        Comparator.comparing(
            board -> losses.computeIfAbsent(board, absent -> board.resolve().losses().size())));
  }

  /** The likeliest first. */
  private List<Variant> variantsFor(List<String> files) {
    List<Variant> all = analysis.project().variants();
    if (!needsArchitecture()) {
      return all;
    }
    String named =
        list.architecture()
            .or(
                () ->
                    files.stream()
                        .flatMap(path -> ConfigFiles.architectureOf(path).stream())
                        .findFirst())
            .or(() -> Optional.ofNullable(analysis.settings().variables().get("ARCH")))
            .or(
                () ->
                    HEADER
                        .matcher(textOf(files.get(0)))
                        .results()
                        .map(match -> match.group(1))
                        .findFirst())
            .or(
                () ->
                    analysis.architectures().stream()
                        .filter(only -> analysis.architectures().size() == 1)
                        .findFirst())
            .orElseThrow(
                () ->
                    new UsageException(
                        "board "
                            + files.get(0)
                            + ": its path does not tell its architecture; name one with --arch, or as ARCH in sonar.kbuild.variables"));
    List<Variant> variants = analysis.variantsOf(Optional.of(named));
    String stem = BoardSpecs.stemOf(files.get(0));
    boolean namesVariant = variants.stream().anyMatch(variant -> variant.name().equals(stem));
    return variants.stream()
        .filter(
            variant -> !namesVariant || variant.name().equals(stem) || variant.name().equals(named))
        .toList();
  }

  /** Whether make is told the architecture, which then is not the configuration's to pick. */
  boolean needsArchitecture() {
    return analysis.project().variants().stream()
        .anyMatch(variant -> !variant.name().isEmpty() && variant.premise().isTrue());
  }

  static boolean isOf(Variant variant, String folder) {
    return variant.architecture().equals(folder) || variant.name().isEmpty();
  }
}
