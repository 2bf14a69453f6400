package org.kbuildlint.analysis.blocks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.analysis.blocks.Blocks.Reading;
import org.kbuildlint.analysis.conditions.Chains;
import org.kbuildlint.analysis.conditions.Conflicts;
import org.kbuildlint.analysis.conditions.Explanation.Reason;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.gates.RootCauses;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.preprocessor.blocks.Outline.Turn;
import org.kbuildlint.preprocessor.blocks.Probe;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Sources;

/** Works out why no configuration comes to a block: the macro to blame, and the fewest lines. */
final class BlockEvidence {
  private static final int MAX_ARCHITECTURES = 2;
  private static final Location NOWHERE = Location.ofFile("");

  private final Map<List<Object>, List<Note>> conflicts = new HashMap<>();
  private final Blocks blocks;
  private final Project project;
  private final Feasibility feasibility;
  private final RootCauses roots;

  /** The feasibility may be limited to some variants. */
  BlockEvidence(Blocks blocks, Feasibility feasibility) {
    this.blocks = blocks;
    this.feasibility = feasibility;
    project = blocks.analysis.project();
    roots = new RootCauses(project, feasibility);
  }

  /** The last {@code own} turns of the way are those of the block's own conditional. */
  Blocks.Dead describe(String path, List<Reading> readings, List<Turn> way, int own) {
    Location place = Location.ofLine(path, way.get(way.size() - 1).branch().line());
    List<Reading> anywhere =
        readings.stream().map(reading -> new Reading(Condition.TRUE, reading.evaluator())).toList();
    boolean needsFile = !feasibility.isImpossible(taking(anywhere, way));
    List<Reading> context = needsFile ? readings : anywhere;
    List<Turn> needed = neededOf(way, context);
    Condition goal = taking(context, needed);
    List<Turn> ownTurns = way.subList(way.size() - own, way.size());
    Optional<String> symbol = culpritIn(ownTurns, goal);
    String macro =
        symbol
            .map(blocks.symbols::macroFor)
            .or(() -> probesOf(ownTurns).map(Probe::name).findFirst())
            .orElse(way.get(way.size() - 1).branch().directive());
    List<Reason> reasons = Lazy.list(() -> reasonsFor(place, context, needed, needsFile));
    if (symbol.isPresent() && feasibility.isImpossible(enabled(symbol.get()))) {
      String why = macro + " cannot be enabled" + onAnyArchitecture();
      return new Blocks.Dead(place, macro, why, symbol.map(roots::neverEnabled), reasons);
    }
    Optional<Turn> outer = needed.stream().filter(turn -> !isAmong(ownTurns, turn)).findFirst();
    String where =
        (needsFile ? " where this file is " + (Sources.isSource(path) ? "built" : "included") : "")
            + outer
                .map(
                    turn ->
                        (needsFile ? "," : "")
                            + " inside the conditional at line "
                            + turn.branch().line())
                .orElse("");
    String what = symbol.map(name -> stateOf(name, context, needed, ownTurns)).orElse("");
    return new Blocks.Dead(
        place,
        macro,
        macro + (what.isEmpty() ? " never has the value that it needs" : what) + where,
        Optional.empty(),
        reasons);
  }

  private static boolean isAmong(List<Turn> turns, Turn turn) {
    return turns.stream().anyMatch(one -> one == turn);
  }

  private String onAnyArchitecture() {
    return blocks.analysis.architectures().isEmpty()
            || feasibility.variants().size() < project.variants().size()
        ? ""
        : " on any architecture";
  }

  /**
   * What holds of a switch whenever the preprocessor comes to the conditional; empty if neither.
   */
  private String stateOf(String symbol, List<Reading> context, List<Turn> needed, List<Turn> own) {
    Condition before =
        taking(context, needed.stream().filter(turn -> !isAmong(own, turn)).toList());
    Condition test = taking(context, own);
    Condition on = enabled(symbol);
    if (test.implies(on) && feasibility.isImpossible(before.and(on))) {
      return " is never enabled";
    }
    return test.implies(on.not()) && feasibility.isImpossible(before.andNot(on))
        ? " is always enabled"
        : "";
  }

  private Condition enabled(String symbol) {
    return project.conditions().of(new SymbolAtom.Enabled(symbol));
  }

  static Condition taking(List<Reading> readings, List<Turn> way) {
    return readings.stream()
        .map(reading -> reading.when().and(reading.evaluator().mayTake(way)))
        .reduce(Condition.FALSE, Condition::or);
  }

  /** The turns that cannot be spared. Outer ones are tried first, so that inner ones stay. */
  private List<Turn> neededOf(List<Turn> way, List<Reading> context) {
    List<Turn> needed = way;
    for (Turn turn : way) {
      List<Turn> fewer = needed.stream().filter(other -> other != turn).toList();
      needed = feasibility.isImpossible(taking(context, fewer)) ? fewer : needed;
    }
    return needed;
  }

  private static Stream<Probe> probesOf(List<Turn> turns) {
    return IntStream.range(0, turns.size())
        .mapToObj(i -> turns.get(turns.size() - 1 - i))
        .flatMap(turn -> turn.test().probes());
  }

  /** The first symbol that would let the block be compiled if it had another value. */
  private Optional<String> culpritIn(List<Turn> own, Condition goal) {
    List<String> symbols =
        probesOf(own)
            .flatMap(blocks::macrosOf)
            .flatMap(macro -> blocks.symbols.symbolOf(macro).stream())
            .distinct()
            .toList();
    return symbols.stream()
        .filter(symbol -> symbols.size() > 1 && !feasibility.isImpossible(without(symbol, goal)))
        .findFirst()
        .or(() -> symbols.stream().findFirst());
  }

  private static Condition without(String symbol, Condition condition) {
    return new Restriction(
            atom ->
                atom instanceof SymbolAtom about && about.symbol().equals(symbol)
                    ? Restriction.Fate.EITHER
                    : Restriction.Fate.KEPT)
        .apply(condition);
  }

  private static SortedSet<String> symbolsOf(Condition condition) {
    return condition.atoms().stream()
        .filter(SymbolAtom.class::isInstance)
        .map(atom -> ((SymbolAtom) atom).symbol())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private List<Reason> reasonsFor(
      Location place, List<Reading> context, List<Turn> needed, boolean needsFile) {
    try {
      List<Reading> least = needsFile ? leastOf(context, needed) : context;
      Condition goal = taking(least, needed);
      List<Variant> variants = concerned(taking(context, List.of()), goal);
      List<Note> notes = new ArrayList<>();
      if (needsFile && !variants.isEmpty()) {
        notes.addAll(gatesOf(place.path(), symbolsOf(taking(least, List.of())), variants.get(0)));
      }
      needed.stream()
          .filter(turn -> turn.branch().line() != place.line())
          .forEach(turn -> notes.add(noteOn(place.path(), turn)));
      return Reason.grouped(
          variants,
          variant ->
              new Reason(
                  List.of(),
                  "",
                  Stream.concat(
                          notes.stream(),
                          conflictIn(variant, goal).stream()
                              .map(
                                  note ->
                                      note.location().equals(NOWHERE)
                                          ? new Note(place, note.message())
                                          : note))
                      .toList()));
    } catch (LimitException tooComplexToExplain) {
      return List.of();
    }
  }

  static Note noteOn(String path, Turn turn) {
    return new Note(
        Location.ofLine(path, turn.branch().line()),
        (turn.isTaken() ? "" : "else, after ") + turn.branch().directive());
  }

  /**
   * A few architectures that build the file, since the lines are costly to find. One will do if its
   * lines are common to all. One that knows none of the symbols has nothing to add to one that
   * does.
   */
  private List<Variant> concerned(Condition present, Condition goal) {
    List<Variant> chosen = new ArrayList<>();
    for (boolean mustKnow : new boolean[] {true, false}) {
      for (Variant variant : feasibility.variants()) {
        if (chosen.size() < MAX_ARCHITECTURES
            && chosen.stream().noneMatch(one -> one.architecture().equals(variant.architecture()))
            && (!mustKnow
                || symbolsOf(variant.restrict(goal)).stream().anyMatch(variant.model()::declares))
            && feasibility.roughTestFor(variant).test(variant.restrict(present))) {
          chosen.add(variant);
          if (chosen.size() == 1 && isCommon(conflictIn(variant, goal))) {
            return chosen;
          }
        }
      }
      if (!chosen.isEmpty()) {
        break;
      }
    }
    return chosen;
  }

  private static boolean isCommon(List<Note> notes) {
    return notes.stream()
        .map(note -> note.location().path())
        .noneMatch(path -> path.isEmpty() || path.startsWith("arch/"));
  }

  /** A note that has no place of its own has an empty path. */
  private List<Note> conflictIn(Variant variant, Condition goal) {
    return conflicts.computeIfAbsent(
        List.of(variant.number(), goal),
        absent ->
            Conflicts.against(feasibility, goal, List.of(variant), List.of(), NOWHERE).stream()
                .flatMap(reason -> reason.notes().stream())
                .toList());
  }

  /** The file's condition, less each symbol that the proof can do without. */
  private List<Reading> leastOf(List<Reading> context, List<Turn> needed) {
    List<Reading> least = context;
    for (String symbol : symbolsOf(taking(context, List.of()))) {
      List<Reading> wider =
          least.stream()
              .map(reading -> new Reading(without(symbol, reading.when()), reading.evaluator()))
              .toList();
      least = feasibility.isImpossible(taking(wider, needed)) ? wider : least;
    }
    return least;
  }

  /** The build lines that name these symbols; if none does, all those on the way to the file. */
  private List<Note> gatesOf(String path, Set<String> symbols, Variant variant) {
    List<Note> chain =
        Stream.concat(Stream.of(path), blocks.analysis.includersOf(path).stream())
            .flatMap(file -> blocks.analysis.graph().nodesOf(file).stream())
            .filter(node -> feasibility.in(variant, node.reach()) != Possibility.NO)
            .flatMap(node -> Chains.linesTo(node, variant, feasibility).stream())
            .distinct()
            .toList();
    String prefix = project.dialect().prefix();
    List<Note> naming =
        chain.stream()
            .filter(
                note ->
                    Stream.of(note.message().split("\\W++"))
                        .anyMatch(
                            word ->
                                word.startsWith(prefix)
                                    && symbols.contains(word.substring(prefix.length()))))
            .toList();
    return naming.isEmpty() ? chain : naming;
  }
}
