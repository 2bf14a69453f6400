package org.kbuildlint.analysis.change;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.boards.Usage;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.board.Resolution;
import org.kbuildlint.kconfig.board.ValueChange;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/**
 * What a change does to a plain {@code make}. Both sides are evaluated under the same assumptions,
 * and what is unknown on either is no change. The command {@code diff}, the rule {@code
 * dropped-unit} and the project's page all ask this class.
 */
public final class BuildDiff {
  private final Optional<PlainBuild> before;
  private final PlainBuild after;
  private final Predicate<String> existed;
  private final Predicate<String> wasUnknown;
  private final Supplier<Moves> moves;
  private final SortedSet<String> unknown = new TreeSet<>();
  private final Map<Variant, UnitCauses> byVariant = new HashMap<>();

  private BuildDiff(
      Optional<PlainBuild> before,
      Analysis after,
      Predicate<String> existed,
      Predicate<String> wasUnknown,
      Supplier<Moves> moves) {
    this.before = before;
    this.after = PlainBuild.of(after);
    this.existed = existed;
    this.wasUnknown = wasUnknown;
    this.moves = Lazy.of(moves);
  }

  public static BuildDiff between(Analysis before, Analysis after) {
    PlainBuild earlier = PlainBuild.of(before);
    return new BuildDiff(
        Optional.of(earlier),
        after,
        before.tree()::isFile,
        earlier::isUnknown,
        () -> Moves.between(before.tree(), after.tree()));
  }

  /**
   * Against a tree that is no longer at hand. The arguments say what is remembered of its sources.
   */
  public static BuildDiff sinceStored(
      Predicate<String> existed,
      Predicate<String> wasUnknown,
      Supplier<Moves> moves,
      Analysis after) {
    return new BuildDiff(Optional.empty(), after, existed, wasUnknown, moves);
  }

  /** Where a source of the earlier tree is now. */
  public String targetOf(String oldPath) {
    return after.analysis.tree().isFile(oldPath) ? oldPath : moves.get().targetOf(oldPath);
  }

  private String originOf(String path) {
    return existed.test(path) ? path : moves.get().originOf(path);
  }

  /**
   * The sources that were left out of the answers so far, because one side cannot tell if it builds
   * them.
   */
  public SortedSet<String> unknown() {
    return unknown;
  }

  /** The change of a source that one side or both build; nothing if it is none, or is not known. */
  private Optional<UnitChange> change(
      Optional<String> board,
      List<String> architectures,
      String path,
      String was,
      String is,
      Function<UnitChange.Kind, Cause> cause) {
    String oldPath = originOf(path);
    if (was.equals(is) && oldPath.equals(path)) {
      return Optional.empty();
    }
    if (was.equals("n") && wasUnknown.test(oldPath) || is.equals("n") && after.isUnknown(path)) {
      unknown.add(path);
      return Optional.empty();
    }
    UnitChange bare =
        new UnitChange(
            board,
            architectures,
            path,
            was.equals("n") && !existed.test(oldPath) ? UnitChange.ABSENT : was,
            is.equals("n") && !after.analysis.tree().isFile(path) ? UnitChange.ABSENT : is,
            Optional.of(oldPath).filter(old -> !old.equals(path)),
            () -> moved(oldPath, path));
    return Optional.of(
        bare.kind() == UnitChange.Kind.MOVED
            ? bare
            : bare.because(Lazy.of(() -> shown(cause.apply(bare.kind())))));
  }

  /** The files of one folder that move to one other folder share their cause. */
  private static Cause moved(String oldPath, String path) {
    boolean keepsName = TreePaths.nameOf(oldPath).equals(TreePaths.nameOf(path));
    UnaryOperator<String> subject =
        file ->
            !keepsName
                ? file
                : Optional.of(TreePaths.folderOf(file))
                        .filter(folder -> !folder.isEmpty())
                        .orElse(".")
                    + "/";
    Note note =
        new Note(Location.ofFile(subject.apply(path)), "moved here from " + subject.apply(oldPath));
    return new Cause("moved from " + subject.apply(oldPath) + " to ", "", List.of(note));
  }

  private Cause shown(Cause cause) {
    return cause.withPaths(after.analysis.subtree()::shown);
  }

  private Cause causeBy(UnitCauses causes, UnitChange.Kind kind, String path) {
    return switch (kind) {
      case LEFT -> causes.ofLoss(originOf(path), path);
      case ENTERED -> causes.ofGain(originOf(path), path);
      default -> causes.ofRelinking(path);
    };
  }

  /** The paths, in the later tree, of the sources that either side builds. */
  private SortedSet<String> pathsOf(Collection<String> earlier, Collection<String> later) {
    SortedSet<String> paths = new TreeSet<>(later);
    earlier.forEach(path -> paths.add(targetOf(path)));
    return paths;
  }

  /**
   * The comparison for one board. Its causes take a while, and are worked out when they are read.
   */
  public final class OnBoard {
    private final BoardBuild was;
    private final BoardBuild is;
    private final Supplier<Optional<Viewpoint>> earlier;
    private final Supplier<Viewpoint> later;
    private final Supplier<ValueChange> values = Lazy.of(this::compareValues);

    private OnBoard(BoardBuild was, BoardBuild is) {
      this.was = was;
      this.is = is;
      earlier =
          Lazy.of(
              () ->
                  before.flatMap(
                      build -> build.adopt(was).map(board -> Viewpoint.of(build, board))));
      later = Lazy.of(() -> Viewpoint.of(after, after.adopt(is).orElseThrow()));
    }

    private ValueChange compareValues() {
      Optional<Resolution> old = earlier.get().flatMap(side -> side.resolution);
      Resolution now = later.get().resolution.orElseThrow();
      Function<String, Optional<String>> stored =
          name ->
              later.get().variant.model().isSwitch(name) || was.values().containsKey(name)
                  ? Optional.of(was.values().getOrDefault(name, "n"))
                      .filter(value -> !value.isEmpty())
                  : now.valueOf(name);
      return new ValueChange(
          new ValueChange.Side(
              true,
              was.defconfig(),
              name -> old.isPresent() ? old.get().valueOf(name) : stored.apply(name),
              old),
          new ValueChange.Side(false, is.defconfig(), now::valueOf, Optional.of(now)),
          after.analysis.project().dialect().prefix());
    }

    private UnitCauses causes() {
      return new UnitCauses(earlier.get(), later.get(), SymbolCauses.ofBoard(values.get()));
    }

    /** By path. */
    public List<UnitChange> units() {
      List<String> architecture =
          Stream.of(is.architecture()).filter(name -> !name.isEmpty()).toList();
      return was.units().equals(is.units())
          ? List.of()
          : pathsOf(was.units().keySet(), is.units().keySet()).stream()
              .flatMap(
                  path ->
                      change(
                          Optional.of(is.name()),
                          architecture,
                          path,
                          was.units().getOrDefault(originOf(path), "n"),
                          is.units().getOrDefault(path, "n"),
                          kind -> causeBy(causes(), kind, path))
                          .stream())
              .toList();
    }

    /** The same for the files of other kinds than sources. It needs both trees. */
    public List<UnitChange> others(Set<FileKind> kinds) {
      return new UsageDiff(
              sideOf(before.orElseThrow(), was, kinds),
              sideOf(after, is, kinds),
              (kind, path) -> causeBy(causes(), kind, path))
          .changes(
              Optional.of(is.name()),
              Stream.of(is.architecture()).filter(name -> !name.isEmpty()).toList());
    }

    private static UsageDiff.Side sideOf(PlainBuild build, BoardBuild board, Set<FileKind> kinds) {
      Analysis analysis = build.analysis.following(kinds);
      return new UsageDiff.Side(analysis, Usage.of(analysis, build.adopt(board).orElseThrow()));
    }

    /**
     * By symbol. It needs both trees. A value that hangs on the toolchain on either side is no
     * change.
     */
    public List<SettingChange> settings() {
      List<Viewpoint> sides = List.of(earlier.get().orElseThrow(), later.get());
      List<SettingChange> changes = new ArrayList<>();
      for (String name :
          sides.stream()
              .flatMap(side -> side.variant.model().symbols())
              .filter(symbol -> !symbol.isChoice())
              .map(symbol -> symbol.name)
              .collect(Collectors.toCollection(TreeSet::new))) {
        List<String> both =
            sides.stream()
                .flatMap(side -> side.resolution.orElseThrow().valueOf(name).stream())
                .toList();
        if (both.size() == 2) {
          values
              .get()
              .causeOf(name)
              .ifPresent(
                  cause ->
                      changes.add(
                          new SettingChange(
                              is.name(), name, both.get(0), both.get(1), shown(cause))));
        }
      }
      return changes;
    }

    /** Why the board no longer builds a source, by itself or as a part of another. */
    public Cause causeOfLoss(String path) {
      return shown(
          carrierOf(
                  path,
                  file ->
                      was.units().containsKey(originOf(file))
                          || file.equals(path) && !was.included().contains(originOf(file)))
              .map(carrier -> causeBy(causes(), UnitChange.Kind.LEFT, carrier))
              .orElseGet(() -> causes().ofExclusion(path)));
    }
  }

  public OnBoard on(BoardBuild was, BoardBuild is) {
    return new OnBoard(was, is);
  }

  /** The source itself, or else the first of its includers, that passes a test. */
  private Optional<String> carrierOf(String path, Predicate<String> wasCompiled) {
    return Stream.concat(Stream.of(path), after.includersOf(path).stream())
        .filter(wasCompiled)
        .findFirst();
  }

  /** Why no configuration builds a source any more, by itself or as a part of another. */
  public Cause causeOfLoss(String path) {
    Optional<String> carrier =
        before.isPresent()
            ? carrierOf(path, file -> before.get().compiled().containsKey(originOf(file)))
            : carrierOf(path, file -> after.compiled().containsKey(file))
                .or(() -> Optional.of(path));
    UnitCauses causes =
        causesOn(
            carrier
                .flatMap(
                    file ->
                        before
                            .flatMap(build -> build.variantCompiling(originOf(file)))
                            .or(() -> after.variantListing(file)))
                .orElse(after.feasibility.variants().get(0)));
    return shown(
        carrier
            .map(file -> causeBy(causes, UnitChange.Kind.LEFT, file))
            .orElseGet(() -> causes.ofExclusion(path)));
  }

  /** All the sources of a board whose architecture only one of the trees has. */
  public List<UnitChange> onLoneBoard(BoardBuild board, boolean isEarlier) {
    Note file =
        new Note(
            Location.ofFile(board.files().get(0)), "this board is one of " + board.architecture());
    Cause cause =
        Cause.of(
            "the architecture " + board.architecture() + (isEarlier ? " is gone" : " is new"),
            Cause.marked(file, isEarlier));
    return board.units().entrySet().stream()
        .flatMap(
            unit ->
                change(
                    Optional.of(board.name()),
                    List.of(board.architecture()),
                    isEarlier ? targetOf(unit.getKey()) : unit.getKey(),
                    isEarlier ? unit.getValue() : "n",
                    isEarlier ? "n" : unit.getValue(),
                    kind -> cause)
                    .stream())
        .toList();
  }

  /** The variant may be of either tree. */
  private UnitCauses causesOn(Variant variant) {
    return byVariant.computeIfAbsent(
        variant,
        absent -> {
          Optional<Viewpoint> earlier =
              before.map(build -> Viewpoint.of(build, build.variantLike(variant)));
          Viewpoint later = Viewpoint.of(after, after.variantLike(variant));
          return new UnitCauses(
              earlier, later, new ConflictCauses(earlier.map(side -> side.variant.model()), later));
        });
  }

  /**
   * The sources that some architecture can compile on only one side, or that have moved. It needs
   * both trees. An architecture that only one of them has counts for the sources that the other
   * tree cannot compile at all.
   */
  public List<UnitChange> onArchitectures(Optional<String> only) {
    Builders builders = new Builders(before.orElseThrow(), after, only);
    List<UnitChange> changes = new ArrayList<>();
    for (String path : pathsOf(builders.earlier.keySet(), builders.later.keySet())) {
      List<Variant> were = builders.earlier.getOrDefault(originOf(path), List.of());
      List<Variant> are = builders.later.getOrDefault(path, List.of());
      List<Variant> lost = Builders.beyond(were, are, after);
      List<Variant> gained = Builders.beyond(are, were, before.get());
      Stream.of(
              on(lost, path, "y", "n"),
              on(gained, path, "n", "y"),
              on(lost.isEmpty() && gained.isEmpty() ? are : List.of(), path, "y", "y"))
          .flatMap(Optional::stream)
          .forEach(changes::add);
    }
    return changes;
  }

  /** The files of other kinds than sources that some configuration uses on only one side. */
  public List<UnitChange> othersOn(Optional<String> only, Set<FileKind> kinds) {
    List<UsageDiff.Side> sides =
        Stream.of(before.orElseThrow(), after)
            .map(build -> build.analysis.following(kinds))
            .map(
                analysis ->
                    new UsageDiff.Side(analysis, Usage.of(analysis, analysis.variantsOf(only))))
            .toList();
    return new UsageDiff(sides.get(0), sides.get(1), this::causeOnAnyVariant)
        .changes(Optional.empty(), only.stream().toList());
  }

  private Cause causeOnAnyVariant(UnitChange.Kind kind, String path) {
    PlainBuild side = kind == UnitChange.Kind.LEFT ? before.orElseThrow() : after;
    return causeBy(
        causesOn(side.variantCompiling(path).orElse(side.feasibility.variants().get(0))),
        kind,
        path);
  }

  private Optional<UnitChange> on(List<Variant> variants, String path, String was, String is) {
    return variants.isEmpty()
        ? Optional.empty()
        : change(
            Optional.empty(),
            Variant.architecturesOf(variants),
            path,
            was,
            is,
            kind -> causeBy(causesOn(variants.get(0)), kind, path));
  }
}
