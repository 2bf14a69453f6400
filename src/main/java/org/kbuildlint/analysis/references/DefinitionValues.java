package org.kbuildlint.analysis.references;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.references.Constness.Value;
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
 * Tells when the compiler cannot know what a macro, a function or a variable gives, and which
 * definitions are stubs.
 */
final class DefinitionValues {
  private static final List<String> ASSEMBLY = List.of("asm", "__asm__", "asm_inline", "volatile");
  private static final List<String> ZEROS = List.of("NULL", "false", "(", ")");
  private static final int MAX_ALIASES = 4;

  private final Optimizer optimizer;
  private final Scope scope;
  private final Map<String, Value> byName = new HashMap<>();

  DefinitionValues(Optimizer optimizer) {
    this.optimizer = optimizer;
    scope = optimizer.scope;
  }

  private Value of(Local owner, Range expression) {
    return optimizer.constness.of(owner, expression);
  }

  /** What a name stands for, whichever of its definitions the preprocessor takes. */
  Value of(String name) {
    Value known = byName.putIfAbsent(name, Value.CONSTANT);
    if (known != null) {
      return known;
    }
    List<Local> definitions = scope.likelyDefinitionsOf(name);
    boolean isGlobal =
        scope.link.index().isGlobal(name)
            && definitions.stream().noneMatch(one -> scope.whenSure(one).isTrue());
    List<Value> results = definitions.stream().map(this::resultOf).toList();
    // Where none of the definitions that we see is taken, a macro makes one, which may be a stub.
    Value value =
        isGlobal
            ? Value.VARIABLE
            : Value.CONSTANT.when(
                definitions.stream()
                    .map(scope::whenPossible)
                    .reduce(Condition::or)
                    .orElse(Condition.TRUE));
    for (int i = 0; i < results.size(); i++) {
      Local definition = definitions.get(i);
      Value result = results.get(i);
      Condition taken = scope.whenPossible(definition);
      // In place of a global function, one whose result comes from its arguments alone is a stub
      // too.
      if (definitions.size() > 1 && isFallback(definition) || isGlobal && !result.varies()) {
        value = value.when(taken.not());
      } else if (!result.isConstant()) {
        value =
            value.and(
                new Value(result.real().or(taken.not()), result.varies(), result.parameters()));
      } else if (isGlobal
          || isStub(definition.declaration())
              && (!taken.isTrue()
                  || definitions.size() > 1 && definition.declaration().kind() == Kind.FUNCTION)) {
        value = value.when(taken.not());
      } else {
        value = value.when(result.real().or(taken.not()));
      }
    }
    // A definition that is out of sight may be a stub, but may also be only a namesake.
    if (!isGlobal && scope.definitionsOf(name).isEmpty()) {
      value = Value.CONSTANT.when(value.real());
    }
    byName.put(name, value);
    return value;
  }

  /**
   * A driver's own macro, or a loop, in the form that it has with all options off. It may be a mask
   * with fewer bits or a loop that never runs, and so keep code out without being 0.
   */
  private boolean isFallback(Local definition) {
    Declaration one = definition.declaration();
    Condition taken = scope.whenPossible(definition);
    return one.kind() == Kind.MACRO
        && (!scope.link.isShared(definition.path()) || one.name().contains("for_each"))
        && !taken.isTrue()
        && taken.holds(atom -> false);
  }

  /** Among macros without parameters, only one that is zero keeps code out. */
  private boolean isStub(Declaration constant) {
    return constant.takesArguments()
        || constant.kind() == Kind.VARIABLE
        || isZero(constant.tokens(), constant.body());
  }

  /** Whether an expression is 0 in any spelling, or a macro that always is. */
  boolean isZero(CTokens tokens, Range expression) {
    return isZero(tokens, expression, 0);
  }

  private boolean isZero(CTokens tokens, Range expression, int depth) {
    return expression.to() > expression.from()
        && expression
            .indices()
            .allMatch(
                at ->
                    tokens.isAny(at, ZEROS)
                        || (tokens.isName(at)
                            ? depth < MAX_ALIASES && namesZero(tokens.text(at), depth)
                            : tokens.text(at).startsWith("0")
                                && StringUtils.containsOnly(tokens.text(at), "0xXuUlL")));
  }

  private boolean namesZero(String name, int depth) {
    List<Local> definitions = scope.likelyDefinitionsOf(name);
    return !definitions.isEmpty()
        && definitions.stream()
            .map(Local::declaration)
            .allMatch(
                one -> one.kind() == Kind.MACRO && isZero(one.tokens(), one.body(), depth + 1));
  }

  private Value resultOf(Local definition) {
    Declaration one = definition.declaration();
    CTokens tokens = one.tokens();
    Range body = one.body();
    if (one.kind() == Kind.VARIABLE) {
      return optimizer.fileVariables.of(definition);
    } else if (one.isCounter()) {
      return Value.CONSTANT.when(scope.whenWhole(definition, one.head()));
    } else if (tokens.holdsAny(body, ASSEMBLY)) {
      return withExits(definition, new Value(AllOf.TRUE, true, -1L), true);
    } else if (one.isOwnName()) {
      return Value.VARIABLE;
    } else if (one.kind() == Kind.MACRO) {
      return one.statementExpression()
          .map(block -> ofBlock(definition, block))
          .orElseGet(() -> of(definition, body));
    }
    List<Range> returns =
        body.indices()
            .filter(at -> tokens.is(at, "return"))
            .mapToObj(at -> tokens.assignedAt(at - 1))
            .toList();
    if (returns.isEmpty()) {
      return Value.CONSTANT;
    }
    Value last = of(definition, returns.get(returns.size() - 1));
    Value value = last;
    for (Range result : last.varies() ? List.<Range>of() : returns) {
      Value other = of(definition, result);
      value =
          value.and(
              other.isConstant() ? other : other.when(scope.whenSure(definition, result.from())));
    }
    // A return that the preprocessor chooses among others has to be the last one.
    for (Range result : returns) {
      boolean isPlain = one.controlFlow().guardsAround(result.from()).isEmpty();
      boolean isLast = result.to() == returns.get(returns.size() - 1).to();
      if (isPlain
          && !isLast
          && !scope.whenSure(definition, result.from()).equals(scope.whenSure(definition))) {
        Value chosen = of(definition, result);
        Condition taken = scope.whenPossible(definition, result.from());
        value =
            chosen.isConstant()
                ? value.when(taken.not())
                : last.varies() ? value.when(chosen.real().or(taken.not())) : value.when(taken);
      }
    }
    return withExits(definition, value, last.varies());
  }

  /**
   * Adds the tests before the early returns. Where only they make the result vary, they must be
   * compiled.
   */
  private Value withExits(Local definition, Value result, boolean lastReturnVaries) {
    CTokens tokens = definition.declaration().tokens();
    Value value = result;
    for (Guard guard : definition.declaration().controlFlow().guardsOfJumps()) {
      Value exit =
          ofExit(definition, guard.test(), lastReturnVaries)
              .when(
                  lastReturnVaries
                      ? Condition.TRUE
                      : scope.whenSure(definition, guard.test().from()));
      if (!exit.varies() && testsMask(tokens, guard.test())) {
        return new Value(value.real().and(exit.real()), false, exit.parameters());
      }
      value = value.and(exit);
    }
    return value;
  }

  /**
   * A test of a parameter against the features that the configuration allows decides the result.
   */
  private static boolean testsMask(CTokens tokens, Range test) {
    return test.indices().anyMatch(at -> tokens.is(at + 1, "&") && tokens.isUpperCase(at));
  }

  private Value ofBlock(Local macro, Range block) {
    Declaration one = macro.declaration();
    Local inner =
        new Local(
            macro.path(),
            new Declaration(one.kind(), one.tokens(), one.nameAt(), one.head(), block));
    return of(inner, new ControlFlow(one.tokens(), block).lastStatement());
  }

  /**
   * The test before an early return. Where the last return varies, an extra check that an option
   * turns on does not matter.
   */
  private Value ofExit(Local function, Range test, boolean lastReturnVaries) {
    CTokens tokens = function.declaration().tokens();
    boolean startsWithOption = tokens.optionTestAt(test.from()).isPresent();
    if (startsWithOption && tokens.next(test.from() + 1) == test.to()) {
      return Value.CONSTANT.when(
          lastReturnVaries
              ? optimizer.constness.whenTestIs(false, tokens, test.from()).orElse(Condition.FALSE)
              : Condition.FALSE);
    }
    return startsWithOption && lastReturnVaries && tokens.is(tokens.next(test.from() + 1), "&&")
        ? Value.CONSTANT
        : of(function, test);
  }
}
