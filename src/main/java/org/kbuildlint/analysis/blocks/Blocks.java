package org.kbuildlint.analysis.blocks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.analysis.files.Outside;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.blocks.Outline;
import org.kbuildlint.preprocessor.blocks.Probe;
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
  final Outlines outlines;
  final SymbolMacros symbols;
  final Definitions definitions;
  final Presences presences;
  final List<Problem> limits = new ArrayList<>();
  private final List<Stage> stages;
  private final Set<String> stageMacros;
  private final List<KconfigModel> models;

  private Blocks(Analysis analysis) {
    this.analysis = analysis;
    analysis.classes();
    analysis.progress().begin("Reading conditional blocks");
    Outside outside = new Outside(analysis.tree(), analysis.project().dialect(), analysis.graph());
    Predicate<String> isOutside =
        path -> outside.reasonForFolder(TreePaths.folderOf(path)).isPresent();
    BuildMacros build = new BuildMacros(analysis, isOutside);
    outlines =
        new Outlines(
            analysis.tree(),
            analysis.tree().files(),
            path ->
                build.mayForce(path)
                    && !analysis.graph().scripts().containsKey(path)
                    && !BuildText.isBuildFile(path));
    symbols = new SymbolMacros(analysis.project());
    stages = Stage.allIn(analysis);
    stageMacros = analysis.project().dialect().stageVariables();
    models = analysis.project().variants().stream().map(Variant::model).distinct().toList();
    presences = new Presences(analysis, outlines, build, isOutside);
    definitions =
        new Definitions(
            analysis,
            outlines,
            build,
            isOutside,
            outlines.byPath().values().stream()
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
    outlines
        .byPath()
        .forEach(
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
  Stream<String> macrosOf(Probe probe) {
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
        || models.stream().anyMatch(model -> model.mayHaveLost(symbol));
  }

  /**
   * Every way in which a file may be preprocessed.
   *
   * @param undefined what is made of a name that nothing defines
   */
  List<Reading> readingsOf(String path, Macro undefined) {
    Presences.Presence presence = presences.of(path);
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
            ? definitions.mayOverride(macro, path)
            : definitions.mayGive(macro);
    return isInDoubt ? Macro.UNKNOWN : symbols.meaningOf(macro).orElseThrow();
  }
}
