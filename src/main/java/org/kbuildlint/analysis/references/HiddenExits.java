package org.kbuildlint.analysis.references;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.ControlFlow;
import org.kbuildlint.preprocessor.ControlFlow.Guard;
import org.kbuildlint.preprocessor.Declaration;
import org.kbuildlint.preprocessor.Declaration.Kind;

/**
 * Finds the jumps that do not show in a function's own text. A macro may hold a {@code return}, and
 * a stub may call {@code BUG}. The compiler drops what follows if it knows that the jump is taken.
 */
final class HiddenExits {
  private static final int MAX_DEPTH = 40;
  private static final int MAX_ARGUMENTS = 12;

  /**
   * How a call may jump.
   *
   * @param always when it does so behind no test
   * @param tested for the position of an argument, when it may decide a test before a jump
   * @param undecided when no option and no stub decides a test before a jump
   */
  private record Exit(Condition always, Map<Integer, Condition> tested, AllOf undecided) {
    static final Exit NONE = behindNoTest(Condition.FALSE);
    static final Exit ALWAYS = behindNoTest(Condition.TRUE);

    static Exit behindNoTest(Condition always) {
      return new Exit(always, Map.of(), AllOf.TRUE);
    }

    Exit or(Exit other) {
      Map<Integer, Condition> either = new TreeMap<>(tested);
      other.tested.forEach((position, when) -> either.merge(position, when, Condition::or));
      return new Exit(always.or(other.always), either, undecided.and(other.undecided));
    }

    /** The same for code that is compiled only under a condition. */
    Exit when(Condition taken) {
      Map<Integer, Condition> narrowed = new TreeMap<>(tested);
      narrowed.replaceAll((position, when) -> when.and(taken));
      return new Exit(always.and(taken), narrowed, undecided.or(taken.not()));
    }
  }

  /** A name, and the words that leave the code which we ask about if they stand in its body. */
  private record Callee(String name, List<String> jumps) {}

  private final Optimizer optimizer;
  private final Scope scope;
  private final Map<Callee, Exit> known = new HashMap<>();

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
    Exit exit = ofCall(use.owner(), callee, ControlFlow.JUMPS, 0);
    if (exit.always.isFalse()) {
      return exit.undecided;
    }
    Constness.Value tests = optimizer.constness.ofTestsAround(use.owner(), callee, use.token());
    return exit.undecided.and((tests.varies() ? tests.real() : AllOf.FALSE).or(exit.always.not()));
  }

  /** The arguments of a macro such as {@code BUG_ON} are part of its test. */
  private Exit ofCall(Local caller, int callee, List<String> jumps, int depth) {
    CTokens tokens = caller.declaration().tokens();
    if (depth > MAX_DEPTH
        || tokens.is(callee, "BUG_ON") && tokens.isAny(callee + 2, List.of("1", "true"))) {
      return Exit.ALWAYS;
    }
    Exit called = of(new Callee(tokens.text(callee), jumps), depth);
    // A macro that is only another name hands on its own arguments.
    if (called.tested.isEmpty() || !tokens.isCall(callee)) {
      return called;
    }
    List<Range> arguments = tokens.argumentsOf(callee);
    Exit exit = new Exit(called.always, Map.of(), called.undecided);
    for (Map.Entry<Integer, Condition> tested : called.tested.entrySet()) {
      // One argument may stand for several, as __VA_ARGS__ does, so their positions are not known.
      List<Range> candidates =
          caller.declaration().isVariadic()
              ? arguments
              : arguments.stream().skip(tested.getKey()).limit(1).toList();
      for (Range argument : candidates) {
        exit = exit.or(behind(caller, argument).when(tested.getValue()));
      }
    }
    return exit;
  }

  private Exit of(Callee callee, int depth) {
    String name = callee.name;
    Exit exit =
        optimizer.constness.isAllocator(name) ? Exit.NONE : known.putIfAbsent(callee, Exit.NONE);
    if (exit == null) {
      exit =
          Exit.behindNoTest(
              scope
                  .declarationsOf(name)
                  .filter(one -> one.declaration().isNoReturn())
                  .map(scope::whenPossible)
                  .reduce(Condition.FALSE, Condition::or));
      for (Local definition : scope.likelyDefinitionsOf(name)) {
        // A return leaves the caller of a macro, but not that of a function.
        boolean isMacro = definition.declaration().kind() == Kind.MACRO;
        exit =
            exit.or(
                ofDefinition(definition, isMacro ? callee.jumps : ControlFlow.NO_RETURN, depth));
      }
      known.put(callee, exit);
    }
    return exit;
  }

  private Exit ofDefinition(Local definition, List<String> jumps, int depth) {
    Declaration one = definition.declaration();
    CTokens tokens = one.tokens();
    ControlFlow flow = one.controlFlow();
    Exit exit = Exit.NONE;
    for (int at = one.body().from(); at < one.body().to(); at++) {
      boolean isJump =
          tokens.isAny(at, jumps)
                  && !tokens.isMember(at)
                  && (tokens.isCall(at) || ControlFlow.startsStatement(tokens, at, one.body()))
              || flow.isEndlessLoop(at);
      Exit here =
          isInvoked(one, at)
              ? ofCall(definition, at, jumps, depth + 1)
              : isJump ? Exit.ALWAYS : Exit.NONE;
      if (!here.equals(Exit.NONE)) {
        // BUILD_BUG stops the compiler, so it is not in a branch that an unknown macro chooses.
        Condition taken =
            tokens.is(at, "BUILD_BUG")
                ? scope.whenSure(definition, at)
                : scope.whenPossible(definition, at);
        exit = exit.or(behindGuards(here, definition, at).when(taken));
      }
    }
    return exit;
  }

  /** What the tests on the way to a token make of the exit that stands there. */
  private Exit behindGuards(Exit exit, Local definition, int token) {
    if (exit.always.isFalse()) {
      return exit;
    }
    ControlFlow flow = definition.declaration().controlFlow();
    List<Guard> around = flow.guardsAround(token);
    Optional<List<Guard>> onTheWay = flow.guardsOf(token);
    if (around.isEmpty() && onTheWay.filter(List::isEmpty).isPresent()) {
      return exit;
    }
    return onTheWay.orElse(around).stream()
        .map(guard -> behind(definition, guard.test()).when(exit.always))
        .reduce(new Exit(Condition.FALSE, exit.tested, exit.undecided), Exit::or);
  }

  /**
   * A jump behind a test. A macro is often given a test to make, so there an argument counts even
   * beside a value from memory, and so does an option anywhere in the body.
   */
  private Exit behind(Local owner, Range test) {
    Declaration one = owner.declaration();
    boolean isMacro = one.kind() == Kind.MACRO;
    Constness.Value value =
        isMacro ? ofTestInMacro(owner, test) : optimizer.constness.of(owner, test);
    Map<Integer, Condition> tested = new TreeMap<>();
    if (isMacro || !value.varies()) {
      IntStream.range(0, one.isVariadic() ? MAX_ARGUMENTS : one.parameters().size())
          .filter(position -> (value.parameters() & Constness.bit(one.parameterFor(position))) != 0)
          .forEach(position -> tested.put(position, Condition.TRUE));
    }
    boolean testsOption = one.tokens().testsOption(isMacro ? one.body() : test);
    return new Exit(Condition.FALSE, tested, testsOption ? AllOf.FALSE : value.real());
  }

  /**
   * A macro may first change a variable that it is given, as in {@code (ret) |= (call)}, and then
   * test it. So a parameter that is assigned before the test may draw on all the others.
   */
  private Constness.Value ofTestInMacro(Local macro, Range test) {
    Declaration one = macro.declaration();
    CTokens tokens = one.tokens();
    Range before = new Range(one.body().from(), test.from());
    Constness.Value value =
        before
            .indices()
            .filter(at -> tokens.is(at, ")") && tokens.assigns(at + 1))
            .mapToObj(at -> optimizer.constness.of(macro, tokens.assignedAt(at)))
            .reduce(optimizer.constness.of(macro, test), Constness.Value::and);
    List<String> parameters = one.parameters();
    boolean mayBeChanged =
        before
            .indices()
            .filter(at -> tokens.isAny(at, parameters) && mayBeAssigned(one, at))
            .anyMatch(at -> tokens.holdsAny(test, List.of(tokens.text(at))));
    return mayBeChanged ? new Constness.Value(value.real(), value.varies(), -1L) : value;
  }

  /** Whether an assignment follows a name, or another macro is given it. */
  private static boolean mayBeAssigned(Declaration macro, int name) {
    CTokens tokens = macro.tokens();
    Range operand = tokens.withBracketsAndCasts(new Range(name, name + 1));
    return tokens.assigns(operand.to())
        || tokens.isUpperCase(tokens.enclosing(operand.from(), macro.body().from()) - 1);
  }
}
