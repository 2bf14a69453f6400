package org.kbuildlint.analysis.references;

import java.util.List;
import java.util.Optional;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.BlockScope;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.ControlFlow;
import org.kbuildlint.preprocessor.ControlFlow.Guard;
import org.kbuildlint.preprocessor.Declaration;
import org.kbuildlint.preprocessor.Declaration.Kind;

/** Tells when the compiler cannot rule out that the tests in a definition lead to a token. */
final class Guards {
  private final Optimizer optimizer;
  private final Scope scope;
  private final HiddenExits exits;

  Guards(Optimizer optimizer) {
    this.optimizer = optimizer;
    scope = optimizer.scope;
    exits = new HiddenExits(optimizer);
  }

  /** The way from the start of a use's definition to that use. */
  Way wayTo(Use use) {
    Declaration one = use.owner().declaration();
    CTokens tokens = one.tokens();
    Range body = one.body();
    for (int at = tokens.enclosing(use.token(), body.from());
        at >= 0;
        at = tokens.enclosing(at, body.from())) {
      boolean isArgumentOfCallee =
          use.endsOperand() && at == tokens.enclosing(use.token(), body.from());
      if (at > body.from()
          && tokens.isCall(at - 1)
          && !isArgumentOfCallee
          && !evaluatesArguments(tokens, at - 1)) {
        return Way.CLOSED;
      }
    }
    Optional<Range> function = one.functionAround(use.token());
    if (function.filter(statements -> !Registrations.follows(tokens, statements)).isPresent()) {
      return Way.CLOSED;
    }
    Optional<List<Guard>> guards =
        new ControlFlow(tokens, function.or(one::statementExpression).orElse(body))
            .guardsOf(use.token());
    Way way = guards.isPresent() ? Way.OPEN.when(exits.whenNoneIsTaken(use)) : Way.CLOSED;
    for (Guard guard : guards.orElse(List.of())) {
      way =
          way.open().isFalse() ? way : way.and(wayPast(use.owner(), guard.test(), guard.needed()));
    }
    return way;
  }

  /** A macro such as {@code dev_dbg} may drop what it is given. */
  private boolean evaluatesArguments(CTokens tokens, int callee) {
    String name = tokens.text(callee);
    return ControlFlow.isKeyword(tokens, callee)
        || Constness.TRANSPARENT.contains(name)
        || tokens.isMember(callee)
        || scope.definitionsOf(name).stream()
                .allMatch(one -> one.declaration().kind() == Kind.FUNCTION)
            && (scope.link.index().isGlobal(name) || !scope.definitionsOf(name).isEmpty());
  }

  /** Each operand of a test must vary, or be an option that has the value which is needed. */
  private Way wayPast(Local owner, Range test, Optional<Boolean> needed) {
    CTokens tokens = owner.declaration().tokens();
    List<Range> operands = tokens.split(test, ControlFlow.SHORT_CIRCUITS);
    int first = test.from();
    if (operands.size() > 1) {
      Optional<Boolean> each = needed.filter(any -> tokens.split(test, List.of("?")).size() == 1);
      return operands.stream()
          .map(operand -> wayPast(owner, operand, each))
          .reduce(Way.OPEN, Way::and);
    } else if (ControlFlow.isAlwaysTrue(tokens, test)) {
      return needed.orElse(true) ? Way.OPEN : Way.CLOSED;
    } else if (tokens.is(first, "!")
        && (tokens.next(first + 1) == test.to()
            || tokens.isCall(first + 1) && tokens.next(first + 2) == test.to())) {
      return wayPast(owner, new Range(first + 1, test.to()), needed.map(value -> !value));
    }
    if (tokens.is(first, "(") && tokens.next(first) == test.to()) {
      return wayPast(owner, tokens.inside(first), needed);
    } else if (tokens.isAny(first, Constness.TRANSPARENT)
        && tokens.isCall(first)
        && tokens.next(first + 1) == test.to()) {
      return wayPast(owner, tokens.argumentsOf(first).get(0), needed);
    }
    if (tokens.next(first + 1) == test.to()) {
      Optional<Condition> option =
          needed.flatMap(value -> optimizer.constness.whenTestIs(value, tokens, first));
      if (option.isPresent()) {
        return Way.OPEN.when(option.get());
      }
    }
    return Way.past(optimizer.constness.of(owner, test), true);
  }

  /**
   * When a macro, in whichever of its definitions is taken, calls its parameter behind no test of
   * another.
   */
  AllOf whenParameterIsCalled(List<Local> definitions, int position) {
    AllOf called = AllOf.TRUE;
    for (Local definition : definitions) {
      Declaration macro = definition.declaration();
      List<String> parameters = macro.kind() == Kind.MACRO ? macro.parameters() : List.of();
      BlockScope block = new BlockScope(macro);
      AllOf here =
          parameters.stream()
              .skip(position)
              .limit(1)
              .flatMapToInt(block::occurrencesOf)
              .filter(at -> macro.tokens().isCall(at) && !block.isDeclaredAt(at))
              .mapToObj(at -> wayTo(new Use(definition, at)))
              .filter(way -> way.tested() == 0)
              .map(Way::open)
              .findFirst()
              .orElse(AllOf.FALSE);
      called = called.and(here.or(scope.whenPossible(definition).not()));
    }
    return called;
  }
}
