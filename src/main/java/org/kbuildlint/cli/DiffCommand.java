package org.kbuildlint.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.BoardList;
import org.kbuildlint.analysis.NotKbuildTreeException;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.boards.Boards;
import org.kbuildlint.analysis.change.BoardBuild;
import org.kbuildlint.analysis.change.BuildDiff;
import org.kbuildlint.analysis.change.PlainBuild;
import org.kbuildlint.analysis.change.SettingChange;
import org.kbuildlint.analysis.change.UnitChange;
import org.kbuildlint.cli.formats.DiffReport;
import org.kbuildlint.cli.formats.DiffSummary;
import org.kbuildlint.cli.formats.Json;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.git.RevisionTree;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "diff",
    description =
        "Shows which sources a change takes out of the build or brings in, and the line that does it.",
    footer =
        "%nExamples:%n  kbuildlint diff --since origin/main --format markdown%n  kbuildlint diff --against ../linux-6.1 --board arch/arm/configs/imx_v6_v7_defconfig")
final class DiffCommand extends TreeCommand {
  enum Format {
    TEXT,
    MARKDOWN,
    JSON
  }

  @Option(
      names = "--since",
      paramLabel = "REF",
      description = "Compare the tree with the merge base of HEAD and this git revision.")
  private Optional<String> since = Optional.empty();

  @Option(
      names = "--against",
      paramLabel = "TREE",
      description = "Compare the tree with the older copy in this folder.")
  private Optional<Path> against = Optional.empty();

  @Option(names = "--arch", paramLabel = "A", description = "Only this architecture.")
  private Optional<String> architecture = Optional.empty();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text (default), markdown or json.")
  private Format format = Format.TEXT;

  @Mixin private TypeOption types;
  @Mixin private BoardOption boards;

  @Override
  Optional<String> givenRevision() {
    return since;
  }

  @Override
  int run() {
    if (since.isPresent() == against.isPresent()) {
      throw new UsageException(
          "say what to compare with: give either --since REF or --against TREE");
    }
    use(boards, architecture);
    BoardList listed = settings.analysis().boards();
    settings =
        settings.withBoards(new BoardList(listed.specs(), architecture, listed.outsideFiles()));
    DiffReport report;
    if (against.isPresent()) {
      report = compare(EarlierTree.at(against.get(), this), against.get().toString());
    } else {
      try (RevisionTree base = RevisionTree.atMergeBase(tree, since.orElseThrow())) {
        report = compare(base, base.isCommit() ? base.describe() : "the empty tree");
        base.requireComplete();
      }
    }
    switch (format) {
      case JSON -> Json.print(out(), report.toJson());
      case MARKDOWN -> new DiffSummary(report).markdown().forEach(out()::println);
      default -> new DiffSummary(report).text().forEach(out()::println);
    }
    return report.isEmpty() ? 0 : Main.NO;
  }

  private DiffReport compare(SourceTree earlier, String name) {
    BoardList list = settings.analysis().boards();
    Optional<String> only = list.isEmpty() ? architecture : Boards.sharedArchitecture(list);
    Supplier<Analysis> started =
        DeepStack.start("baseline", () -> analyseEarlier(earlier, name, only));
    Analysis after = analyseBuild(only);
    List<Problem> problems = after.problems();
    Analysis before = started.get();
    BuildDiff diff = BuildDiff.between(before, after);
    Set<FileKind> kinds = types.kinds();
    boolean hasOthers = !kinds.equals(Set.of(FileKind.SOURCE));
    List<UnitChange> units = new ArrayList<>();
    List<SettingChange> values = new ArrayList<>();
    List<String> names = new ArrayList<>();
    if (list.isEmpty()) {
      units.addAll(diff.onArchitectures(architecture));
      units.addAll(hasOthers ? diff.othersOn(architecture, kinds) : List.of());
    } else {
      Map<String, BoardBuild> old = buildsOf(before, after);
      for (BoardBuild is : buildsOf(after, before).values()) {
        Optional<BuildDiff.OnBoard> board =
            Optional.ofNullable(old.remove(is.name())).map(was -> diff.on(was, is));
        names.add(is.name());
        units.addAll(
            board.map(BuildDiff.OnBoard::units).orElseGet(() -> diff.onLoneBoard(is, false)));
        board.filter(any -> hasOthers).ifPresent(both -> units.addAll(both.others(kinds)));
        values.addAll(board.map(BuildDiff.OnBoard::settings).orElse(List.of()));
      }
      old.values().forEach(was -> units.addAll(diff.onLoneBoard(was, true)));
      names.addAll(old.keySet());
    }
    units.removeIf(unit -> !kinds.contains(FileKind.of(unit.path())));
    warn(problems);
    return new DiffReport(
        name,
        hasOthers ? "file" : "source",
        names,
        units,
        values,
        List.copyOf(diff.unknown()),
        settings.redactionOfResults());
  }

  /** By name, in the order in which the boards are given. */
  private static Map<String, BoardBuild> buildsOf(Analysis tree, Analysis other) {
    Map<String, BoardBuild> builds = new LinkedHashMap<>();
    PlainBuild.of(tree)
        .on(Boards.beside(tree, other), false)
        .forEach(board -> builds.put(board.name(), board));
    return builds;
  }

  private Analysis analyseEarlier(SourceTree earlier, String name, Optional<String> only) {
    try {
      return Analysis.ofBuild(earlier, kernel, settings.analysis(), Progress.SILENT, only);
    } catch (NotKbuildTreeException none) {
      throw new UsageException(name + " holds no Kbuild tree to compare with");
    }
  }
}
