package org.kbuildlint.kconfig.board;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.board.Loss.Cause;
import org.kbuildlint.kconfig.model.ConflictWording;
import org.kbuildlint.kconfig.model.KconfigClaim;
import org.kbuildlint.kconfig.model.Setting;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.semantics.Semantics;
import org.kbuildlint.kconfig.semantics.Tri;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** Finds out why a symbol lacks the value that a line asks for. */
final class Diagnosis {
  private final Completion logic;
  private final Setting setting;
  private final Symbol symbol;
  private final String wanted;
  private final Obstacles obstacles;

  Diagnosis(Completion logic, Setting setting, Symbol symbol) {
    this.logic = logic;
    this.setting = setting;
    this.symbol = symbol;
    this.wanted = setting.meant(symbol.type());
    this.obstacles = new Obstacles(logic);
  }

  /** Nothing if another file overrules the line, which is what a fragment is for. */
  Optional<Loss> loss() {
    Optional<Setting> later = laterLine();
    if (later
        .filter(line -> !line.location().path().equals(setting.location().path()))
        .isPresent()) {
      return Optional.empty();
    }
    return Optional.of(
            unread()
                .or(
                    () ->
                        later.filter(line -> line.symbol().equals(symbol.name)).map(this::setAgain))
                .or(this::noPrompt)
                .or(this::selected)
                .or(this::heldDown)
                .or(this::noModules)
                .or(this::implied)
                .or(this::lostInChoice)
                .or(this::outOfRange)
                .orElseGet(
                    () ->
                        at(
                            Cause.OTHER,
                            symbol.location(),
                            "conf gives " + symbol + " another value")))
        .map(this::withResult);
  }

  /** A line that asks for y or m, or for a number, still turns its symbol on or sets it. */
  private Loss withResult(Loss loss) {
    boolean isChanged =
        !setting.asksOff()
            && switch (loss.cause()) {
              case NO_MODULES, CAPPED_AT_MODULE, SELECTED, OTHER -> true;
              case OUT_OF_RANGE -> !logic.assumptions.model.generation.reading().dropsOutOfRange();
              default -> false;
            };
    return new Loss(
        setting,
        loss.cause(),
        loss.reason(),
        loss.evidence(),
        loss.root(),
        Optional.of(logic.knownValueOf(symbol).orElse(""))
            .filter(value -> isChanged && !value.equals("n")));
  }

  /** The line that gives the symbol another value, or that its choice takes instead. */
  private Optional<Setting> laterLine() {
    Optional<Requests.Request> own = logic.requests.of(symbol.name);
    if (own.isPresent() && !own.get().value().equals(wanted)) {
      return own.map(Requests.Request::setting);
    }
    return own.flatMap(
        request ->
            winner()
                .flatMap(member -> logic.requests.of(member.name))
                .filter(other -> other.rank() > request.rank())
                .map(Requests.Request::setting));
  }

  private Optional<Symbol> winner() {
    return Stream.ofNullable(symbol.choice())
        .flatMap(choice -> choice.members().stream())
        .filter(member -> member != symbol && logic.valueOf(member).isY())
        .findFirst();
  }

  private Optional<Loss> unread() {
    if (setting.valueAs(symbol.type()).isPresent()) {
      return Optional.empty();
    }
    if (!setting.form().isRead()) {
      String reason =
          switch (setting.form()) {
            case MISPREFIXED ->
                "conf does not read the line, because the prefix is missing or misspelt";
            case JOINED -> "conf reads one setting on each line, and this is the second";
            default ->
                "conf does not read the line, because of a stray or missing blank, or stray text";
          };
      return Optional.of(new Loss(setting, Cause.UNREADABLE, reason, List.of(), Optional.empty()));
    }
    if (symbol.type() == Type.BOOL && setting.written().startsWith("m")) {
      return Optional.of(
          at(Cause.MODULE_OF_BOOL, symbol.location(), symbol + " is a bool, so it cannot be m"));
    }
    String takes =
        switch (symbol.type()) {
          case BOOL -> "y or n";
          case TRISTATE -> "y, m or n";
          case STRING -> "a string in double quotes";
          case INT -> "a decimal number, with nothing after it";
          default -> "a hexadecimal number, with nothing after it";
        };
    return Optional.of(at(Cause.UNREADABLE, symbol.location(), symbol + " takes " + takes));
  }

  private Loss setAgain(Setting later) {
    return at(
        Cause.SET_AGAIN,
        later.location(),
        symbol + " is set again later, to " + later.meant(symbol.type()));
  }

  private Optional<Loss> noPrompt() {
    if (!symbol.prompts().isEmpty()) {
      return Optional.empty();
    }
    String reason = symbol + " has no prompt, so only its defaults and selects give its value";
    return Optional.of(at(Cause.NO_PROMPT, symbol.location(), reason));
  }

  private Optional<Loss> selected() {
    if (!symbol.type().isSwitch()
        || wanted.equals("y")
        || wanted.equals("m") && logic.modules() == Semantics.FALSE) {
      return Optional.empty();
    }
    return obstacles
        .selectorOf(symbol, wanted.equals("m"))
        .map(
            select -> {
              obstacles.follow(select);
              return traced(Cause.SELECTED, List.of(select.entry().defined().name));
            });
  }

  private Optional<Loss> heldDown() {
    Tri visible = logic.visibility(symbol);
    boolean isCap = !visible.isN();
    if (isCap && (!wanted.equals("y") || visible.yes() != Semantics.FALSE)) {
      return Optional.empty();
    }
    return obstacles
        .barrierOf(symbol, isCap)
        .map(
            barrier -> {
              obstacles.follow(barrier);
              return traced(
                  isCap ? Cause.CAPPED_AT_MODULE : Cause.UNMET_DEPENDENCY, barrier.symbols());
            });
  }

  private Optional<Loss> noModules() {
    if (!wanted.equals("m")
        || symbol.type() != Type.TRISTATE
        || logic.modules() != Semantics.FALSE) {
      return Optional.empty();
    }
    Optional<Symbol> modules = Optional.ofNullable(logic.assumptions.model.modules());
    Location place = modules.orElse(symbol).location();
    String reason = symbol + " cannot be m, since modules are not enabled";
    return Optional.of(
        new Loss(
            setting,
            Cause.NO_MODULES,
            reason,
            List.of(new Note(place, reason)),
            modules.map(known -> known.name)));
  }

  private Optional<Loss> implied() {
    if (!wanted.equals("m") || !logic.assumptions.model.generation.tristates().implyForbidsM()) {
      return Optional.empty();
    }
    return symbol.impliers().stream()
        .filter(imply -> logic.reverseDependency(imply).isY())
        .findFirst()
        .map(
            imply -> {
              obstacles.follow(imply);
              return traced(Cause.SELECTED, List.of(imply.entry().defined().name));
            });
  }

  private Optional<Loss> lostInChoice() {
    if (symbol.choice() == null) {
      return Optional.empty();
    }
    String reason =
        wanted.equals("n")
            ? "a choice must take one member, and falls back on " + symbol
            : "a choice takes just one member, and that is "
                + winner().map(Symbol::toString).orElse("another");
    Stream<Note> rival =
        winner().flatMap(member -> logic.requests.of(member.name)).stream()
            .map(
                request ->
                    new Note(
                        request.setting().location(),
                        request.setting().symbol() + " is asked for here"));
    return Optional.of(
        new Loss(
            setting,
            Cause.CHOICE,
            reason,
            Stream.concat(Stream.of(new Note(symbol.choice().location(), reason)), rival).toList(),
            Optional.empty()));
  }

  private Optional<Loss> outOfRange() {
    if (!symbol.type().isNumber() || logic.isInRange(symbol, wanted) == Semantics.TRUE) {
      return Optional.empty();
    }
    return symbol.ranges().stream()
        .filter((Line range) -> !logic.applies(range).isN())
        .findFirst()
        .map(ConflictWording::noteOn)
        .map(
            range ->
                at(
                    Cause.OUT_OF_RANGE,
                    range.location(),
                    "the value is out of range; " + range.message()));
  }

  private Loss at(Cause cause, Location place, String reason) {
    return new Loss(setting, cause, reason, List.of(new Note(place, reason)), Optional.empty());
  }

  /** The first note has the deciding line. */
  private Loss traced(Cause cause, List<String> culprits) {
    List<Note> notes = obstacles.notes();
    String line = KconfigClaim.seenFrom(symbol, notes.get(0));
    List<String> states = obstacles.statesOf(culprits);
    String reason =
        (cause == Cause.CAPPED_AT_MODULE ? symbol + " is capped at m; " : "")
            + line
            + (states.isEmpty() ? "" : ", and " + String.join(", ", states));
    return new Loss(setting, cause, reason, notes, obstacles.root());
  }
}
