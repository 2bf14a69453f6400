package org.kbuildlint.analysis.change;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.board.Defconfig;
import org.kbuildlint.kconfig.model.Setting;

/**
 * What a plain {@code make} builds for a board. It holds nothing of its tree, and so can be stored.
 *
 * @param variant the value of {@code ARCH}
 * @param units the sources that are handed to the compiler, each with y, or m for a part of a
 *     module
 * @param extras those of them that are host programs or extra targets on this board
 * @param included the other sources that those include
 * @param fallbacks those of either kind that it builds only if some toolchain test in Kconfig fails
 * @param values of the symbols that decide the units and are not n; see {@link
 *     Resolution#valuesNeeded}
 */
public record BoardBuild(
    String name,
    String architecture,
    String variant,
    List<String> files,
    Defconfig defconfig,
    SortedMap<String, String> units,
    SortedSet<String> extras,
    SortedSet<String> included,
    SortedSet<String> fallbacks,
    SortedMap<String, String> values) {
  public boolean builds(String source) {
    return units.containsKey(source) || included.contains(source);
  }

  /** The sources that {@code units --board} shows as units or libraries. */
  public List<String> shipped() {
    return units.keySet().stream().filter(path -> !extras.contains(path)).toList();
  }

  /**
   * The sources that it builds with a toolchain which passes every test. Nobody misses the others.
   */
  public Stream<String> sources() {
    return Stream.concat(units.keySet().stream(), included.stream())
        .filter(path -> !fallbacks.contains(path));
  }

  /**
   * The board that this one has become: it has the same files, or else the same defconfig by path,
   * content or name.
   */
  public Optional<BoardBuild> successorAmong(List<BoardBuild> later) {
    return Stream.<Predicate<BoardBuild>>of(
            other -> other.files.equals(files),
            other -> other.name.equals(name) && other.files.get(0).equals(files.get(0)),
            this::hasSameSettings,
            other -> other.name.equals(name))
        .flatMap(fits -> later.stream().filter(fits))
        .findFirst();
  }

  /** The same, where each symbol that was on in an earlier build is on too. */
  public BoardBuild withValuesOf(BoardBuild earlier) {
    SortedMap<String, String> all = new TreeMap<>(earlier.values);
    all.putAll(values);
    return new BoardBuild(
        name, architecture, variant, files, defconfig, units, extras, included, fallbacks, all);
  }

  /**
   * The same board, to be built again, with each symbol turned on that a line has newly turned off.
   */
  public BoardBuild withoutNewOffLines(BoardBuild earlier) {
    Set<String> old =
        earlier.defconfig.settings().stream()
            .filter(Setting::asksOff)
            .map(Setting::symbol)
            .collect(Collectors.toSet());
    List<Setting> settings =
        defconfig.settings().stream()
            .map(
                line ->
                    line.asksOff() && !old.contains(line.symbol())
                        ? new Setting(line.location(), line.symbol(), "y", Setting.Form.ASSIGNMENT)
                        : line)
            .toList();
    return new BoardBuild(
        name,
        architecture,
        variant,
        files,
        new Defconfig(settings, defconfig.files(), defconfig.isWhole()),
        units,
        extras,
        included,
        fallbacks,
        values);
  }

  public boolean hasSameSettings(BoardBuild other) {
    return variant.equals(other.variant)
        && defconfig.settings().size() == other.defconfig.settings().size()
        && lines().equals(other.lines());
  }

  private List<String> lines() {
    return defconfig.settings().stream().map(setting -> setting.line("")).toList();
  }
}
