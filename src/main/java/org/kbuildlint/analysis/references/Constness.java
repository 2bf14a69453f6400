package org.kbuildlint.analysis.references;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.ControlFlow;
import org.kbuildlint.preprocessor.ControlFlow.Guard;
import org.kbuildlint.preprocessor.Declaration;
import org.kbuildlint.preprocessor.Declaration.Kind;
import org.kbuildlint.source.Location;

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

  private record Variable(Declaration function, String name, int before) {}

  private static final List<String> UNEVALUATED =
      List.of(
          "sizeof",
          "typeof",
          "__typeof__",
          "__typeof",
          "__builtin_constant_p",
          "__builtin_types_compatible_p",
          "offsetof",
          "BUILD_BUG_ON_ZERO",
          "static_assert");
  private static final List<String> KEYWORDS =
      List.of("if", "for", "while", "switch", "return", "_Generic");
  private static final List<String> SYMBOL_TESTS =
      List.of("IS_ENABLED", "IS_BUILTIN", "IS_REACHABLE", "IS_MODULE", "CONFIG_IS_ENABLED");
  private static final List<String> ASSEMBLY = List.of("asm", "__asm__", "asm_inline", "volatile");
  private static final List<String> UPDATES =
      List.of("++", "--", "+=", "-=", "|=", "&=", "^=", "*=", "/=");
  private static final List<String> ZEROS =
      List.of("0", "0U", "0UL", "0ULL", "NULL", "false", "(", ")");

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

  private static final int MAX_DEPTH = 60;

  private final Scope scope;
  private final Map<String, Value> byName = new HashMap<>();
  private final Map<Variable, Value> byVariable = new HashMap<>();
  private int depth;

  Constness(Scope scope) {
    this.scope = scope;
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

  /** One constant operand may decide, unless it is an option, which is then on. */
  private Value ofLogical(Local owner, List<Range> operands) {
    CTokens tokens = owner.declaration().tokens();
    Value all = Value.CONSTANT;
    boolean mayFold = false;
    for (Range operand : operands) {
      Value value = of(owner, operand);
      mayFold |=
          value.isConstant() && !tokens.holdsAny(operand, SYMBOL_TESTS)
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
        value = value.and(of(owner, tokens.inside(at)));
        at = Math.max(at, tokens.partner(at));
      } else if (tokens.isName(at) && tokens.isMember(at)) {
        value = value.and(ofMember(owner, at));
      } else if (tokens.isCall(at) && !tokens.isAny(at, KEYWORDS)) {
        value = value.and(ofCall(owner, at));
        at = Math.max(at, tokens.partner(at + 1));
      } else if (tokens.isName(at) && !tokens.isAny(at, KEYWORDS) && !tokens.is(at - 1, "struct")) {
        value = value.and(ofName(owner, tokens.text(at), at));
      }
    }
    return value;
  }

  /** When none of the tests on the way to a token draws on a stub. */
  AllOf whenReal(Local owner, int token) {
    return new ControlFlow(owner.declaration().tokens(), owner.declaration().body())
        .guardsOf(token)
        .map(guards -> ofGuards(owner, guards).real)
        .orElse(AllOf.FALSE);
  }

  /**
   * When a test such as {@code IS_ENABLED} that starts at a token is surely true, or surely false.
   */
  Optional<Condition> whenTestIs(boolean wanted, CTokens tokens, int at) {
    if (!tokens.isAny(at, SYMBOL_TESTS) || !tokens.isCall(at)) {
      return Optional.empty();
    }
    String symbol = tokens.text(at + 2).replaceFirst("^CONFIG_", "");
    Condition on = scope.link.whenEnabled(symbol);
    Condition builtIn = scope.link.whenBuiltIn(symbol);
    Condition sure =
        tokens.is(at, "IS_MODULE")
            ? on.andNot(builtIn)
            : tokens.text(at).endsWith("IS_ENABLED") ? on : builtIn;
    return Optional.of(wanted ? sure : on.not());
  }

  private Value ofCall(Local owner, int at) {
    CTokens tokens = owner.declaration().tokens();
    List<Range> arguments = tokens.argumentsOf(at);
    String name = tokens.text(at);
    Optional<Condition> test = whenTestIs(true, tokens, at);
    if (test.isPresent() || UNEVALUATED.contains(name)) {
      return Value.CONSTANT.when(test.orElse(Condition.TRUE));
    } else if (TRANSPARENT.contains(name)) {
      return of(owner, arguments.get(0));
    } else if (name.startsWith("__builtin_") || name.contains("attribute")) {
      return of(owner, tokens.inside(at + 1));
    }
    int parameter = owner.declaration().parameters().indexOf(name);
    if (parameter >= 0) {
      return ofParameter(parameter).and(of(owner, tokens.inside(at + 1)));
    }
    List<Local> definitions = scope.definitionsOf(name);
    Value callee = definitions.isEmpty() ? Value.VARIABLE : ofDefinitions(name);
    boolean isAlias = definitions.stream().anyMatch(one -> !one.declaration().takesArguments());
    Value value = new Value(callee.real, callee.varies, 0);
    for (int i = 0; i < arguments.size(); i++) {
      // The last parameter of a macro may take all the arguments that are left.
      boolean isDrawnOn =
          isAlias
              || (callee.parameters & bit(i)) != 0
              || callee.parameters != 0
                  && callee.parameters >>> Math.min(i, Long.SIZE - 1) == 0
                  && isVariadic(definitions);
      value = isDrawnOn ? value.and(of(owner, arguments.get(i))) : value;
    }
    return value;
  }

  private static boolean isVariadic(List<Local> definitions) {
    return definitions.stream()
        .map(Local::declaration)
        .anyMatch(one -> one.tokens().holdsAny(one.head(), List.of(".")));
  }

  static long bit(int parameter) {
    return 1L << Math.min(parameter, Long.SIZE - 1);
  }

  private static Value ofParameter(int parameter) {
    return new Value(AllOf.TRUE, false, bit(parameter));
  }

  /** It is read from memory, unless the function has just stored a value there. */
  private Value ofMember(Local owner, int member) {
    CTokens tokens = owner.declaration().tokens();
    String name = tokens.text(member);
    for (int at = member - 1; at >= owner.declaration().body().from(); at--) {
      if (tokens.is(at, name)
          && tokens.isMember(at)
          && tokens.is(at + 1, "=")
          && assignedAt(tokens, at).to() < member) {
        return of(owner, assignedAt(tokens, at));
      }
    }
    return Value.VARIABLE;
  }

  private static Range assignedAt(CTokens tokens, int name) {
    int end = name + 2;
    while (end < tokens.size()
        && !tokens.is(end, ";")
        && !tokens.is(end, ",")
        && tokens.partner(end) >= end) {
      end = tokens.next(end);
    }
    return new Range(name + 2, end);
  }

  private Value ofName(Local owner, String name, int at) {
    Variable variable = new Variable(owner.declaration(), name, at);
    Value known = byVariable.putIfAbsent(variable, Value.CONSTANT);
    if (known != null) {
      return known;
    }
    Optional<Value> assigned = ofAssignments(owner, name, at);
    int parameter = owner.declaration().parameters().indexOf(name);
    Value value;
    if (parameter >= 0) {
      value = assigned.orElse(Value.CONSTANT).and(ofParameter(parameter));
    } else if (assigned.isPresent()) {
      value = assigned.get();
    } else {
      Value defined = ofDefinitions(name);
      value = new Value(defined.real, defined.varies, 0);
    }
    byVariable.put(variable, value);
    return value;
  }

  /** What the function does to a variable before a token. Nothing if it does not set it. */
  private Optional<Value> ofAssignments(Local owner, String name, int before) {
    CTokens tokens = owner.declaration().tokens();
    Range body = owner.declaration().body();
    List<Value> values = new ArrayList<>();
    int bracket = tokens.enclosing(before, body.from());
    boolean isInLoopHead =
        tokens.is(bracket - 1, "for") && tokens.holdsAny(new Range(bracket, before), List.of(";"));
    for (int at = isInLoopHead ? tokens.partner(bracket) : before - 1; at >= body.from(); at--) {
      if (!tokens.is(at, name) || tokens.isMember(at)) {
        continue;
      }
      int call = tokens.enclosing(at, body.from()) - 1;
      Condition compiled = scope.whenSure(owner, at);
      if (tokens.is(at + 1, "=") && !assignedAt(tokens, at).holds(before)) {
        Value value = of(owner, assignedAt(tokens, at)).when(compiled);
        List<Guard> around = guardsAround(owner, at, before);
        values.add(value.and(ofGuards(owner, around)));
        if (around.isEmpty() && values.stream().anyMatch(one -> !one.isConstant())) {
          break;
        }
      } else if (tokens.isAny(at + 1, UPDATES) || tokens.isAny(at - 1, UPDATES)) {
        values.add(
            Value.VARIABLE
                .when(compiled)
                .and(ofGuards(owner, guardsAround(owner, at, before)))
                .and(
                    tokens.text(at + 1).endsWith("=")
                        ? of(owner, assignedAt(tokens, at))
                        : Value.CONSTANT));
      } else if (tokens.is(at - 1, "&")
          && tokens.isCall(call)
          && !tokens.isAny(call, KEYWORDS)
          && !tokens.isMember(at + 2)) {
        values.add(Value.VARIABLE.when(scope.emission.whenKeptBy(owner, call, at).and(compiled)));
      } else if (tokens.isCall(call)
          && tokens.text(call).contains("for_each")
          && tokens.partner(call + 1) < before) {
        values.add(ofCall(owner, call));
      }
    }
    return values.stream().reduce(Value::and);
  }

  /** The conditions around one token that are not around a later one too. */
  private static List<Guard> guardsAround(Local owner, int token, int later) {
    ControlFlow flow = new ControlFlow(owner.declaration().tokens(), owner.declaration().body());
    List<Guard> shared = flow.guardsAround(later);
    return flow.guardsAround(token).stream().filter(guard -> !shared.contains(guard)).toList();
  }

  private Value ofGuards(Local owner, List<Guard> guards) {
    return guards.stream().map(guard -> of(owner, guard.test())).reduce(Value.CONSTANT, Value::and);
  }

  /** What a name stands for, whichever of its definitions the preprocessor takes. */
  private Value ofDefinitions(String name) {
    Value known = byName.putIfAbsent(name, Value.CONSTANT);
    if (known != null) {
      return known;
    }
    List<Local> definitions = scope.definitionsOf(name);
    boolean isGlobal =
        scope.link.index.isGlobal(name)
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
      if (!result.isConstant()) {
        value = value.and(new Value(result.real.or(taken.not()), result.varies, result.parameters));
      } else if (isGlobal
          || isStub(definition.declaration())
              && (!taken.isTrue()
                  || definitions.size() > 1 && definition.declaration().kind() == Kind.FUNCTION)) {
        value = value.when(taken.not());
      } else {
        value = value.when(result.real.or(taken.not()));
      }
    }
    byName.put(name, value);
    return value;
  }

  /** Among macros without parameters, only one that is zero keeps code out. */
  private static boolean isStub(Declaration constant) {
    return constant.takesArguments()
        || constant.kind() == Kind.VARIABLE
        || constant.body().to() > constant.body().from()
            && constant.body().indices().allMatch(at -> constant.tokens().isAny(at, ZEROS));
  }

  private Value resultOf(Local definition) {
    Declaration one = definition.declaration();
    CTokens tokens = one.tokens();
    Range body = one.body();
    if (one.kind() == Kind.VARIABLE) {
      return !one.says(List.of("const")) && (!one.isLocal() || isWritten(one))
          ? Value.VARIABLE
          : Value.CONSTANT;
    } else if (tokens.holdsAny(body, ASSEMBLY)) {
      return Value.VARIABLE.and(new Value(AllOf.TRUE, false, -1L));
    } else if (one.kind() == Kind.MACRO
        && body.to() == body.from() + 1
        && tokens.is(body.from(), one.name())) {
      return Value.VARIABLE;
    } else if (one.kind() == Kind.MACRO) {
      boolean isBlock = tokens.is(body.from(), "(") && tokens.is(body.from() + 1, "{");
      return isBlock ? ofBlock(definition, tokens.inside(body.from() + 1)) : of(definition, body);
    }
    List<Range> returns =
        body.indices()
            .filter(at -> tokens.is(at, "return"))
            .mapToObj(at -> assignedAt(tokens, at - 1))
            .toList();
    if (returns.isEmpty()) {
      return Value.CONSTANT;
    }
    Value last = of(definition, returns.get(returns.size() - 1));
    Value value = last;
    for (Range result : last.varies ? List.<Range>of() : returns) {
      value = value.and(of(definition, result));
    }
    // A return that the preprocessor chooses among others has to be the last one.
    for (Range result : returns) {
      boolean isPlain = new ControlFlow(tokens, body).guardsAround(result.from()).isEmpty();
      boolean isLast = result.to() == returns.get(returns.size() - 1).to();
      if (isPlain
          && !isLast
          && !scope.whenSure(definition, result.from()).equals(scope.whenSure(definition))) {
        Value chosen = of(definition, result);
        Condition taken =
            scope.link.whenPossible(Location.ofLine(definition.path(), tokens.line(result.from())));
        value =
            chosen.isConstant()
                ? value.when(taken.not())
                : last.varies ? value.when(chosen.real.or(taken.not())) : value.when(taken);
      }
    }
    for (Guard guard : new ControlFlow(tokens, body).guardsOfJumps()) {
      Value exit = ofExit(definition, guard.test(), last.varies);
      if (!exit.varies && testsMask(tokens, guard.test())) {
        return new Value(value.real.and(exit.real), false, exit.parameters);
      }
      value = value.and(exit);
    }
    return value;
  }

  /**
   * A test of a parameter against the features that the configuration allows decides the result.
   */
  private static boolean testsMask(CTokens tokens, Range test) {
    return test.indices()
        .anyMatch(
            at ->
                tokens.is(at + 1, "&")
                    && tokens.isName(at)
                    && StringUtils.isAllUpperCase(tokens.text(at).replace("_", "")));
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
    boolean startsWithOption = tokens.isAny(test.from(), SYMBOL_TESTS);
    if (startsWithOption && tokens.next(test.from() + 1) == test.to()) {
      return Value.CONSTANT.when(
          lastReturnVaries
              ? whenTestIs(false, tokens, test.from()).orElse(Condition.FALSE)
              : Condition.FALSE);
    }
    return startsWithOption && lastReturnVaries && tokens.is(tokens.next(test.from() + 1), "&&")
        ? Value.CONSTANT
        : of(function, test);
  }

  /** The compiler takes a static variable that nothing writes to for a constant. */
  private static boolean isWritten(Declaration variable) {
    CTokens tokens = variable.tokens();
    String name = variable.name();
    return IntStream.range(variable.body().to(), tokens.size())
        .filter(at -> tokens.is(at, name))
        .anyMatch(
            at ->
                tokens.is(at + 1, "=")
                    || tokens.isAny(at + 1, UPDATES)
                    || tokens.is(at - 1, "&")
                    || tokens.is(at + 1, "[")
                    || tokens.isMember(at + 2)
                    || tokens.text(tokens.enclosing(at, 0) - 1).startsWith("module_param"));
  }
}
