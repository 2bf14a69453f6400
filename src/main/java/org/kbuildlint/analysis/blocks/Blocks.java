package org.kbuildlint.analysis.blocks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.analysis.explain.Spelling;
import org.kbuildlint.intent.Guesses;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.IncludeGraph;
import org.kbuildlint.preprocessor.MacroQuery;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.TreePaths;

/** The conditional blocks of a whole tree, and all that bears on their macros. */
public final class Blocks {
  /**
   * A block that no configuration compiles, though the one around it can be.
   *
   * @param macro the one to blame
   * @param why a clause
   * @param root a clause that is the same for the findings that one change would fix
   * @param reasons the lines to blame, which are looked for only if they are read
   * @param notes the same as one list, with the architectures named where that matters
   */
  public record Dead(
      Location location,
      String macro,
      String why,
      Optional<String> root,
      List<Explanation.Reason> reasons,
      List<Note> notes) {}

  /**
   * A test of a macro that nothing defines.
   *
   * @param meant the macro that was likely meant
   * @param lacksPrefix whether the name is a symbol's, but for its prefix
   */
  public record Undefined(
      Location location, String macro, Optional<String> meant, boolean lacksPrefix) {}

  /** One way in which a file is preprocessed, and when. */
  record Reading(Condition when, Evaluator evaluator) {}

  final Analysis analysis;
  final SortedMap<String, Outline> outlines;
  final SymbolMacros symbols;
  final Definitions definitions;
  final CompileConditions presences;
  final List<Problem> limits = new ArrayList<>();
  private final List<Stage> stages;
  private final Set<String> stageMacros;
  private final List<KconfigModel> models;
  private final Set<String> absentKconfigs;

  /** The macros that are tested in the folder of an absent Kconfig file, or below it. */
  private final Set<String> testedNearAbsentKconfig;

  private Blocks(Analysis analysis) {
    this.analysis = analysis;
    analysis.classes();
    analysis.progress().begin("Reading conditional blocks");
    BuildMacros build = new BuildMacros(analysis);
    analysis.tree().files().stream()
        .filter(
            path ->
                !IncludeGraph.covers(path)
                    && build.mayForce(path)
                    && !analysis.graph().scripts().containsKey(path)
                    && !ScriptWords.mayGiveMacros(path))
        .forEach(analysis.includes()::readInFull);
    Set<String> others = analysis.includes().filesReadInFull();
    outlines =
        Outline.ofAll(
            analysis.tree(),
            analysis.tree().files().stream()
                .filter(path -> IncludeGraph.covers(path) || others.contains(path))
                .filter(path -> !path.endsWith(".rs"))
                .toList());
    symbols = new SymbolMacros(analysis.project());
    stages = Stage.allIn(analysis);
    stageMacros = analysis.project().dialect().stageVariables();
    models = analysis.project().variants().stream().map(Variant::model).distinct().toList();

    absentKconfigs =
        models.stream()
            .flatMap(model -> model.absentFiles().keySet().stream())
            .collect(Collectors.toSet());
    testedNearAbsentKconfig =
        absentKconfigs.stream()
            .map(TreePaths::folderOf)
            .flatMap(folder -> outlines.subMap(folder + "/", folder + "0").values().stream())
            .flatMap(Outline::probes)
            .flatMap(this::macrosOf)
            .collect(Collectors.toSet());
    presences = new CompileConditions(analysis, build);
    definitions =
        new Definitions(
            analysis,
            outlines,
            build,
            outlines.values().stream()
                .flatMap(Outline::probes)
                .distinct()
                .flatMap(this::macrosOf)
                .flatMap(
                    macro ->
                        Stream.of(
                            macro,
                            macro + Evaluator.MODULE_SUFFIX,
                            SymbolMacros.withoutModule(macro))));
  }

  /** Paths are those of the whole tree. */
  public static Blocks of(Analysis analysis) {
    return analysis.part(Blocks.class, Blocks::new);
  }

  public List<Dead> dead() {
    analysis.progress().begin("Deciding conditional blocks");
    return new DeadBlocks(this).find();
  }

  public List<Undefined> undefined() {
    return new UndefinedMacros(this).find();
  }

  /** The files whose blocks cannot be told. One that cannot be read is the analysis's to report. */
  public List<Problem> problems() {
    List<Problem> problems = new ArrayList<>(limits);
    outlines.forEach(
        (path, outline) ->
            outline
                .flaw()
                .filter(flaw -> flaw.line() > 0 && presences.isChecked(path))
                .ifPresent(flaw -> problems.add(problemIn(path, flaw))));
    return problems;
  }

  static Problem problemIn(String path, Outline.Flaw flaw) {
    return new Problem(
        Location.ofLine(path, flaw.line()),
        flaw.reason() + ", so the blocks of the file are not analysed");
  }

  /** Those that a probe reads in some stage. */
  Stream<String> macrosOf(MacroQuery probe) {
    return probe.kind().isStaged()
        ? Stream.concat(stages.stream(), Stream.of(Stage.TOOLS))
            .map(stage -> Evaluator.macroOf(probe, stage.prefix()))
        : Stream.of(probe.name());
  }

  /** Whether it is proved that nothing defines a macro that has the form of a symbol's. */
  boolean isUndefined(String macro) {
    String plain = SymbolMacros.withoutModule(macro);
    return symbols.isReserved(plain)
        && symbols.symbolOf(macro).isEmpty()
        && !stageMacros.contains(macro)
        && Stream.of(macro, plain).noneMatch(this::mayBeGiven);
  }

  private boolean mayBeGiven(String macro) {
    String symbol = symbols.stemOf(macro).orElseThrow();
    return definitions.mayGive(macro)
        || analysis.project().mayBeDefinedElsewhere(symbol)
        || analysis.settings().freeSymbols().contains(symbol)
        || models.stream().anyMatch(model -> model.mayBeInUnreadableText(symbol))
        || mayBeInAbsentKconfig(macro, symbol);
  }

  /**
   * An absent Kconfig file may have defined what its own folder tests or is named like, but hardly
   * a slip of another symbol.
   */
  private boolean mayBeInAbsentKconfig(String macro, String symbol) {
    return (testedNearAbsentKconfig.contains(macro)
            || absentKconfigs.stream().anyMatch(path -> Guesses.isNamedAfterFolder(symbol, path)))
        && Spelling.nearest(symbol, analysis.project()).isEmpty();
  }

  /**
   * Every way in which a file may be preprocessed.
   *
   * @param undefined what is made of a name that nothing defines
   */
  List<Reading> readingsOf(String path, Macro undefined) {
    CompileConditions.Compilation presence = presences.of(path);
    Map<String, Macro> known = new HashMap<>();
    Function<String, Macro> macros =
        name -> known.computeIfAbsent(name, absent -> meaningIn(path, name, undefined));
    List<Reading> readings = new ArrayList<>();
    for (Stage stage : stages) {
      Function<String, Macro> inStage =
          name ->
              stageMacros.contains(name) && !definitions.mayChange(name, path)
                  ? Macro.oneWhere(Condition.of(stage.macros().contains(name)))
                  : macros.apply(name);
      readings.add(
          new Reading(
              presence.configured().and(stage.when()), new Evaluator(inStage, stage.prefix())));
    }
    if (presence.alsoBare()) {
      readings.add(new Reading(Condition.TRUE, unconfigured(macros)));
      if (stages.size() > 1) {
        readings.add(new Reading(Condition.TRUE, new Evaluator(macros, Stage.TOOLS.prefix())));
      }
    }
    return readings;
  }

  /** As a program sees a file, with no symbol defined. */
  Evaluator unconfigured(Function<String, Macro> macros) {
    return new Evaluator(
        name ->
            name.equals("__KERNEL__") || macros.apply(name) != Macro.UNKNOWN
                ? Macro.UNDEFINED
                : Macro.UNKNOWN,
        "");
  }

  /** Whether a macro that Kconfig or a stage sets may have another value in a file. */
  boolean mayOverrule(String macro, String path) {
    return stageMacros.contains(macro)
        ? definitions.mayChange(macro, path)
        : symbols.stemOf(macro).isPresent()
            && meaningIn(path, macro, Macro.UNDEFINED) == Macro.UNKNOWN;
  }

  private Macro meaningIn(String path, String macro, Macro undefined) {
    if (definitions.hasUnknownFlags(path)) {
      return Macro.UNKNOWN;
    }
    Optional<String> symbol = symbols.symbolOf(macro);
    if (symbol.isEmpty()) {
      return isUndefined(macro) ? undefined : Macro.UNKNOWN;
    }
    boolean isInDoubt =
        analysis.project().catalog().declares(symbol.get())
            ? analysis.project().isSetOutsideKconfig(symbol.get())
                || definitions.mayOverride(macro, path)
            : definitions.mayGive(macro);
    return isInDoubt ? Macro.UNKNOWN : symbols.meaningOf(macro).orElseThrow();
  }
}
