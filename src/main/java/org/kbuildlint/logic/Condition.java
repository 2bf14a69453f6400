package org.kbuildlint.logic;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A presence condition: the set of configurations in which something holds. Conditions are
 * interned, so two that mean the same are the same object.
 *
 * <p>Every condition but the two constants is a decision on its {@link #atom()}.
 */
public final class Condition {
  public static final Condition FALSE = new Condition(null, 0, null);
  public static final Condition TRUE = new Condition(null, 1, null);

  private final @Nullable Conditions factory;
  private final int node;
  private final @Nullable Atom atom;

  // Caches. A race is harmless: both threads get the same interned object.
  private @Nullable Condition negation;
  private @Nullable Condition whenTrue;
  private @Nullable Condition whenFalse;

  Condition(@Nullable Conditions factory, int node, @Nullable Atom atom) {
    this.factory = factory;
    this.node = node;
    this.atom = atom;
  }

  public static Condition of(boolean value) {
    return value ? TRUE : FALSE;
  }

  public boolean isTrue() {
    return this == TRUE;
  }

  public boolean isFalse() {
    return this == FALSE;
  }

  public boolean isConstant() {
    return factory == null;
  }

  public Condition and(Condition other) {
    if (this == other || other.isTrue() || isFalse()) {
      return this;
    }
    return isTrue() || other.isFalse() ? other : factory().and(this, other);
  }

  public Condition or(Condition other) {
    if (this == other || other.isFalse() || isTrue()) {
      return this;
    }
    return isFalse() || other.isTrue() ? other : factory().or(this, other);
  }

  public Condition not() {
    if (isConstant()) {
      return of(isFalse());
    }
    if (negation == null) {
      negation = factory().not(this);
    }
    return negation;
  }

  public Condition andNot(Condition other) {
    return this == other || isFalse() ? FALSE : and(other.not());
  }

  /** Whether both can hold at once. */
  public boolean meets(Condition other) {
    return !and(other).isFalse();
  }

  public boolean implies(Condition other) {
    return andNot(other).isFalse();
  }

  /** The atom that is decided first. Constants have none. */
  public Atom atom() {
    return Objects.requireNonNull(atom);
  }

  /** What is left once {@link #atom()} has the value. */
  public Condition when(boolean value) {
    if (whenTrue == null || whenFalse == null) {
      whenTrue = factory().branch(this, true);
      whenFalse = factory().branch(this, false);
    }
    return value ? whenTrue : whenFalse;
  }

  /** Whether the condition holds in the configuration that makes just these atoms true. */
  public boolean holds(Predicate<Atom> configuration) {
    Condition rest = this;
    while (!rest.isConstant()) {
      rest = rest.when(configuration.test(rest.atom()));
    }
    return rest.isTrue();
  }

  /** The atoms that the condition depends on. Their order must not show in any output. */
  public Set<Atom> atoms() {
    Set<Atom> atoms = new LinkedHashSet<>();
    Set<Condition> seen = new HashSet<>();
    Deque<Condition> pending = new ArrayDeque<>(List.of(this));
    while (!pending.isEmpty()) {
      Condition next = pending.pop();
      if (!next.isConstant() && seen.add(next)) {
        atoms.add(next.atom());
        pending.push(next.when(true));
        pending.push(next.when(false));
      }
    }
    return atoms;
  }

  /** Constants have none. */
  Conditions factory() {
    return Objects.requireNonNull(factory);
  }

  int node() {
    return node;
  }

  @Override
  public boolean equals(Object other) {
    return this == other;
  }

  /** Repeatable from run to run, unlike the identity hash. */
  @Override
  public int hashCode() {
    return node;
  }

  @Override
  public String toString() {
    if (isConstant()) {
      return String.valueOf(isTrue());
    }
    return "(" + atom + " ? " + when(true) + " : " + when(false) + ")";
  }
}
