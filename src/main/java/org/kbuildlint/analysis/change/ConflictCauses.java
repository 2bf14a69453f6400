package org.kbuildlint.analysis.change;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.graph.Node.Step;
import org.kbuildlint.kconfig.model.ConflictWording;
import org.kbuildlint.kconfig.model.KconfigClaim;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.LineEdits;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * Finds the Kconfig line by which a gate can open in only one of two trees. Where it cannot, some
 * lines conflict. The cause is one of those that the other tree lacks, or a line that only the
 * other tree has for a symbol of the conflict.
 */
final class ConflictCauses implements SymbolCauses {
  private final Optional<KconfigModel> before;
  private final Viewpoint after;
  private final Map<Condition, Optional<Cause>> known = new HashMap<>();

  ConflictCauses(Optional<KconfigModel> before, Viewpoint after) {
    this.before = before;
    this.after = after;
  }

  @Override
  public Optional<Cause> causeOf(List<String> symbols, Step blocker, Viewpoint lacking) {
    Condition own = lacking.plain(blocker.word().condition());
    Condition goal =
        lacking.meetsPlain(own)
            ? lacking.build.feasibility.both(own, lacking.plain(blocker.from().reach()))
            : own;
    return symbols.isEmpty()
        ? Optional.empty()
        : known.computeIfAbsent(
            goal, absent -> find(symbols, goal, blocker.word().location(), lacking));
  }

  private Optional<Cause> find(
      List<String> symbols, Condition goal, Location place, Viewpoint lacking) {
    boolean isEarlier = lacking != after;
    KconfigModel model = lacking.variant.model();
    List<Note> conflict =
        lacking.build.analysis.conflicts(goal, List.of(lacking.variant), place).stream()
            .flatMap(reason -> reason.notes().stream())
            .toList();
    List<String> involved =
        Stream.concat(
                symbols.stream(),
                conflict.stream().flatMap(note -> KconfigClaim.symbolOf(note).stream()))
            .distinct()
            .toList();
    Optional<KconfigModel> other = isEarlier ? Optional.of(after.variant.model()) : before;
    return other
        .flatMap(
            having ->
                firstOf(
                        involved,
                        having,
                        name -> !model.declares(name),
                        symbol ->
                            Stream.of(
                                isEarlier
                                    ? LineEdits.defined(symbol, false)
                                    : LineEdits.undefined(symbol, having, model)))
                    .or(
                        () ->
                            firstOf(
                                involved,
                                model,
                                having::declares,
                                symbol ->
                                    LineEdits.bearingOn(symbol)
                                        .filter(
                                            line ->
                                                conflict.contains(ConflictWording.noteOn(line))
                                                    && !LineEdits.has(having, symbol.name, line))
                                        .map(line -> LineEdits.edited(line, isEarlier, ""))))
                    .or(
                        () ->
                            firstOf(
                                involved,
                                having,
                                model::declares,
                                symbol ->
                                    LineEdits.settersOf(symbol)
                                        .filter(line -> !LineEdits.has(model, symbol.name, line))
                                        .map(line -> LineEdits.edited(line, !isEarlier, "")))))
        .or(
            () ->
                conflict.stream()
                    .findFirst()
                    .map(
                        first ->
                            Cause.of(
                                symbols.get(0)
                                    + (isEarlier
                                        ? " could not be enabled: "
                                        : " cannot be enabled: ")
                                    + first.message(),
                                Cause.marked(first, isEarlier))))
        .map(
            cause ->
                cause.and(conflict.stream().map(note -> Cause.marked(note, isEarlier)).toList()));
  }

  private static Optional<Cause> firstOf(
      List<String> names,
      KconfigModel model,
      Predicate<String> isWanted,
      Function<Symbol, Stream<Cause>> causes) {
    return names.stream()
        .filter(model::declares)
        .filter(isWanted)
        .map(model::get)
        .flatMap(causes)
        .findFirst();
  }
}
