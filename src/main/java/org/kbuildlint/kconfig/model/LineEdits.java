package org.kbuildlint.kconfig.model;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * Compares what two models say about a symbol. A line counts as the same if it says the same, in
 * whatever file and place it stands.
 */
public final class LineEdits {
  private LineEdits() {}

  /** The lines that can give a symbol a value: prompts, selects, defaults and implies. */
  public static Stream<Line> settersOf(Symbol symbol) {
    Stream<Line> ofChoice =
        Stream.ofNullable(symbol.choice)
            .flatMap(choice -> choice.defaults.stream())
            .filter(line -> line.property().value().toString().equals(symbol.name));
    return Stream.concat(
        Stream.of(symbol.prompts, symbol.selectors, symbol.defaults, symbol.impliers)
            .flatMap(List::stream),
        ofChoice);
  }

  /** The attributes of an entry and of the blocks around it, from the innermost. */
  public static Stream<Line> around(Entry inner) {
    return Stream.iterate(inner, Objects::nonNull, Entry::parent)
        .flatMap(
            entry ->
                entry.statement().properties.stream().map(property -> new Line(entry, property)));
  }

  /** The setters, and all that stands around them. */
  public static Stream<Line> bearingOn(Symbol symbol) {
    Stream<Line> limits =
        Stream.concat(symbol.entries.stream(), settersOf(symbol).map(Line::entry))
            .distinct()
            .flatMap(LineEdits::around)
            .filter(
                line ->
                    switch (line.property().kind()) {
                      case DEPENDS, VISIBLE, RANGE -> true;
                      case PROMPT -> line.entry().statement().kind == Statement.Kind.CHOICE;
                      default -> false;
                    });
    return Stream.concat(settersOf(symbol), limits);
  }

  /** Whether a model has a line like this one that bears on the named symbol. */
  public static boolean has(KconfigModel model, String name, Line line) {
    return model.declared(name).stream()
        .flatMap(LineEdits::bearingOn)
        .anyMatch(other -> isAlike(line, other) && conditionOf(other).equals(conditionOf(line)));
  }

  /** Whether two lines say the same, but perhaps for what follows {@code if}. */
  public static boolean isAlike(Line one, Line other) {
    Property property = one.property();
    return property.kind() == other.property().kind()
        && property.value().toString().equals(other.property().value().toString())
        && property.upper().toString().equals(other.property().upper().toString())
        && (!property.isSelectOrImply()
            || one.entry().statement().text.equals(other.entry().statement().text));
  }

  private static String conditionOf(Line line) {
    return line.property().condition().toString();
  }

  /**
   * The cause that only one of the trees has a line.
   *
   * @param remark the end of the sentence, with its comma, or nothing
   */
  public static Cause edited(Line line, boolean isEarlier, String remark) {
    KconfigClaim claim = ConflictWording.claimOf(line);
    String adverb = isEarlier ? " no longer" : " now";
    return Cause.of(
        new KconfigClaim(claim.subject(), claim.name(), adverb + claim.predicate()).message()
            + remark,
        Cause.marked(ConflictWording.noteOn(line), isEarlier));
  }

  /**
   * The cause that a later model lacks a symbol: the line that sourced its file has gone, or else
   * its definition has.
   */
  public static Cause undefined(Symbol symbol, KconfigModel earlier, KconfigModel later) {
    Cause cause = defined(symbol, true);
    String file = symbol.location().path();
    for (Location line = earlier.sourcedAt.get(file);
        line != null && !line.isWholeFile() && !later.files.contains(file);
        line = earlier.sourcedAt.get(file)) {
      cause =
          Cause.ofLine(
              "no longer sources " + file, Cause.marked(new Note(line, "source " + file), true));
      file = line.path();
    }
    return cause;
  }

  /** The cause that only one of the trees defines a symbol. */
  public static Cause defined(Symbol symbol, boolean isEarlier) {
    return Cause.of(
        symbol.name + (isEarlier ? " is no longer defined" : " is new"),
        Cause.marked(KconfigClaim.about(symbol, symbol.location(), " is defined here"), isEarlier));
  }
}
