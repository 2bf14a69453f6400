package org.kbuildlint.kconfig.board;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.semantics.Freedom;
import org.kbuildlint.kconfig.semantics.Semantics;
import org.kbuildlint.kconfig.semantics.Valuation;
import org.kbuildlint.kconfig.semantics.Wishes;
import org.kbuildlint.kconfig.semantics.World;
import org.kbuildlint.kconfig.solve.ConfigSpace;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * What {@code make defconfig} would give for some settings on one model, as far as every toolchain
 * agrees. Values are worked out on demand, so one thread at a time may use it.
 */
public final class Resolution {
  private final World world;
  private final Defconfig defconfig;
  private final Completion logic;

  private Resolution(Defconfig defconfig, Completion logic) {
    this.world = logic.world;
    this.defconfig = defconfig;
    this.logic = logic;
  }

  private Resolution(World world, Defconfig defconfig, boolean hasUnknownBase) {
    this(
        defconfig,
        new Completion(world, new Requests(world.model, defconfig.settings()), hasUnknownBase));
  }

  /** The same, less the toolchains that would drop a line which needs nothing of them. */
  public Resolution honoured() {
    return new Resolution(defconfig, new Honoured(world, logic.requests, !defconfig.isWhole()));
  }

  public static Resolution of(KconfigModel model, Freedom freedom, Defconfig defconfig) {
    return new Resolution(worldOf(model, freedom), defconfig, !defconfig.isWhole());
  }

  /** For a fragment, as far as every base that it could be merged over agrees too. */
  public static Resolution overAnyBase(KconfigModel model, Freedom freedom, Defconfig fragment) {
    return new Resolution(worldOf(model, freedom), fragment, true);
  }

  private static World worldOf(KconfigModel model, Freedom freedom) {
    return new World(model, freedom, List.of(), !model.problems().isEmpty());
  }

  /** A letter, or a text without quotes; n for what is not written. Nothing if it is not known. */
  public Optional<String> valueOf(String name) {
    Symbol symbol = world.model.find(name);
    if (symbol == null) {
      return world.isFree(name, false)
          ? logic.requests.of(name).map(Requests.Request::value)
          : Optional.of("n");
    }
    return symbol.isTransitional() ? Optional.of("n") : logic.knownValueOf(symbol);
  }

  /**
   * A test of whether a condition on symbols holds with some toolchain.
   *
   * @param isOutside the undeclared names that make may get from elsewhere than Kconfig
   */
  public Predicate<Condition> mayHold(Predicate<String> isOutside) {
    Map<Condition, Boolean> known = new HashMap<>();
    return condition -> mayHold(condition, isOutside, known);
  }

  private boolean mayHold(
      Condition condition, Predicate<String> isOutside, Map<Condition, Boolean> known) {
    if (condition.isConstant()) {
      return condition.isTrue();
    }
    if (!known.containsKey(condition)) {
      SymbolAtom atom = (SymbolAtom) condition.atom();
      int truth =
          !world.model.declares(atom.symbol()) && isOutside.test(atom.symbol())
              ? Completion.UNKNOWN
              : logic.truthOf(atom);
      known.put(
          condition,
          truth != Semantics.FALSE && mayHold(condition.when(true), isOutside, known)
              || truth != Semantics.TRUE && mayHold(condition.when(false), isOutside, known));
    }
    return known.get(condition);
  }

  /** The lines whose values are proved not to be in the configuration. */
  public List<Loss> losses() {
    return defconfig.settings().stream().flatMap(setting -> lossOf(setting).stream()).toList();
  }

  public Optional<Loss> lossOf(Setting setting) {
    String name = setting.symbol();
    Symbol symbol = world.model.find(name);
    if (world.model.isOpaque() || world.isFree(name, symbol != null)) {
      return Optional.empty();
    }
    if (symbol == null) {
      return Optional.of(
          new Loss(
              setting,
              Loss.Cause.NO_SUCH_SYMBOL,
              "no Kconfig file defines " + name,
              List.of(),
              Optional.empty()));
    }
    return logic.mayHave(symbol, setting.meant(symbol.type()))
        ? Optional.empty()
        : new Diagnosis(logic, setting, symbol).loss();
  }

  /** The lines of Kconfig and of the settings that give these symbols their values. */
  public List<Note> reasonsFor(List<String> names) {
    Obstacles obstacles = new Obstacles(logic);
    names.forEach(obstacles::follow);
    return obstacles.notes();
  }

  /** The line that counts for a symbol. */
  public Optional<Setting> settingOf(String name) {
    return logic.requests.of(name).map(Requests.Request::setting);
  }

  /** The same with a fragment merged over it, and {@link #honoured}. */
  public Resolution with(List<Setting> settings) {
    return new Resolution(
            world, defconfig.under(new Defconfig(settings, Set.of(), true)), !defconfig.isWhole())
        .honoured();
  }

  /**
   * The fewest lines that, merged over the settings, make a condition hold. Each has the place of
   * the line that it replaces, or else the file's. Throws {@link LimitException} as the solver
   * does.
   */
  public Optional<List<Setting>> leastChange(
      ConfigSpace space, Condition goal, Predicate<String> isOutside, String file) {
    Wishes start = logic.requests.wishes(world.model);
    Predicate<List<Setting>> suffices = lines -> with(lines).mayHold(isOutside).test(goal);
    return space
        .nearest(start, goal)
        .map(found -> changesFrom(start, found, file))
        .filter(suffices)
        .map(
            lines -> {
              List<Setting> kept = lines;
              for (Setting line : lines) {
                List<Setting> fewer = kept.stream().filter(other -> other != line).toList();
                kept = suffices.test(fewer) ? fewer : kept;
              }
              return kept;
            });
  }

  private List<Setting> changesFrom(Wishes start, Valuation found, String file) {
    return world
        .model
        .symbols()
        .filter(
            symbol ->
                !symbol.isChoice()
                    && !symbol.prompts().isEmpty()
                    && found.isSet(symbol) == Semantics.TRUE)
        .filter(
            symbol ->
                !Objects.equals(
                    found.wishes.values().get(symbol.name), start.values().get(symbol.name)))
        .map(
            symbol -> {
              String value = found.textOf(symbol);
              String line = DotConfig.line("", symbol, value);
              Location place =
                  settingOf(symbol.name).map(Setting::location).orElse(Location.ofFile(file));
              return line.startsWith("#")
                  ? new Setting(place, symbol.name, value, Setting.Form.NOT_SET)
                  : new Setting(
                      place,
                      symbol.name,
                      line.substring(symbol.name.length() + 1),
                      Setting.Form.ASSIGNMENT);
            })
        .toList();
  }
}
