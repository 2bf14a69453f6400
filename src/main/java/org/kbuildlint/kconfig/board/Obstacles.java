package org.kbuildlint.kconfig.board;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.model.ConflictWording;
import org.kbuildlint.kconfig.model.LineEdits;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.semantics.Semantics;
import org.kbuildlint.kconfig.semantics.Tri;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** Follows a symbol's value back through Kconfig, to the settings that decide it or are lacking. */
final class Obstacles {
  /** A line that holds a symbol down, and the symbols that make it do so. */
  record Barrier(Line line, List<String> symbols) {}

  private static final int MAX_NOTES = 10;
  private static final int MAX_BRANCHES = 3;

  private final Completion logic;
  private final Set<String> visited = new HashSet<>();
  private final List<Note> notes = new ArrayList<>();
  private final List<String> roots = new ArrayList<>();

  Obstacles(Completion logic) {
    this.logic = logic;
  }

  List<Note> notes() {
    return notes.stream().distinct().toList();
  }

  /** Where the first trail ends. */
  Optional<String> root() {
    return roots.stream().findFirst();
  }

  /** The line that keeps a symbol's prompt hidden or, if {@code isCap}, no higher than m. */
  Optional<Barrier> barrierOf(Symbol symbol, boolean isCap) {
    return barrierAmong(symbol.prompts(), isCap);
  }

  /** The same for some of its prompts, defaults or selects. */
  Optional<Barrier> barrierAmong(List<Line> owned, boolean isCap) {
    for (Line own : owned) {
      List<Line> guards = guardsOf(own).toList();
      if (!isCap || guards.stream().noneMatch(guard -> isLow(guard.property().guard(), false))) {
        Optional<Line> low =
            guards.stream().filter(guard -> isLow(guard.property().guard(), isCap)).findFirst();
        if (low.isPresent()) {
          return Optional.of(
              new Barrier(
                  low.get(), culpritsOf(low.get().property().guard(), isCap).distinct().toList()));
        }
      }
    }
    return Optional.empty();
  }

  /** The lines whose conditions limit a prompt or a default, from the innermost. */
  private Stream<Line> guardsOf(Line own) {
    boolean isPrompt = own.property().kind() == Property.Kind.PROMPT;
    Stream<Line> inherited =
        LineEdits.around(own.entry())
            .filter(
                line ->
                    switch (line.property().kind()) {
                      case DEPENDS -> true;
                      case VISIBLE -> isPrompt;
                      case PROMPT ->
                          line.entry().statement().kind == Statement.Kind.CHOICE
                              && logic.assumptions.model.generation.choicesHaveModes();
                      default -> false;
                    });
    return Stream.concat(inherited, Stream.of(own));
  }

  private boolean isLow(Expr expr, boolean isCap) {
    Tri value = logic.evaluate(expr, true);
    return isCap ? value.yes() == Semantics.FALSE : value.isN();
  }

  private Stream<String> culpritsOf(Expr low, boolean isCap) {
    if (low instanceof Expr.And || low instanceof Expr.Or) {
      Expr.Binary both = (Expr.Binary) low;
      return Stream.of(both.left(), both.right())
          .filter(side -> isLow(side, isCap))
          .flatMap(side -> culpritsOf(side, isCap));
    }
    List<String> names = new ArrayList<>();
    low.forEach(
        operand -> {
          if (operand instanceof Expr.Ref ref
              && (operand == low || logic.assumptions.model.declares(ref.name()))) {
            names.add(ref.name());
          }
        });
    return names.stream();
  }

  /** Words such as "BUS is n", for the first few of the symbols whose values are known. */
  List<String> statesOf(List<String> names) {
    return names.stream().flatMap(name -> stateOf(name).stream()).limit(MAX_BRANCHES).toList();
  }

  private Optional<String> stateOf(String name) {
    Symbol symbol = logic.assumptions.model.find(name);
    return symbol == null
        ? Optional.of(name + " is not defined here")
        : logic.knownValueOf(symbol).map(value -> name + " is " + shown(symbol, value));
  }

  static String shown(Symbol symbol, String value) {
    if (symbol.type().isText() && value.equals("n")) {
      return "not set";
    }
    return symbol.type().isSwitch() || symbol.type().isNumber() && !value.isEmpty()
        ? value
        : '"' + value + '"';
  }

  /** The first select that holds the symbol at m or more or, if {@code isToYes}, at y. */
  Optional<Line> selectorOf(Symbol symbol, boolean isToYes) {
    return symbol.selectors().stream()
        .filter(
            line -> {
              Tri reverseDependency = logic.narrow(symbol, logic.reverseDependency(line));
              return symbol.choice() == null
                  && (isToYes ? reverseDependency.isY() : reverseDependency.on() == Semantics.TRUE);
            })
        .findFirst();
  }

  /**
   * The line through which a symbol has its value: a prompt that a setting answers, or else the one
   * that sets it.
   */
  Optional<Line> setterOf(Symbol symbol, String value) {
    Predicate<Line> applies = line -> logic.applies(line).on() == Semantics.TRUE;
    if (!logic.visibility(symbol).isN() && logic.requests.asks(symbol, value)) {
      return symbol.prompts().stream().filter(line -> !logic.applies(line).isN()).findFirst();
    }
    Optional<Line> byDefault =
        Optional.ofNullable(symbol.choice()).orElse(symbol).defaults().stream()
            .filter(applies)
            .findFirst()
            .filter(
                line ->
                    symbol.choice() == null
                        || line.property().value().toString().equals(symbol.name));
    if (value.equals("n") || symbol.type().isText()) {
      return byDefault;
    }
    Predicate<Tri> suffices =
        offered -> value.equals("y") ? logic.narrow(symbol, offered).isY() : !offered.isN();
    boolean isAnswered =
        !logic.visibility(symbol).isN() && logic.requests.of(symbol.name).isPresent();
    return selectorOf(symbol, value.equals("y"))
        .or(
            () ->
                symbol.prompts().stream()
                    .filter(line -> isAnswered && applies.test(line))
                    .findFirst())
        .or(
            () ->
                byDefault.filter(
                    line ->
                        symbol.choice() != null
                            || suffices.test(logic.evaluate(line.property().value(), false))))
        .or(
            () ->
                symbol.impliers().stream()
                    .filter(line -> suffices.test(logic.reverseDependency(line)))
                    .findFirst())
        .or(() -> symbol.prompts().stream().filter(applies).findFirst());
  }

  void follow(Barrier barrier) {
    notes.add(ConflictWording.noteOn(barrier.line));
    barrier.symbols.stream()
        .filter(logic.assumptions.model::declares)
        .limit(MAX_BRANCHES)
        .forEach(this::follow);
  }

  void follow(Line select) {
    follow(new Barrier(select, List.of(select.entry().defined().name)));
  }

  /** Notes why a symbol has its value, if that is known. */
  void follow(String name) {
    Symbol symbol = logic.assumptions.model.find(name);
    Optional<String> value = symbol == null ? Optional.empty() : logic.knownValueOf(symbol);
    if (symbol == null || value.isEmpty() || notes.size() >= MAX_NOTES || !visited.add(name)) {
      return;
    }
    String state = name + " is " + shown(symbol, value.get());
    boolean isOff = value.get().equals("n");
    boolean isHidden = logic.visibility(symbol).isN();
    Optional<Requests.Request> request = logic.requests.of(name);
    if (!isHidden && logic.requests.asks(symbol, value.get())) {
      end(name, request.orElseThrow().setting().location(), state + " by this line");
      return;
    }
    Optional<Line> selector =
        isOff || symbol.type().isText()
            ? Optional.empty()
            : selectorOf(symbol, value.get().equals("y"));
    Optional<Barrier> barrier =
        isOff
            ? barrierAmong(symbol.prompts().isEmpty() ? symbol.defaults() : symbol.prompts(), false)
                .filter(found -> isHidden)
            : barrierOf(symbol, true)
                .filter(found -> value.get().equals("m") && logic.requests.asks(symbol, "y"));
    if (selector.isPresent()) {
      follow(selector.get());
    } else if (barrier.isPresent()) {
      follow(barrier.get());
    } else {
      end(name, symbol.location(), state + lastWordOn(symbol, isOff));
      symbol.defaults().stream()
          .limit(MAX_BRANCHES)
          .map(ConflictWording::noteOn)
          .forEach(notes::add);
    }
  }

  private static String lastWordOn(Symbol symbol, boolean isOff) {
    if (symbol.choice() != null) {
      return isOff ? ": its choice takes another member" : ": its choice takes it";
    }
    if (!isOff) {
      return " by default";
    }
    return symbol.prompts().isEmpty()
        ? ": it has no prompt, and nothing that is on selects it"
        : ": no line turns it on";
  }

  private void end(String name, Location place, String sentence) {
    notes.add(new Note(place, sentence));
    roots.add(name);
  }
}
