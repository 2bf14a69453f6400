package org.kbuildlint.analysis.blocks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.analysis.blocks.Blocks.Reading;
import org.kbuildlint.analysis.conditions.Chains;
import org.kbuildlint.analysis.conditions.ConflictEvidence;
import org.kbuildlint.analysis.conditions.Explanation.Reason;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.gates.RootCauses;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.preprocessor.MacroQuery;
import org.kbuildlint.preprocessor.Outline.Turn;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** Works out why no configuration comes to a block: the macro to blame, and the fewest lines. */
final class BlockEvidence {
  /**
   * The evidence on one variant.
   *
   * @param way the build lines and conditionals that lead to the block
   * @param facts what Kconfig sets against them
   * @param isGeneral whether the facts are the same on all variants
   */
  private record Part(Variant variant, List<Note> way, List<Note> facts, boolean isGeneral) {}

  private final ConflictEvidence conflicts;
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
    conflicts = new ConflictEvidence(project, feasibility);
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
    List<Turn> deciding = needed.stream().filter(turn -> isAmong(ownTurns, turn)).toList();
    Optional<String> symbol = culpritIn(deciding.isEmpty() ? ownTurns : deciding, goal);
    String macro =
        symbol
            .map(blocks.symbols::macroFor)
            .or(() -> probesOf(ownTurns).map(MacroQuery::name).findFirst())
            .orElse(way.get(way.size() - 1).branch().directive());
    List<Part> parts = Lazy.list(() -> partsOf(place, readings, context, needed, needsFile));
    List<Reason> reasons = Lazy.list(() -> reasonsOf(parts));
    List<Note> notes = Lazy.list(() -> orElse(labelled(parts), path, symbol, needed));
    if (symbol.isPresent()
        && feasibility.isImpossible(enabled(symbol.get()))
        && !feasibility.isImpossible(SymbolAtom.forgetting(List.of(symbol.get()), goal))) {
      String why = macro + " cannot be enabled" + onAnyArchitecture();
      return new Blocks.Dead(place, macro, why, symbol.map(roots::neverEnabled), reasons, notes);
    }
    Optional<Turn> outer = needed.stream().filter(turn -> !isAmong(ownTurns, turn)).findFirst();
    String where =
        (needsFile ? " where this file is " + (FileKind.isSource(path) ? "built" : "included") : "")
            + outer
                .map(
                    turn ->
                        (needsFile ? "," : "")
                            + " inside the conditional at line "
                            + turn.branch().line())
                .orElse("");
    String what =
        symbol
            .map(name -> stateOf(name, context, needed, deciding.isEmpty() ? ownTurns : deciding))
            .orElse("");
    return new Blocks.Dead(
        place,
        macro,
        (what.isEmpty()
                ? neverSuiting(macro, deciding.isEmpty() ? ownTurns : deciding)
                : macro + what)
            + where,
        Optional.empty(),
        reasons,
        notes);
  }

  /**
   * Of several symbols that a conditional tests, each may well have its value without the others.
   */
  private String neverSuiting(String macro, List<Turn> own) {
    List<String> others =
        probesOf(own)
            .flatMap(blocks::macrosOf)
            .flatMap(one -> blocks.symbols.symbolOf(one).stream())
            .map(blocks.symbols::macroFor)
            .distinct()
            .filter(one -> !one.equals(macro))
            .toList();
    return others.isEmpty()
        ? macro + " never has the value that it needs"
        : macro
            + " and "
            + (others.size() == 1 ? others.get(0) : "the other tested symbols")
            + " never have the values that it needs at the same time";
  }

  /**
   * Where the solver names no line, the symbol's definition and the directives that clash are the
   * evidence.
   */
  private List<Note> orElse(
      List<Note> notes, String path, Optional<String> symbol, List<Turn> needed) {
    return !notes.isEmpty()
        ? notes
        : Stream.concat(
                needed.stream().map(turn -> noteOn(path, turn)),
                symbol.stream().flatMap(name -> project.notesOn(name).stream()))
            .toList();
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

  private static Stream<MacroQuery> probesOf(List<Turn> turns) {
    return IntStream.range(0, turns.size())
        .mapToObj(i -> turns.get(turns.size() - 1 - i))
        .flatMap(turn -> turn.test().probes());
  }

  /**
   * Of the symbols that the turns test, the one to blame. One that several test is likelier it, as
   * in an {@code #elif} that repeats an {@code #if}.
   */
  private Optional<String> culpritIn(List<Turn> own, Condition goal) {
    List<String> tested =
        probesOf(own)
            .flatMap(blocks::macrosOf)
            .flatMap(macro -> blocks.symbols.symbolOf(macro).stream())
            .toList();
    return feasibility.decidingSymbol(
        tested.stream()
            .distinct()
            .sorted(Comparator.comparing(symbol -> Collections.frequency(tested, symbol) == 1))
            .toList(),
        goal,
        feasibility.variants());
  }

  private List<Part> partsOf(
      Location place,
      List<Reading> readings,
      List<Reading> context,
      List<Turn> needed,
      boolean needsFile) {
    try {
      List<Reading> least = needsFile ? leastOf(context, needed) : context;
      Condition goal = taking(least, needed);
      List<Part> parts = new ArrayList<>();
      for (Variant variant : conflicts.concerned(taking(readings, List.of()), goal, needsFile)) {
        List<Note> way = new ArrayList<>();
        if (needsFile) {
          way.addAll(
              gatesOf(place.path(), SymbolAtom.symbolsOf(taking(least, List.of())), variant));
        }
        needed.stream()
            .filter(turn -> turn.branch().line() != place.line())
            .forEach(turn -> way.add(noteOn(place.path(), turn)));
        List<Note> facts =
            Stream.concat(
                    boolsAsModules(needed, variant), conflicts.conflictIn(variant, goal).stream())
                .map(
                    note ->
                        note.location().equals(ConflictEvidence.NOWHERE) ? note.at(place) : note)
                .toList();
        if (way.isEmpty() && facts.isEmpty() && !needsFile && goal.isFalse()) {
          way.add(new Note(place, "this test contradicts itself"));
        }
        parts.add(new Part(variant, way, facts, conflicts.isGeneral(variant, goal)));
      }
      return parts;
    } catch (LimitException tooComplexToExplain) {
      return List.of();
    }
  }

  private static List<Reason> reasonsOf(List<Part> parts) {
    Map<Variant, List<Note>> notes = new LinkedHashMap<>();
    parts.forEach(
        part ->
            notes.put(
                part.variant, Stream.concat(part.way.stream(), part.facts.stream()).toList()));
    return Reason.grouped(
        List.copyOf(notes.keySet()),
        variant -> new Reason(List.of(), "", notes.getOrDefault(variant, List.of())));
  }

  /** As one list, in which a fact that may not hold everywhere says where it does. */
  private List<Note> labelled(List<Part> parts) {
    Map<Note, SortedSet<String>> holders = new LinkedHashMap<>();
    parts.forEach(part -> part.way.forEach(note -> holders.put(note, new TreeSet<>())));
    for (Part part : parts) {
      for (Note fact : part.facts) {
        Set<String> names = holders.computeIfAbsent(fact, absent -> new TreeSet<>());
        if (!part.isGeneral && project.variants().size() > 1 && !part.variant.name().isEmpty()) {
          names.add(part.variant.name());
        }
      }
    }
    List<Note> notes = new ArrayList<>();
    holders.forEach(
        (note, names) ->
            notes.add(
                names.isEmpty()
                    ? note
                    : new Note(
                        note.location(),
                        note.message() + " (on " + String.join(", ", names) + ")")));
    return notes;
  }

  /** The evaluator knows that a bool is never m, so no conflict tells of it. */
  private Stream<Note> boolsAsModules(List<Turn> needed, Variant variant) {
    return probesOf(needed)
        .map(
            probe ->
                probe.name()
                    + (probe.kind() == MacroQuery.Kind.MODULE ? Evaluator.MODULE_SUFFIX : ""))
        .distinct()
        .flatMap(
            macro ->
                blocks.symbols.symbolOf(macro).stream()
                    .filter(
                        symbol ->
                            macro.equals(blocks.symbols.macroFor(symbol) + Evaluator.MODULE_SUFFIX))
                    .filter(symbol -> project.catalog().shapeOf(symbol).type() == Type.BOOL)
                    .flatMap(
                        symbol ->
                            Stream.concat(Stream.of(variant), project.variants().stream())
                                .flatMap(one -> one.model().definitionsOf(symbol).stream())
                                .limit(1)
                                .map(
                                    place ->
                                        new Note(
                                            place,
                                            symbol
                                                + " is a bool, so Kconfig never defines "
                                                + macro))));
  }

  static Note noteOn(String path, Turn turn) {
    return new Note(
        Location.ofLine(path, turn.branch().line()),
        (turn.isTaken() ? "" : "else, after ") + turn.branch().directive());
  }

  /** The file's condition, less each symbol that the proof can do without. */
  private List<Reading> leastOf(List<Reading> context, List<Turn> needed) {
    List<Reading> least = context;
    for (String symbol : SymbolAtom.symbolsOf(taking(context, List.of()))) {
      List<Reading> wider =
          least.stream()
              .map(
                  reading ->
                      new Reading(
                          SymbolAtom.forgetting(List.of(symbol), reading.when()),
                          reading.evaluator()))
              .toList();
      least = feasibility.isImpossible(taking(wider, needed)) ? wider : least;
    }
    return least;
  }

  /**
   * The build lines that name these symbols; if none does, those that every way to the file takes.
   */
  private List<Note> gatesOf(String path, Set<String> symbols, Variant variant) {
    List<Node> nodes =
        Stream.concat(Stream.of(path), blocks.analysis.includersOf(path).stream())
            .flatMap(file -> blocks.analysis.graph().nodesOf(file).stream())
            .filter(node -> feasibility.in(variant, node.reach()) != Possibility.NO)
            .toList();
    List<Note> chain =
        nodes.stream()
            .flatMap(node -> Chains.linesTo(node, variant, feasibility).stream())
            .distinct()
            .toList();
    String prefix = project.dialect().prefix();
    List<Note> naming =
        chain.stream()
            .filter(
                note ->
                    Chains.variablesOf(note)
                        .anyMatch(
                            word ->
                                word.startsWith(prefix)
                                    && symbols.contains(word.substring(prefix.length()))))
            .toList();
    if (!naming.isEmpty()) {
      return naming;
    }
    Set<Location> avoidable =
        nodes.stream().flatMap(node -> avoidableTo(node, variant)).collect(Collectors.toSet());
    return chain.stream().filter(note -> !avoidable.contains(note.location())).toList();
  }

  /** The lines of the chain that the build can do without, since it has another way to the node. */
  private Stream<Location> avoidableTo(Node node, Variant variant) {
    Condition built = variant.restrict(feasibility.generously(node.reach()));
    Predicate<Condition> isAvoidable =
        when -> !built.implies(variant.restrict(feasibility.generously(when)));
    return Chains.stepsTo(node, variant, feasibility).stream()
        .flatMap(
            step ->
                Stream.concat(
                    Stream.of(step.word())
                        .filter(word -> isAvoidable.test(word.condition()))
                        .map(Word::location),
                    feasibility.gatesOf(step).stream()
                        .filter(gate -> isAvoidable.test(gate.condition()))
                        .map(gate -> gate.span().location())));
  }
}
