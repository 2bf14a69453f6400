package org.kbuildlint.analysis.references;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.ControlFlow;
import org.kbuildlint.preprocessor.Declaration;
import org.kbuildlint.preprocessor.Declaration.Kind;

/**
 * Finds the jumps that do not show in a function's own text. A macro may hold a {@code return}, and
 * a stub may call {@code BUG}. The compiler drops what follows if it knows that the jump is taken.
 */
final class HiddenExits {
  private static final int MAX_DEPTH = 40;

  private final Optimizer optimizer;
  private final Scope scope;
  private final Map<String, Condition> leaving = new HashMap<>();

  HiddenExits(Optimizer optimizer) {
    this.optimizer = optimizer;
    scope = optimizer.scope;
  }

  /** When nothing that is called before a use surely jumps. */
  AllOf whenNoneIsTaken(Use use) {
    CTokens tokens = use.tokens();
    AllOf stays = AllOf.TRUE;
    for (int at = use.body().from(); at < use.token() && !stays.isFalse(); at++) {
      if (isInvoked(use.owner().declaration(), at) && endOf(tokens, at) <= use.token()) {
        stays = stays.and(whenPassed(use, at));
      }
    }
    return stays;
  }

  /** It is called, or stands alone as a statement. {@link ControlFlow} follows the plain jumps. */
  private static boolean isInvoked(Declaration owner, int at) {
    CTokens tokens = owner.tokens();
    return tokens.isName(at)
        && !tokens.isMember(at)
        && !tokens.isAny(at, ControlFlow.JUMPS)
        && (tokens.isCall(at)
            ? !ControlFlow.isKeyword(tokens, at)
            : isStatement(tokens, at, owner.body()))
        && !owner.parameters().contains(tokens.text(at));
  }

  private static boolean isStatement(CTokens tokens, int at, Range body) {
    int end = endOf(tokens, at);
    return (end == body.to() || tokens.is(end, ";"))
        && ControlFlow.startsStatement(tokens, at, body);
  }

  private static int endOf(CTokens tokens, int name) {
    return tokens.isCall(name) ? tokens.next(name + 1) : name + 1;
  }

  private AllOf whenPassed(Use use, int callee) {
    CTokens tokens = use.tokens();
    Condition leaves = whenAlwaysLeaves(tokens, callee, 0);
    AllOf passed = AllOf.TRUE;
    if (!leaves.isFalse()) {
      Constness.Value tests = optimizer.constness.ofTestsAround(use.owner(), callee, use.token());
      passed = (tests.varies() ? tests.real() : AllOf.FALSE).or(leaves.not());
    }
    if (isStatement(tokens, callee, use.body())) {
      Range arguments = new Range(callee + 1, endOf(tokens, callee));
      for (Local macro : scope.definitionsOf(tokens.text(callee))) {
        if (macro.declaration().kind() == Kind.MACRO) {
          passed =
              passed.and(
                  whenTestsVary(macro, use.owner(), arguments).or(scope.whenPossible(macro).not()));
        }
      }
    }
    return passed;
  }

  /** A macro such as {@code BUG_ON} jumps for sure if an option or a stub decides its test. */
  private AllOf whenTestsVary(Local macro, Local caller, Range arguments) {
    CTokens tokens = macro.declaration().tokens();
    Range body = macro.declaration().body();
    if (!tokens.holdsAny(body, ControlFlow.JUMPS)) {
      return AllOf.TRUE;
    } else if (tokens.testsOption(body) || caller.declaration().tokens().testsOption(arguments)) {
      return AllOf.FALSE;
    }
    return new ControlFlow(tokens, body)
        .guardsOfJumps().stream()
            .map(guard -> optimizer.constness.of(macro, guard.test()).real())
            .reduce(optimizer.constness.of(caller, arguments).real(), AllOf::and);
  }

  /** When a call may be that of a macro or a function that jumps behind no test. */
  private Condition whenAlwaysLeaves(CTokens tokens, int callee, int depth) {
    if (depth > MAX_DEPTH
        || tokens.is(callee, "BUG_ON") && tokens.isAny(callee + 2, List.of("1", "true"))) {
      return Condition.TRUE;
    }
    String name = tokens.text(callee);
    Condition leaves = leaving.get(name);
    if (leaves == null) {
      leaving.put(name, Condition.FALSE);
      leaves = Condition.FALSE;
      for (Local definition : scope.likelyDefinitionsOf(name)) {
        leaves = leaves.or(whenAlwaysLeaves(definition, depth));
      }
      leaving.put(name, leaves);
    }
    return leaves;
  }

  private Condition whenAlwaysLeaves(Local definition, int depth) {
    Declaration one = definition.declaration();
    CTokens tokens = one.tokens();
    ControlFlow flow = one.controlFlow();
    List<String> jumps = one.kind() == Kind.MACRO ? ControlFlow.JUMPS : ControlFlow.NO_RETURN;
    Condition leaves = Condition.FALSE;
    for (int at = one.body().from(); at < one.body().to(); at++) {
      Condition here =
          isInvoked(one, at)
              ? whenAlwaysLeaves(tokens, at, depth + 1)
              : Condition.of(
                  tokens.isAny(at, jumps) && ControlFlow.startsStatement(tokens, at, one.body()));
      if (!here.isFalse()
          && flow.guardsAround(at).isEmpty()
          && flow.guardsOf(at).filter(List::isEmpty).isPresent()) {
        // BUILD_BUG stops the compiler, so it is not in a branch that an unknown macro chooses.
        Condition taken =
            tokens.is(at, "BUILD_BUG")
                ? scope.whenSure(definition, at)
                : scope.whenPossible(definition, at);
        leaves = leaves.or(here.and(taken));
      }
    }
    return leaves;
  }
}
