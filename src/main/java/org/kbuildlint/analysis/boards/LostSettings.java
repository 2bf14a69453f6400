package org.kbuildlint.analysis.boards;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.intent.Guesses;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.board.Defconfig;
import org.kbuildlint.kconfig.board.Loss;
import org.kbuildlint.kconfig.board.Resolution;
import org.kbuildlint.kconfig.model.Setting;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** Finds the lines that do nothing: on the team's boards or, without any, in every file. */
public final class LostSettings {
  /** What came of one board or one fragment. */
  private record Verdict(String name, Set<String> files, long symbols, List<Loss> losses) {
    Verdict(String name, Defconfig defconfig, List<Loss> losses) {
      this(
          name,
          defconfig.files(),
          defconfig.settings().stream().map(Setting::symbol).distinct().count(),
          losses);
    }
  }

  private final Analysis analysis;
  private final Boards boards;

  private LostSettings(Analysis analysis) {
    this.analysis = analysis;
    this.boards = new Boards(analysis);
  }

  /** A board that is not there has no lines. In a baseline that is no error: it may be new. */
  public static List<LostSetting> in(Analysis analysis) {
    LostSettings search = new LostSettings(analysis);
    return analysis.settings().boards().isEmpty() ? search.inEveryFile() : search.onBoards();
  }

  private List<LostSetting> onBoards() {
    List<String> specs = analysis.settings().boards().specs();
    List<Board> named =
        ifUsable(() -> boards.named(specs))
            .orElseGet(
                () ->
                    specs.stream()
                        .flatMap(
                            spec ->
                                ifUsable(() -> boards.named(List.of(spec)))
                                    .orElse(List.of())
                                    .stream())
                        .toList());
    return merged(DeepStack.map(named, this::verdictOn));
  }

  /** A file that several defconfigs include is at fault only where it serves none of them. */
  private List<LostSetting> inEveryFile() {
    List<String> files =
        analysis.project().dialect().isClosed() ? ConfigFiles.in(analysis.tree()) : List.of();
    List<Verdict> verdicts = new ArrayList<>();
    DeepStack.map(
            files.stream().filter(this::isBoard).toList(),
            path -> ifUsable(() -> verdictOn(boards.board(path, List.of(path)))))
        .forEach(verdict -> verdict.ifPresent(verdicts::add));
    verdicts.removeAll(verdicts.stream().filter(one -> isOverlay(one, verdicts)).toList());
    Set<String> read =
        verdicts.stream().flatMap(verdict -> verdict.files.stream()).collect(Collectors.toSet());
    DeepStack.map(
            files.stream().filter(path -> !read.contains(path)).toList(),
            path -> ifUsable(() -> verdictOnFragment(path)))
        .forEach(verdict -> verdict.ifPresent(verdicts::add));
    return merged(verdicts).stream()
        .filter(LostSetting::isOnAll)
        .map(lost -> new LostSetting(lost.loss(), List.of(), true))
        .toList();
  }

  private static boolean isOverlay(Verdict file, List<Verdict> all) {
    long wanting =
        file.losses.stream()
            .filter(loss -> !loss.setting().asksOff())
            .map(Loss::cause)
            .filter(cause -> cause == Loss.Cause.UNMET_DEPENDENCY || cause == Loss.Cause.NO_MODULES)
            .count();
    return wanting > 0
        && Guesses.isOverlay(
            file.symbols,
            wanting,
            all.stream()
                .filter(
                    base ->
                        ConfigFiles.architectureOf(base.name)
                            .equals(ConfigFiles.architectureOf(file.name)))
                .mapToLong(Verdict::symbols)
                .max()
                .orElse(0));
  }

  private boolean isBoard(String path) {
    return ConfigFiles.isDefconfig(path)
        && (!boards.needsArchitecture() || ConfigFiles.architectureOf(path).isPresent());
  }

  private static <T> Optional<T> ifUsable(Supplier<T> work) {
    try {
      return Optional.of(work.get());
    } catch (UsageException noBoard) {
      return Optional.empty();
    }
  }

  private Verdict verdictOn(Board board) {
    return new Verdict(
        board.name(),
        board.defconfig(),
        board.resolve().losses().stream().flatMap(loss -> inTree(loss).stream()).toList());
  }

  /** Any base may lie under it, on any architecture that can use it. */
  private Verdict verdictOnFragment(String path) {
    Defconfig fragment = boards.read(path);
    Optional<String> folder =
        ConfigFiles.architectureOf(path).filter(name -> boards.needsArchitecture());
    List<Resolution> resolutions =
        analysis.feasibility().variants().stream()
            .filter(variant -> folder.map(name -> Boards.isOf(variant, name)).orElse(true))
            .map(Variant::model)
            .distinct()
            .map(model -> Resolution.overAnyBase(model, boards.freeSymbols, fragment))
            .toList();
    List<Loss> losses = new ArrayList<>();
    for (Setting setting : fragment.settings()) {
      if (resolutions.stream()
          .allMatch(resolution -> resolution.lossOf(setting).flatMap(this::inTree).isPresent())) {
        resolutions.stream()
            .flatMap(resolution -> resolution.lossOf(setting).flatMap(this::inTree).stream())
            .min(Comparator.comparing(loss -> loss.cause() == Loss.Cause.NO_SUCH_SYMBOL))
            .ifPresent(losses::add);
      }
    }
    return new Verdict(path, fragment, losses);
  }

  /** A symbol that only other architectures have is off here, so a line that says so is right. */
  private Optional<Loss> inTree(Loss loss) {
    String symbol = loss.setting().symbol();
    if (loss.cause() != Loss.Cause.NO_SUCH_SYMBOL) {
      return Optional.of(loss);
    }
    List<Variant> owners =
        analysis.project().variants().stream()
            .filter(variant -> variant.model().declares(symbol))
            .toList();
    if (owners.isEmpty()) {
      String reason = symbol + " is defined in a Kconfig file that is never read";
      return Optional.of(
          analysis
              .project()
              .unreadDefinitionOf(symbol)
              .map(place -> definedAt(place, reason, loss))
              .orElse(loss));
    }
    Location place = owners.get(0).model().definitionsOf(symbol).get(0);
    String reason =
        "only the Kconfig of "
            + String.join(", ", Variant.architecturesOf(owners))
            + " defines "
            + symbol;
    return loss.setting().asksOff()
        ? Optional.empty()
        : Optional.of(definedAt(place, reason, loss));
  }

  private static Loss definedAt(Location place, String reason, Loss loss) {
    Note note = new Note(place, loss.setting().symbol() + " is defined here");
    return new Loss(loss.setting(), loss.cause(), reason, List.of(note), Optional.empty());
  }

  private static List<LostSetting> merged(List<Verdict> verdicts) {
    Map<String, Integer> readers = new HashMap<>();
    Map<Location, Loss> first = new TreeMap<>();
    Map<Location, SortedSet<String>> losers = new HashMap<>();
    for (Verdict verdict : verdicts) {
      verdict.files.forEach(file -> readers.merge(file, 1, Integer::sum));
      for (Loss loss : verdict.losses) {
        first.putIfAbsent(loss.setting().location(), loss);
        losers
            .computeIfAbsent(loss.setting().location(), absent -> new TreeSet<>())
            .add(verdict.name);
      }
    }
    return first.entrySet().stream()
        .map(
            line -> {
              List<String> names = List.copyOf(losers.getOrDefault(line.getKey(), new TreeSet<>()));
              return new LostSetting(
                  line.getValue(),
                  names,
                  names.size() == readers.getOrDefault(line.getKey().path(), 0));
            })
        .toList();
  }
}
