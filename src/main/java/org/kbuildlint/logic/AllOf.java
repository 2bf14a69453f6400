package org.kbuildlint.logic;

import java.util.List;
import java.util.stream.Stream;

/**
 * A conjunction that is kept as its parts. As one diagram, a hundred conditions on unrelated atoms
 * would multiply; a solver takes them one by one.
 */
public record AllOf(List<Condition> parts) {
  public static final AllOf TRUE = new AllOf(List.of());
  public static final AllOf FALSE = new AllOf(List.of(Condition.FALSE));

  public static AllOf of(Condition... parts) {
    return of(Stream.of(parts));
  }

  public static AllOf of(Stream<Condition> parts) {
    List<Condition> kept = parts.filter(part -> !part.isTrue()).distinct().toList();
    return kept.contains(Condition.FALSE) ? FALSE : new AllOf(kept);
  }

  /** Whether one part is false by itself. */
  public boolean isFalse() {
    return equals(FALSE);
  }

  public AllOf and(AllOf other) {
    return other.parts.isEmpty()
        ? this
        : parts.isEmpty() ? other : of(Stream.concat(parts.stream(), other.parts.stream()));
  }

  public AllOf and(Condition other) {
    return and(of(other));
  }

  public AllOf or(Condition other) {
    return other.isFalse() ? this : of(parts.stream().map(other::or));
  }
}
