package org.kbuildlint.logic;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A presence condition: the set of configurations in which something holds. It is a node of a
 * binary decision diagram: every condition but the two constants is a decision on its {@link
 * #atom()}.
 *
 * <p>Two conditions of one {@link Conditions} that mean the same are the same object. Those of
 * different tables may be combined too; see there.
 */
public final class Condition {
  public static final Condition FALSE = new Condition(0);
  public static final Condition TRUE = new Condition(1);

  /** An atom at its place in one table. The higher its level, the earlier it is tested. */
  record Variable(Atom atom, int level, Conditions table) {}

  /** Counts the nodes of its table. */
  final int id;

  final int level;
  final Condition high;
  final Condition low;
  private final @Nullable Variable variable;

  /** The same in the shared table, once that has been needed. */
  @Nullable Condition shared;

  private @Nullable Condition negation;

  private Condition(int id) {
    this.id = id;
    level = -1;
    high = this;
    low = this;
    variable = null;
  }

  Condition(int id, Variable variable, Condition high, Condition low) {
    this.id = id;
    this.level = variable.level;
    this.variable = variable;
    this.high = high;
    this.low = low;
  }

  public static Condition of(boolean value) {
    return value ? TRUE : FALSE;
  }

  /** Their conjunction. It is built from the bottom up, which copies the least. */
  public static Condition allOf(Stream<Condition> parts) {
    return parts.sorted(Comparator.comparingInt(part -> part.level)).reduce(TRUE, Condition::and);
  }

  public boolean isTrue() {
    return this == TRUE;
  }

  public boolean isFalse() {
    return this == FALSE;
  }

  public boolean isConstant() {
    return variable == null;
  }

  public Condition and(Condition other) {
    if (this == other || other.isTrue() || isFalse()) {
      return this;
    }
    return isTrue() || other.isFalse()
        ? other
        : Conditions.forBoth(this, other).apply(Conditions.Operator.AND, this, other);
  }

  public Condition or(Condition other) {
    if (this == other || other.isFalse() || isTrue()) {
      return this;
    }
    return isFalse() || other.isTrue()
        ? other
        : Conditions.forBoth(this, other).apply(Conditions.Operator.OR, this, other);
  }

  public Condition not() {
    if (isConstant()) {
      return of(isFalse());
    }
    Conditions table = Conditions.forBoth(this, this);
    if (table != table()) {
      return table.own(this).not();
    }
    // A race is harmless: both threads get the same object.
    negation = negation != null ? negation : table.apply(Conditions.Operator.AND_NOT, TRUE, this);
    return negation;
  }

  public Condition andNot(Condition other) {
    if (this == other || isFalse() || other.isTrue()) {
      return FALSE;
    }
    return other.isFalse()
        ? this
        : isTrue()
            ? other.not()
            : Conditions.forBoth(this, other).apply(Conditions.Operator.AND_NOT, this, other);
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
    return variable().atom;
  }

  /** What is left once {@link #atom()} has the value. */
  public Condition when(boolean value) {
    return value ? high : low;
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
        pending.push(next.high);
        pending.push(next.low);
      }
    }
    return atoms;
  }

  Variable variable() {
    return Objects.requireNonNull(variable);
  }

  Conditions table() {
    return variable().table;
  }

  @Override
  public boolean equals(Object other) {
    return this == other;
  }

  /** Repeatable from run to run, unlike the identity hash. */
  @Override
  public int hashCode() {
    return id;
  }

  @Override
  public String toString() {
    return isConstant()
        ? String.valueOf(isTrue())
        : "(" + atom() + " ? " + high + " : " + low + ")";
  }
}
