package org.kbuildlint.kconfig.board;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.Setting;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.semantics.FreeSymbols;
import org.kbuildlint.kconfig.semantics.ModelAssumptions;
import org.kbuildlint.kconfig.semantics.Semantics;
import org.kbuildlint.kconfig.semantics.UserValues;
import org.kbuildlint.kconfig.semantics.Valuation;
import org.kbuildlint.kconfig.solve.ConfigSpace;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * What {@code make defconfig} would give for some settings on one model, as far as every toolchain
 * agrees. Values are worked out on demand, so one thread at a time may use it.
 */
public final class Resolution {
  private final ModelAssumptions assumptions;
  private final Defconfig defconfig;
  private final Completion logic;

  private Resolution(Defconfig defconfig, Completion logic) {
    this.assumptions = logic.assumptions;
    this.defconfig = defconfig;
    this.logic = logic;
  }

  private Resolution(ModelAssumptions assumptions, Defconfig defconfig, boolean hasUnknownBase) {
    this(
        defconfig,
        new Completion(
            assumptions, new Requests(assumptions.model, defconfig.settings()), hasUnknownBase));
  }

  /** The same, less the toolchains that would drop a line which needs nothing of them. */
  public Resolution honoured() {
    return new Resolution(
        defconfig, new IntendedToolchain(assumptions, logic.requests, !defconfig.isWhole()));
  }

  /** The same for a toolchain that passes every test. */
  public Resolution withFullToolchain() {
    return new Resolution(
        defconfig,
        Completion.withEveryTest(
            Semantics.TRUE, assumptions, logic.requests, !defconfig.isWhole()));
  }

  public static Resolution of(KconfigModel model, FreeSymbols freeSymbols, Defconfig defconfig) {
    return new Resolution(assumptionsOf(model, freeSymbols), defconfig, !defconfig.isWhole());
  }

  /** For a fragment, as far as every base that it could be merged over agrees too. */
  public static Resolution overAnyBase(
      KconfigModel model, FreeSymbols freeSymbols, Defconfig fragment) {
    return new Resolution(assumptionsOf(model, freeSymbols), fragment, true);
  }

  private static ModelAssumptions assumptionsOf(KconfigModel model, FreeSymbols freeSymbols) {
    return new ModelAssumptions(model, freeSymbols, List.of(), !model.problems().isEmpty());
  }

  /** A letter, or a text without quotes; n for what is not written. Nothing if it is not known. */
  public Optional<String> valueOf(String name) {
    Symbol symbol = assumptions.model.find(name);
    if (symbol == null) {
      return assumptions.isFree(name, false)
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
          !assumptions.model.declares(atom.symbol()) && isOutside.test(atom.symbol())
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
    return defconfig.settings().stream()
        .filter(setting -> setting.location().line() > 0)
        .flatMap(setting -> lossOf(setting).stream())
        .toList();
  }

  /**
   * The {@code .config} that {@code conf} would write, as far as it is known. A line that it adds
   * has the place of the whole file. A line that it does not know to drop or change stays.
   */
  public Defconfig written(String file) {
    List<Setting> lines = new ArrayList<>();
    assumptions
        .model
        .symbols()
        .filter(symbol -> !symbol.isChoice() && !symbol.prompts().isEmpty())
        .forEach(
            symbol ->
                valueOf(symbol.name)
                    .filter(
                        value ->
                            !value.equals("n") || logic.visibility(symbol).on() == Semantics.TRUE)
                    .filter(
                        value ->
                            settingOf(symbol.name)
                                .map(line -> lossOf(line).isPresent())
                                .orElse(true))
                    .ifPresent(value -> lines.add(lineFor(symbol, value, Location.ofFile(file)))));
    defconfig.settings().stream()
        .filter(line -> !assumptions.model.declares(line.symbol()) || lossOf(line).isEmpty())
        .forEach(lines::add);
    return new Defconfig(lines, defconfig.files(), defconfig.isWhole());
  }

  private static Setting lineFor(Symbol symbol, String value, Location place) {
    String line = DotConfig.line("", symbol, value);
    return line.startsWith("#")
        ? new Setting(place, symbol.name, value, Setting.Form.NOT_SET)
        : new Setting(
            place, symbol.name, line.substring(symbol.name.length() + 1), Setting.Form.ASSIGNMENT);
  }

  public Optional<Loss> lossOf(Setting setting) {
    String name = setting.symbol();
    Symbol symbol = assumptions.model.find(name);
    if (assumptions.model.isOpaque() || assumptions.isFree(name, symbol != null)) {
      return Optional.empty();
    }
    // Only the name of an option shows that a line which conf passes over was meant as a setting.
    boolean isOption = symbol != null && !symbol.prompts().isEmpty();
    boolean mayBeComment = !setting.form().isRead() && setting.asksOff();
    if (isOption
        ? mayBeComment && isSetBeside(setting)
        : mayBeComment || setting.form() == Setting.Form.MISPREFIXED) {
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

  /** Whether a line that {@code conf} reads, in the same file, says what the author wants. */
  private boolean isSetBeside(Setting unread) {
    return defconfig.settings().stream()
        .anyMatch(
            other ->
                other.form().isRead()
                    && other.symbol().equals(unread.symbol())
                    && other.location().path().equals(unread.location().path()));
  }

  /** The lines of Kconfig and of the settings that give these symbols their values. */
  public List<Note> reasonsFor(List<String> names) {
    Obstacles obstacles = new Obstacles(logic);
    names.forEach(obstacles::follow);
    return obstacles.notes();
  }

  KconfigModel model() {
    return assumptions.model;
  }

  Obstacles obstacles() {
    return new Obstacles(logic);
  }

  /**
   * Of the bools and tristates that the questions so far have needed, those that are not n. One
   * that hangs on the toolchain has no letter.
   */
  public SortedMap<String, String> valuesNeeded() {
    SortedMap<String, String> values = new TreeMap<>();
    assumptions
        .model
        .symbols()
        .filter(
            symbol -> !symbol.isChoice() && logic.isInSlice(symbol) && !logic.valueOf(symbol).isN())
        .forEach(symbol -> values.put(symbol.name, valueOf(symbol.name).orElse("")));
    return values;
  }

  /** The line that counts for a symbol. */
  public Optional<Setting> settingOf(String name) {
    return logic.requests.of(name).map(Requests.Request::setting);
  }

  /** The same with a fragment merged over it, and {@link #honoured}. */
  public Resolution with(List<Setting> settings) {
    return new Resolution(
            assumptions,
            defconfig.under(new Defconfig(settings, Set.of(), true)),
            !defconfig.isWhole())
        .honoured();
  }

  /**
   * The fewest lines that, merged over the settings, make a condition hold. Each has the place of
   * the line that it replaces, or else the file's. Throws {@link LimitException} as the solver
   * does.
   */
  public Optional<List<Setting>> leastChange(
      ConfigSpace space, Condition goal, Predicate<String> isOutside, String file) {
    UserValues start = logic.requests.userValues(assumptions.model);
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

  private List<Setting> changesFrom(UserValues start, Valuation found, String file) {
    return assumptions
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
                    found.userValues.values().get(symbol.name), start.values().get(symbol.name)))
        .map(
            symbol ->
                lineFor(
                    symbol,
                    found.textOf(symbol),
                    settingOf(symbol.name).map(Setting::location).orElse(Location.ofFile(file))))
        .toList();
  }
}
