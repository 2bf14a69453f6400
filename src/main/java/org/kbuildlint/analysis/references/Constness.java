package org.kbuildlint.analysis.references;

import java.util.List;
import java.util.Optional;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.ControlFlow;
import org.kbuildlint.preprocessor.ControlFlow.Guard;
import org.kbuildlint.preprocessor.Declaration;

/**
 * Tells when the compiler cannot know the value of an expression. Kernel code counts on it to know
 * some: with a feature off, a stub returns a constant, and the code behind the test of that result
 * is dropped.
 */
final class Constness {
  /**
   * What is known of an expression.
   *
   * @param real when none of the functions and macros that it draws on is a stub
   * @param varies whether its value then comes from memory or from another file
   * @param parameters a bit for each parameter that it draws on
   */
  record Value(AllOf real, boolean varies, long parameters) {
    static final Value CONSTANT = new Value(AllOf.TRUE, false, 0);
    static final Value VARIABLE = new Value(AllOf.TRUE, true, 0);

    static Value ofParameter(int position) {
      return new Value(AllOf.TRUE, false, bit(position));
    }

    Value and(Value other) {
      return new Value(real.and(other.real), varies || other.varies, parameters | other.parameters);
    }

    Value when(Condition also) {
      return when(AllOf.of(also));
    }

    Value when(AllOf also) {
      return new Value(real.and(also), varies, parameters);
    }

    boolean isConstant() {
      return !varies && parameters == 0;
    }
  }

  private static final List<String> UNEVALUATED =
      List.of(
          "sizeof",
          "ARRAY_SIZE",
          "__builtin_constant_p",
          "__builtin_types_compatible_p",
          "offsetof",
          "BUILD_BUG_ON_ZERO",
          "static_assert");

  /** These only hint, or warn: the value is that of the first argument. */
  static final List<String> TRANSPARENT =
      List.of(
          "likely",
          "unlikely",
          "WARN_ON",
          "WARN_ON_ONCE",
          "WARN",
          "WARN_ONCE",
          "READ_ONCE",
          "alloc_hooks");

  /** Their bodies test the size for a constant, but each may fail unless it is a stub. */
  private static final List<String> ALLOCATORS =
      List.of("kmalloc", "kzalloc", "kcalloc", "kmalloc_array", "kmalloc_node", "kzalloc_node");

  private static final int MAX_DEPTH = 60;

  private final Optimizer optimizer;
  private final Scope scope;
  private int depth;

  Constness(Optimizer optimizer) {
    this.optimizer = optimizer;
    scope = optimizer.scope;
  }

  /** That of an expression in a definition. */
  Value of(Local owner, Range expression) {
    if (depth > MAX_DEPTH) {
      return Value.CONSTANT.when(Condition.FALSE);
    }
    depth++;
    CTokens tokens = owner.declaration().tokens();
    List<Range> choice = tokens.split(expression, List.of("?", ":"));
    List<Range> operands = tokens.split(expression, List.of("&&", "||"));
    Value value =
        choice.size() > 2
            ? ofChoice(owner, choice)
            : operands.size() > 1 ? ofLogical(owner, operands) : ofOperand(owner, expression);
    depth--;
    return value;
  }

  /** Where the compiler may know the test, each of the other pieces has to vary. */
  private Value ofChoice(Local owner, List<Range> pieces) {
    List<Value> values = pieces.stream().map(piece -> of(owner, piece)).toList();
    Value all = values.stream().reduce(Value.CONSTANT, Value::and);
    Value test = values.get(0);
    List<Value> results = values.subList(1, values.size());
    return test.varies || results.stream().allMatch(Value::varies)
        ? all
        : new Value(
            all.real,
            false,
            results.stream().anyMatch(Value::isConstant) ? test.parameters : all.parameters);
  }

  /**
   * One constant operand may decide, unless it is an option, which is then set so that it does not.
   */
  private Value ofLogical(Local owner, List<Range> operands) {
    CTokens tokens = owner.declaration().tokens();
    boolean isAnd = tokens.is(operands.get(0).to(), "&&");
    boolean isMixed =
        operands.stream().skip(1).anyMatch(one -> tokens.is(one.from() - 1, "&&") != isAnd);
    Value all = Value.CONSTANT;
    boolean mayFold = false;
    for (Range operand : operands) {
      boolean isNegated = tokens.is(operand.from(), "!");
      int first = operand.from() + (isNegated ? 1 : 0);
      Optional<Condition> neutral =
          whenTestIs(isAnd != isNegated, tokens, first)
              .filter(any -> !isMixed && tokens.next(first + 1) == operand.to());
      Value value = neutral.map(Value.CONSTANT::when).orElseGet(() -> of(owner, operand));
      mayFold |=
          value.isConstant() && neutral.isEmpty()
              || tokens.holdsAny(operand, List.of("__builtin_constant_p"));
      all = all.and(value);
    }
    return mayFold ? Value.CONSTANT.when(all.real) : all;
  }

  private Value ofOperand(Local owner, Range expression) {
    CTokens tokens = owner.declaration().tokens();
    Value value = Value.CONSTANT;
    for (int at = expression.from(); at < expression.to() && !value.real.isFalse(); at++) {
      if (tokens.is(at, "(")) {
        // Of the operands of a comma, the last gives the value.
        List<Range> sequence = tokens.split(tokens.inside(at), List.of(","));
        value =
            value.and(
                of(
                    owner,
                    tokens.isName(at - 1) || tokens.is(at - 1, ")")
                        ? tokens.inside(at)
                        : sequence.get(sequence.size() - 1)));
        at = Math.max(at, tokens.partner(at));
      } else if (tokens.isName(at) && tokens.isMember(at)) {
        value = value.and(optimizer.localVariables.ofMember(owner, at));
      } else if (tokens.isCall(at) && !isKeyword(tokens, at)) {
        value = value.and(ofCall(owner, at));
        at = Math.max(at, tokens.partner(at + 1));
      } else if (tokens.isName(at) && !isKeyword(tokens, at) && !tokens.is(at - 1, "struct")) {
        value = value.and(optimizer.localVariables.ofName(owner, at));
      }
    }
    return value;
  }

  /** When none of the tests on the way to a token draws on a stub. */
  AllOf whenReal(Local owner, int token) {
    return owner
        .declaration()
        .controlFlow()
        .guardsOf(token)
        .map(guards -> ofGuards(owner, guards).real)
        .orElse(AllOf.FALSE);
  }

  /**
   * When a test such as {@code IS_ENABLED} that starts at a token is surely true, or surely false.
   */
  Optional<Condition> whenTestIs(boolean wanted, CTokens tokens, int at) {
    return tokens.optionTestAt(at).map(test -> scope.link.whenGives(test, wanted));
  }

  static boolean isKeyword(CTokens tokens, int at) {
    return ControlFlow.isKeyword(tokens, at) || tokens.is(at, "_Generic");
  }

  /** That of a call, given the name of what is called. */
  Value ofCall(Local owner, int at) {
    CTokens tokens = owner.declaration().tokens();
    List<Range> arguments = tokens.argumentsOf(at);
    String name = tokens.text(at);
    Optional<Condition> test = whenTestIs(true, tokens, at);
    if (test.isPresent()) {
      return Value.CONSTANT.when(test.get());
    } else if (UNEVALUATED.contains(name) || tokens.isTypeof(at)) {
      return ofSize(tokens.text(at + 2));
    } else if (isAllocator(name)) {
      return Value.VARIABLE;
    } else if (TRANSPARENT.contains(name)) {
      return of(owner, arguments.get(0));
    } else if (name.startsWith("__builtin_") || name.contains("attribute")) {
      return of(owner, tokens.inside(at + 1));
    }
    int parameter = owner.declaration().parameters().indexOf(name);
    if (parameter >= 0) {
      return Value.ofParameter(parameter).and(of(owner, tokens.inside(at + 1)));
    }
    List<Local> definitions = scope.likelyDefinitionsOf(name);
    // A function that no file defines in so many words is made by a macro, and may be a stub.
    Value callee =
        definitions.isEmpty()
                && !scope.link.index().isGlobal(name)
                && scope.link.index().declarationsOf(name, scope.link::isOfThisBuild).isEmpty()
                && !scope.declaresItself(name)
            ? Value.CONSTANT
            : definitions.isEmpty() ? Value.VARIABLE : optimizer.definitions.of(name);
    boolean isAlias = definitions.stream().anyMatch(one -> !one.declaration().takesArguments());
    Value value = new Value(callee.real, callee.varies, 0);
    for (int i = 0; i < arguments.size(); i++) {
      // The last parameter of a macro may take all the arguments that are left.
      boolean isDrawnOn =
          isAlias
              || (callee.parameters & bit(i)) != 0
              || callee.parameters != 0
                  && callee.parameters >>> Math.min(i, Long.SIZE - 1) == 0
                  && definitions.stream().anyMatch(one -> one.declaration().isVariadic());
      value = isDrawnOn ? value.and(of(owner, arguments.get(i))) : value;
    }
    return value;
  }

  /** Whether it is one of the kernel's allocators, and no option chooses its body. */
  boolean isAllocator(String name) {
    return ALLOCATORS.contains(name)
        && scope.definitionsOf(name).stream().allMatch(one -> scope.whenSure(one).isTrue());
  }

  /** A table may be empty where an option takes its entries out. */
  private Value ofSize(String name) {
    return scope.definitionsOf(name).stream()
        .filter(one -> one.declaration().kind() == Declaration.Kind.VARIABLE)
        .map(table -> scope.whenWhole(table, table.declaration().body()))
        .map(Value.CONSTANT::when)
        .reduce(Value.CONSTANT, Value::and);
  }

  static long bit(int parameter) {
    return 1L << Math.min(parameter, Long.SIZE - 1);
  }

  /** That of the tests around one token that are not around a later one too. */
  Value ofTestsAround(Local owner, int token, int later) {
    return ofGuards(owner, owner.declaration().controlFlow().guardsAround(token, later));
  }

  Value ofGuards(Local owner, List<Guard> guards) {
    return guards.stream().map(guard -> of(owner, guard.test())).reduce(Value.CONSTANT, Value::and);
  }
}
