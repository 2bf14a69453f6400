package org.kbuildlint.analysis.references;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.Declaration;
import org.kbuildlint.preprocessor.Declaration.Kind;

/**
 * Tells when the compiler must leave a reference in the object. Each answer is a condition under
 * which that is sure; where the code is not understood, it is false.
 */
final class Emission {
  /** The linker may discard what has these, with all its references. */
  private static final List<String> DISCARDED =
      List.of("__exit", "__exitdata", "__devexit", "__weak");

  private static final int MAX_USES = 6;
  private static final int MAX_STEPS = 100;

  private final Optimizer optimizer;
  private final Scope scope;
  private final Set<Declaration> entered = new HashSet<>();
  private int steps;

  Emission(Optimizer optimizer) {
    this.optimizer = optimizer;
    scope = optimizer.scope;
  }

  /**
   * A condition under which the file's object holds what one of its definitions needs.
   *
   * @param inner the way from the start of that definition to the reference
   * @param canHold tells the conditions that are of use
   */
  Optional<AllOf> whenEmitted(Local owner, Way inner, Predicate<AllOf> canHold) {
    steps = entered.isEmpty() ? 0 : steps + 1;
    Declaration one = owner.declaration();
    if (one.says(DISCARDED)
        || one.kind() == Kind.OTHER
        || steps > MAX_STEPS
        || !canHold.test(inner.open())) {
      return Optional.empty();
    } else if (!scope.isStatic(one)) {
      return Optional.of(inner.open());
    } else if (one.kind() == Kind.INVOCATION || !entered.add(one)) {
      return Optional.empty();
    }
    try {
      return scope
          .usesOf(owner)
          .limit(MAX_USES)
          .flatMap(use -> whenEmitted(use.owner(), wayThrough(use, inner), canHold).stream())
          .findFirst();
    } finally {
      entered.remove(one);
    }
  }

  /**
   * The way from the start of a use's definition, through that use, to a reference behind it.
   *
   * @param inner the way from the start of what is used
   */
  Way wayThrough(Use use, Way inner) {
    Local owner = use.owner();
    Declaration one = owner.declaration();
    CTokens tokens = one.tokens();
    Way way = new Way(inner.open().and(scope.whenSure(owner, use.token())), 0, 0);
    if (way.open().isFalse()) {
      return way;
    } else if (one.kind() == Kind.INVOCATION) {
      return way.when(Registrations.whenRegistered(use, optimizer));
    } else if (one.kind() == Kind.VARIABLE) {
      return way.when(Condition.of(isPlainEntry(use)));
    } else if (!tokens.isCall(use.token())) {
      Way kept = way.when(optimizer.addresses.whenKept(use));
      return kept.open().isFalse() ? kept : kept.and(optimizer.guards.wayTo(use));
    }
    List<Range> arguments = tokens.argumentsOf(use.token());
    for (int i = 0; i < arguments.size(); i++) {
      if ((inner.tested() & Constness.bit(i)) != 0) {
        boolean decides =
            (inner.deciding() & Constness.bit(i)) != 0
                || optimizer.definitions.isZero(tokens, arguments.get(i));
        way = way.and(Way.past(optimizer.constness.of(owner, arguments.get(i)), decides));
      }
    }
    return way.and(optimizer.guards.wayTo(use));
  }

  /** A macro around an entry of a table, such as {@code pm_ptr}, may take it out. */
  private static boolean isPlainEntry(Use use) {
    CTokens tokens = use.tokens();
    int first = use.body().from();
    return IntStream.iterate(
                tokens.enclosing(use.token(), first),
                at -> at >= 0,
                at -> tokens.enclosing(at, first))
            .allMatch(at -> tokens.is(at, "{"))
        && use.endsOperand()
        && !tokens.is(use.token() - 1, ":");
  }
}
