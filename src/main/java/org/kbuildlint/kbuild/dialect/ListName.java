package org.kbuildlint.kbuild.dialect;

import java.util.Map;
import java.util.Optional;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Span;

/**
 * The name of a variable that is spelt as Kbuild's lists are, such as {@code obj-y}, {@code
 * foo-objs} or {@code obj-$(CONFIG_X)}.
 *
 * @param stem what stands before the last dash, with an unknown piece for each reference
 * @param ending what follows that dash, as it is written
 */
public record ListName(String stem, MakeText ending) {
  /** Nothing for a name without a dash, or with another ending. */
  public static Optional<ListName> of(Statement.Assign assign) {
    MakeText name = assign.name();
    int dash = name.lastLiteral('-');
    if (dash < 0) {
      return Optional.empty();
    }
    String stem = new MakeText(name.text().substring(0, dash)).outline(Map.of());
    // Automake's conditionals stand before the name.
    ListName list =
        new ListName(
            stem.substring(stem.lastIndexOf('@') + 1),
            new MakeText(name.text().substring(dash + 1)));
    return Optional.of(list)
        .filter(
            found ->
                found.isComputed()
                    || found.endsIn("y")
                    || found.endsIn("m")
                    || found.endsIn("objs"));
  }

  /** That of the assignment at a place. */
  public static Optional<ListName> at(Span span) {
    return Statement.at(span, Statement.Assign.class).flatMap(ListName::of);
  }

  /** Whether it is {@code obj-} or {@code lib-}. */
  public boolean holdsUnits() {
    return (stem.equals("obj") || stem.equals("lib")) && !endsIn("objs");
  }

  public boolean endsIn(String text) {
    return ending.text().equals(text);
  }

  /** Whether a variable, or a configure step, gives its ending. */
  public boolean isComputed() {
    return !ending.isLiteral() || ending.text().startsWith("@");
  }

  /** Whether its ending is just one {@code CONFIG_} variable. */
  public boolean endsInSymbol() {
    return ending.expr().variable().filter(name -> name.startsWith("CONFIG_")).isPresent();
  }
}
