package org.kbuildlint.kconfig.board;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.model.ConflictWording;
import org.kbuildlint.kconfig.model.LineEdits;
import org.kbuildlint.kconfig.model.Setting;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.Note;

/**
 * Finds the line that gives a board's symbol another value than it had. It takes the line that sets
 * the symbol in one tree, and asks why that line fails in the other: it is gone, a new line stands
 * in its way, or a symbol that it reads has changed, which is then followed in turn.
 */
public final class ValueChange {
  private static final int MAX_DEPTH = 200;

  /**
   * A board in one of the two trees.
   *
   * @param values nothing for one that hangs on the toolchain
   * @param resolution nothing if only the values and the settings are left of that tree
   */
  public record Side(
      boolean isEarlier,
      Defconfig defconfig,
      Function<String, Optional<String>> values,
      Optional<Resolution> resolution) {
    private Optional<Symbol> find(String name) {
      return resolution.map(known -> known.model().find(name));
    }

    /** Those of a member are its choice's. */
    private List<Line> defaultsOf(String name) {
      return find(name)
          .map(symbol -> Objects.requireNonNullElse(symbol.choice(), symbol).defaults())
          .orElse(List.of());
    }

    private Obstacles obstacles() {
      return resolution.orElseThrow().obstacles();
    }

    private Optional<Setting> settingOf(String name) {
      return defconfig.settings().stream()
          .filter(line -> line.symbol().equals(name))
          .reduce((first, last) -> last);
    }

    private boolean lacks(String name, Line line) {
      return resolution.filter(known -> !LineEdits.has(known.model(), name, line)).isPresent();
    }
  }

  /** Values from the lowest. A text is on, and one that hangs on the toolchain is open. */
  private enum Rank {
    OFF,
    OPEN,
    MODULE,
    ON
  }

  private final Side before;
  private final Side after;
  private final String prefix;
  private final Set<String> followed = new HashSet<>();
  private final Map<String, Cause> causes = new HashMap<>();

  /** The later side must have its resolution. */
  public ValueChange(Side before, Side after, String prefix) {
    this.before = before;
    this.after = after;
    this.prefix = prefix;
  }

  /** Whether a symbol has another value, or hangs on the toolchain on one side alone. */
  public boolean differs(String name) {
    return !before.values.apply(name).equals(after.values.apply(name));
  }

  /** Nothing for a symbol that does not differ, or that neither tree defines. */
  public Optional<Cause> causeOf(String name) {
    if (causes.containsKey(name)
        || !differs(name)
        || followed.size() > MAX_DEPTH
        || !followed.add(name)) {
      return Optional.ofNullable(causes.get(name));
    }
    Side higher = rankOf(after, name).compareTo(rankOf(before, name)) >= 0 ? after : before;
    Optional<Cause> cause =
        before
            .find(name)
            .filter(symbol -> after.find(name).isEmpty())
            .map(
                symbol ->
                    LineEdits.undefined(
                        symbol,
                        before.resolution.orElseThrow().model(),
                        after.resolution.orElseThrow().model()))
            .or(() -> failureOfSetter(name, higher))
            .or(() -> failureOfSetter(name, otherThan(higher)))
            .or(() -> editedSetting(name))
            .or(() -> causeAmongRelatives(name))
            .or(() -> stateOf(name));
    followed.remove(name);
    cause.ifPresent(found -> causes.put(name, found));
    return cause;
  }

  private static Rank rankOf(Side side, String name) {
    return side.values
        .apply(name)
        .map(value -> value.equals("n") ? Rank.OFF : value.equals("m") ? Rank.MODULE : Rank.ON)
        .orElse(Rank.OPEN);
  }

  private Side otherThan(Side side) {
    return side == before ? after : before;
  }

  private Optional<Cause> firstCauseOf(Stream<String> names) {
    return names.flatMap(name -> causeOf(name).stream()).findFirst();
  }

  /** Why the line that sets a symbol on one side does not do so on the other. */
  private Optional<Cause> failureOfSetter(String name, Side side) {
    Side other = otherThan(side);
    boolean isHigher = rankOf(side, name).compareTo(rankOf(other, name)) > 0;
    boolean isCap = isHigher && rankOf(other, name) == Rank.MODULE;
    if (side.resolution.isEmpty()) {
      return other
          .find(name)
          .filter(symbol -> isHigher)
          .flatMap(
              symbol ->
                  barrier(
                      name,
                      symbol.prompts().isEmpty() ? symbol.defaults() : symbol.prompts(),
                      other,
                      isCap));
    }
    Optional<Line> found =
        side.find(name)
            .flatMap(
                symbol -> side.obstacles().setterOf(symbol, side.values.apply(name).orElse("m")));
    if (found.isEmpty()) {
      return Optional.empty();
    }
    Line setter = found.get();
    Optional<Line> twin = twinOf(setter, name, other);
    if (twin.isEmpty() && other.resolution.isPresent()) {
      return withoutTwin(name, setter, side);
    }
    List<Line> twins = twin.stream().toList();
    Supplier<Optional<Cause>> byBarrier = () -> barrier(name, twins, other, isCap);
    String owner = setter.entry().statement().text;
    return switch (setter.property().kind()) {
      case SELECT -> causeOf(owner).or(byBarrier);
      case IMPLY ->
          causeOf(owner)
              .or(byBarrier)
              .or(
                  () ->
                      other
                          .find(name)
                          .flatMap(symbol -> barrier(name, symbol.prompts(), other, isCap)));
      case DEFAULT -> byBarrier.get().or(() -> firstCauseOf(namesIn(setter.property().value())));
      default -> byBarrier.get();
    };
  }

  /** The line of the other side that is most like a setter. */
  private static Optional<Line> twinOf(Line setter, String name, Side other) {
    Property property = setter.property();
    return other.find(name).stream()
        .flatMap(LineEdits::settersOf)
        .filter(line -> LineEdits.isAlike(line, setter))
        .min(
            Comparator.comparing((Line line) -> !line.property().suffix().equals(property.suffix()))
                .thenComparing(
                    line -> !line.property().location().path().equals(property.location().path())));
  }

  /** The cause that a setter is on one side alone, unless all of its symbol is. */
  private Optional<Cause> withoutTwin(String name, Line setter, Side side) {
    Side other = otherThan(side);
    String owner = setter.entry().statement().text;
    if (setter.property().isSelectOrImply() && other.find(owner).isEmpty()) {
      return causeOf(owner).or(() -> Optional.of(LineEdits.edited(setter, side.isEarlier, "")));
    }
    if (setter.property().kind() == Property.Kind.PROMPT && other.find(name).isEmpty()) {
      return editedSetting(name)
          .or(() -> side.find(name).map(symbol -> LineEdits.defined(symbol, side.isEarlier)));
    }
    Cause edit = LineEdits.edited(setter, side.isEarlier, "");
    if (!side.isEarlier || setter.property().kind() != Property.Kind.DEFAULT) {
      return Optional.of(edit);
    }
    // A default that has gone is better told by the one that has taken its place, or by what bars
    // that.
    return after.defaultsOf(name).stream()
        .filter(
            line -> before.defaultsOf(name).stream().noneMatch(old -> LineEdits.isAlike(old, line)))
        .findFirst()
        .map(
            line ->
                barrier(name, List.of(line), after, false)
                    .orElseGet(() -> LineEdits.edited(line, false, ""))
                    .and(edit.related()))
        .or(() -> Optional.of(edit));
  }

  /** The cause behind the first line that keeps some setters from applying on a side. */
  private Optional<Cause> barrier(String name, List<Line> setters, Side side, boolean isCap) {
    return Optional.of(setters)
        .filter(lines -> !lines.isEmpty())
        .flatMap(lines -> side.obstacles().barrierAmong(lines, isCap))
        .map(
            barrier ->
                firstCauseOf(barrier.symbols().stream())
                    .orElseGet(() -> causeIn(barrier, name, side)));
  }

  private Cause causeIn(Obstacles.Barrier barrier, String name, Side side) {
    if (side.isEarlier) {
      return LineEdits.edited(barrier.line(), true, "");
    }
    List<String> states = side.obstacles().statesOf(barrier.symbols());
    String remark = states.isEmpty() ? "" : ", and " + String.join(", ", states);
    Note line = ConflictWording.noteOn(barrier.line());
    return before.lacks(name, barrier.line())
        ? LineEdits.edited(barrier.line(), false, remark)
        : Cause.of(line.message() + remark, line);
  }

  private Optional<Cause> editedSetting(String name) {
    Optional<Setting> old = before.settingOf(name);
    Optional<Setting> now = after.settingOf(name);
    if (old.map(Setting::written).equals(now.map(Setting::written))) {
      return Optional.empty();
    }
    Setting line = now.or(() -> old).orElseThrow();
    return Optional.of(
        Cause.ofLine(
            (now.isPresent() ? "now has " : "no longer has ") + line.line(prefix),
            Cause.marked(new Note(line.location(), line.line(prefix)), now.isEmpty())));
  }

  /**
   * What else can move a value: another member of its choice, a range, and whether there are
   * modules.
   */
  private Optional<Cause> causeAmongRelatives(String name) {
    Optional<Symbol> symbol = after.find(name);
    boolean hasM = rankOf(before, name) == Rank.MODULE || rankOf(after, name) == Rank.MODULE;
    Stream<String> rivals =
        symbol.map(Symbol::choice).stream()
            .flatMap(choice -> choice.members().stream())
            .map(member -> member.name);
    return symbol
        .filter(now -> before.find(name).filter(old -> old.type() != now.type()).isPresent())
        .map(
            now -> {
              String type = now.type().name().toLowerCase(Locale.ROOT);
              return Cause.of(
                  name + " now has the type " + type,
                  new Note(now.location(), name + " is defined here"));
            })
        .or(
            () ->
                rivals
                    .flatMap(
                        rival ->
                            causeOf(rival)
                                .map(
                                    cause ->
                                        cause.after(
                                            rival
                                                + (rankOf(after, rival) == Rank.OFF
                                                    ? " loses"
                                                    : " wins")
                                                + " the choice, since "))
                                .stream())
                    .findFirst())
        .or(() -> hasM ? causeOf("MODULES") : Optional.empty())
        .or(
            () ->
                symbol.stream()
                    .flatMap(now -> now.ranges().stream())
                    .filter(range -> before.lacks(name, range))
                    .findFirst()
                    .map(range -> LineEdits.edited(range, false, "")));
  }

  /** Where no line is known to differ, the lines that give the present value have to do. */
  private Optional<Cause> stateOf(String name) {
    return after
        .find(name)
        .map(
            symbol -> {
              List<Note> reasons = after.resolution.orElseThrow().reasonsFor(List.of(name));
              Note first =
                  reasons.isEmpty()
                      ? new Note(symbol.location(), name + " now hangs on the toolchain")
                      : reasons.get(0);
              return Cause.of(first.message(), first).and(reasons);
            });
  }

  private static Stream<String> namesIn(Expr expr) {
    List<String> names = new ArrayList<>();
    expr.forEach(
        operand -> {
          if (operand instanceof Expr.Ref ref) {
            names.add(ref.name());
          }
        });
    return names.stream();
  }
}
