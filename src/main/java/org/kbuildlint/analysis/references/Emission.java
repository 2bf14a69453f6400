package org.kbuildlint.analysis.references;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.references.Constness.Value;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.CFile;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.ControlFlow;
import org.kbuildlint.preprocessor.ControlFlow.Guard;
import org.kbuildlint.preprocessor.Declaration;
import org.kbuildlint.preprocessor.Declaration.Kind;

/**
 * Tells when the compiler must leave a reference in the object. Each answer is a condition under
 * which that is sure; where the code is not understood, it is false.
 */
final class Emission {
  /**
   * What it takes to come from the start of a definition to a token in it.
   *
   * @param tested a bit for each parameter that a test on the way draws on
   * @param deciding the same for the tests that draw on nothing else
   */
  record Way(AllOf open, long tested, long deciding) {
    static final Way OPEN = new Way(AllOf.TRUE, 0, 0);
    static final Way CLOSED = new Way(AllOf.FALSE, 0, 0);

    Way and(Way other) {
      return new Way(open.and(other.open), tested | other.tested, deciding | other.deciding);
    }

    Way when(Condition also) {
      return when(AllOf.of(also));
    }

    Way when(AllOf also) {
      return new Way(open.and(also), tested, deciding);
    }
  }

  private static final List<String> ENDS_OPERAND = List.of(",", ";", ")", "}");

  /** The linker may discard what has these, with all its references. */
  private static final List<String> DISCARDED =
      List.of("__exit", "__exitdata", "__devexit", "__weak");

  private static final int MAX_DEPTH = 10;
  private static final int MAX_USES = 6;
  private static final int MAX_STEPS = 100;

  private final Scope scope;
  private final Set<Declaration> entered = new HashSet<>();
  private int steps;

  Emission(Scope scope) {
    this.scope = scope;
  }

  /**
   * A condition under which a file's object holds what one of its definitions needs.
   *
   * @param inner the way from the start of that definition to the reference
   * @param canHold tells the conditions that are of use
   */
  Optional<AllOf> whenEmitted(CFile file, Local owner, Way inner, Predicate<AllOf> canHold) {
    steps = entered.isEmpty() ? 0 : steps + 1;
    Declaration one = owner.declaration();
    if (one.says(DISCARDED)
        || one.kind() == Kind.OTHER
        || steps > MAX_STEPS
        || !canHold.test(inner.open)) {
      return Optional.empty();
    } else if (!isStatic(one, file)) {
      return Optional.of(inner.open);
    } else if (one.kind() == Kind.INVOCATION || !entered.add(one)) {
      return Optional.empty();
    }
    try {
      return usesOf(one.name(), owner.path(), file)
          .limit(MAX_USES)
          .flatMap(use -> whenEmitted(file, use.owner, wayThrough(use, inner), canHold).stream())
          .findFirst();
    } finally {
      entered.remove(one);
    }
  }

  /** An earlier prototype may say so, or a macro such as {@code STATIC}. */
  private boolean isStatic(Declaration one, CFile file) {
    return file.declarations().stream()
            .anyMatch(
                other ->
                    other.isLocal()
                        && other.kind() != Kind.MACRO
                        && other.name().equals(one.name()))
        || new Range(one.head().from(), one.nameAt())
            .indices()
            .mapToObj(one.tokens()::text)
            .flatMap(word -> scope.definitionsOf(word).stream())
            .map(Local::declaration)
            .anyMatch(
                macro ->
                    macro.kind() == Kind.MACRO
                        && macro.tokens().holdsAny(macro.body(), List.of("static")));
  }

  /** A token in the body of a definition. */
  record Use(Local owner, int token) {}

  /** The places where the code of a file names a function or a variable. */
  static Stream<Use> usesOf(String name, String path, CFile file) {
    return file.declarations().stream()
        .filter(one -> one.kind() != Kind.MACRO)
        .flatMap(one -> usesIn(new Local(path, one), name));
  }

  /** An invocation such as {@code module_pci_driver} is a use of the macro too. */
  static Stream<Use> usesIn(Local owner, String name) {
    Declaration one = owner.declaration();
    if (one.kind() == Kind.INVOCATION && one.name().equals(name)) {
      return Stream.of(new Use(owner, one.nameAt()));
    }
    CTokens tokens = one.tokens();
    int[] found =
        one.body().indices().filter(at -> tokens.is(at, name) && !tokens.isMember(at)).toArray();
    boolean isShadowed =
        found.length > 0
            && (one.parameters().contains(name)
                || IntStream.of(found).anyMatch(at -> isDeclaration(tokens, at)));
    return isShadowed ? Stream.empty() : IntStream.of(found).mapToObj(at -> new Use(owner, at));
  }

  /** It may also be the second in a list, or the argument of a macro such as {@code LIST_HEAD}. */
  private static boolean isDeclaration(CTokens tokens, int at) {
    return tokens.is(at + 1, "=")
        || tokens.is(at - 1, ",") && tokens.is(at + 1, ";")
        || tokens.isCall(at - 2)
            && !tokens.isCall(at)
            && StringUtils.isAllUpperCase(tokens.text(at - 2).replace("_", ""))
        || tokens.is(at - 1, "*") && !tokens.isCall(at)
        || tokens.isName(at - 1)
            && !tokens.is(at - 1, "return")
            && !tokens.is(at - 1, "else")
            && !tokens.is(at - 1, "do");
  }

  /**
   * The way from the start of a use's definition, through that use, to a reference behind it.
   *
   * @param inner the way from the start of what is used
   */
  Way wayThrough(Use use, Way inner) {
    Local owner = use.owner;
    Declaration one = owner.declaration();
    CTokens tokens = one.tokens();
    Way way = new Way(inner.open.and(scope.whenSure(owner, use.token)), 0, 0);
    if (way.open.isFalse()) {
      return way;
    } else if (one.kind() == Kind.INVOCATION) {
      return way.when(whenRegistered(owner, use.token));
    } else if (one.kind() == Kind.VARIABLE) {
      return way.when(Condition.of(isPlainEntry(use)));
    } else if (!tokens.isCall(use.token)) {
      return way.when(whenAddressIsKept(use)).and(wayTo(use));
    }
    List<Range> arguments = tokens.argumentsOf(use.token);
    for (int i = 0; i < arguments.size(); i++) {
      if ((inner.tested & Constness.bit(i)) != 0) {
        boolean decides =
            (inner.deciding & Constness.bit(i)) != 0
                || scope.definitions.isZero(tokens, arguments.get(i));
        way = way.and(wayPast(scope.constness.of(owner, arguments.get(i)), decides));
      }
    }
    return way.and(wayTo(use));
  }

  private static Way wayPast(Value value, boolean decides) {
    return decides && value.isConstant()
        ? Way.CLOSED
        : new Way(
            value.real(), value.parameters(), decides && !value.varies() ? value.parameters() : 0);
  }

  /** A macro around an entry of a table, such as {@code pm_ptr}, may take it out. */
  private static boolean isPlainEntry(Use use) {
    CTokens tokens = use.owner.declaration().tokens();
    int first = use.owner.declaration().body().from();
    return IntStream.iterate(
                tokens.enclosing(use.token, first),
                at -> at >= 0,
                at -> tokens.enclosing(at, first))
            .allMatch(at -> tokens.is(at, "{"))
        && tokens.isAny(use.token + 1, ENDS_OPERAND)
        && !tokens.is(use.token - 1, ":");
  }

  private Way wayTo(Use use) {
    Declaration one = use.owner.declaration();
    CTokens tokens = one.tokens();
    Range body = one.body();
    for (int at = tokens.enclosing(use.token, body.from());
        at >= 0;
        at = tokens.enclosing(at, body.from())) {
      boolean isArgumentOfCallee =
          !tokens.isCall(use.token) && at == tokens.enclosing(use.token, body.from());
      if (at > body.from()
          && tokens.isCall(at - 1)
          && !isArgumentOfCallee
          && !evaluatesArguments(tokens, at - 1)) {
        return Way.CLOSED;
      }
    }
    Optional<Range> function = one.functionAround(use.token);
    if (function.filter(statements -> !isRegistration(tokens, statements.to() + 1)).isPresent()) {
      return Way.CLOSED;
    }
    Optional<List<Guard>> guards =
        new ControlFlow(tokens, function.or(one::statementExpression).orElse(body))
            .guardsOf(use.token);
    Way way = guards.isPresent() ? Way.OPEN.when(whenNoMacroLeaves(use)) : Way.CLOSED;
    for (Guard guard : guards.orElse(List.of())) {
      way = way.open.isFalse() ? way : way.and(wayPast(use.owner, guard.test(), guard.needed()));
    }
    return way;
  }

  /** An earlier macro such as {@code BUG_ON} ends the way if an option or a stub makes it jump. */
  private AllOf whenNoMacroLeaves(Use use) {
    CTokens tokens = use.owner.declaration().tokens();
    AllOf stays = AllOf.TRUE;
    for (int at = use.owner.declaration().body().from(); at < use.token; at++) {
      boolean isStatement =
          tokens.isCall(at)
              && tokens.is(tokens.next(at + 1), ";")
              && tokens.isAny(at - 1, List.of(";", "{", "}"));
      for (Local definition :
          isStatement ? scope.definitionsOf(tokens.text(at)) : List.<Local>of()) {
        Declaration macro = definition.declaration();
        if (macro.kind() == Kind.MACRO
            && macro.tokens().holdsAny(macro.body(), ControlFlow.JUMPS)) {
          stays =
              stays.and(
                  Constness.testsOption(tokens, tokens.inside(at + 1))
                          || Constness.testsOption(macro.tokens(), macro.body())
                      ? AllOf.FALSE
                      : scope.constness.of(use.owner, tokens.inside(at + 1)).real());
        }
      }
    }
    return stays;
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
    } else if (first >= test.to()
        || test.to() == first + 1 && (tokens.is(first, "1") || tokens.is(first, "true"))) {
      return needed.orElse(true) ? Way.OPEN : Way.CLOSED;
    } else if (tokens.is(first, "!")
        && (tokens.next(first + 1) == test.to()
            || tokens.isCall(first + 1) && tokens.next(first + 2) == test.to())) {
      return wayPast(owner, new Range(first + 1, test.to()), needed.map(value -> !value));
    }
    int bracket =
        tokens.isAny(first, List.of("likely", "unlikely", "WARN_ON", "WARN_ON_ONCE"))
            ? first + 1
            : first;
    if (tokens.is(bracket, "(") && tokens.next(bracket) == test.to()) {
      return wayPast(owner, tokens.inside(bracket), needed);
    }
    if (tokens.next(first + 1) == test.to()) {
      Optional<Condition> option =
          needed.flatMap(value -> scope.constness.whenTestIs(value, tokens, first));
      if (option.isPresent()) {
        return Way.OPEN.when(option.get());
      }
    }
    return wayPast(scope.constness.of(owner, test), true);
  }

  /** An address is kept if it is stored in a structure, or handed to code that keeps it. */
  private AllOf whenAddressIsKept(Use use) {
    CTokens tokens = use.owner.declaration().tokens();
    int before = tokens.is(use.token - 1, "&") ? use.token - 2 : use.token - 1;
    int callee = tokens.enclosing(use.token, use.owner.declaration().body().from()) - 1;
    if (!tokens.isAny(use.token + 1, ENDS_OPERAND)
        || before == use.token - 1 && isData(tokens.text(use.token))) {
      return AllOf.FALSE;
    } else if (tokens.is(before, "=")) {
      return AllOf.of(
          Condition.of(tokens.isMember(before - 1) && isBehindPointer(tokens, before - 1)));
    }
    return tokens.isCall(callee)
            && !ControlFlow.isKeyword(tokens, callee)
            && (tokens.is(before, "(") || tokens.is(before, ","))
        ? whenKeptBy(use.owner, callee, use.token)
        : AllOf.FALSE;
  }

  /**
   * The name of a variable stands for its value, which may go unused. That of an array does not.
   */
  private boolean isData(String name) {
    return scope.definitionsOf(name).stream()
        .map(Local::declaration)
        .anyMatch(one -> one.kind() == Kind.VARIABLE && !one.tokens().is(one.nameAt() + 1, "["));
  }

  private static boolean isBehindPointer(CTokens tokens, int member) {
    int at = member;
    while (tokens.is(at - 1, ".")) {
      at -= 2;
    }
    return tokens.is(at - 1, "->");
  }

  /** A line such as {@code module_init(f)} or {@code module_pci_driver(d)}. */
  private AllOf whenRegistered(Local invocation, int token) {
    Declaration one = invocation.declaration();
    String macro = one.name();
    // The way to a reference in the macro itself leads through a function that it registers.
    if (isRegistration(one.tokens(), one.nameAt())
        || token == one.nameAt() && registers(macro, 0)) {
      return AllOf.TRUE;
    }
    return macro.contains("_driver") && token == invocation.declaration().body().from()
        ? whenKeptBy(invocation, invocation.declaration().nameAt(), token)
        : AllOf.FALSE;
  }

  private static boolean isRegistration(CTokens tokens, int at) {
    String macro = tokens.text(at);
    return macro.equals("module_init") || macro.contains("_initcall") && !macro.startsWith("_");
  }

  /**
   * Whether a macro defines a function and registers it, or only hands its work on to one that
   * does.
   */
  private boolean registers(String name, int depth) {
    List<Local> definitions = depth < MAX_DEPTH ? scope.definitionsOf(name) : List.of();
    return !definitions.isEmpty()
        && definitions.stream()
            .map(Local::declaration)
            .allMatch(
                macro ->
                    macro.tokens().is(macro.body().from(), "static")
                        ? macro.body().indices().anyMatch(at -> isRegistration(macro.tokens(), at))
                        : registers(macro.tokens().text(macro.body().from()), depth + 1));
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
      AllOf here =
          macro
              .body()
              .indices()
              .filter(
                  at ->
                      position < parameters.size()
                          && macro.tokens().is(at, parameters.get(position))
                          && macro.tokens().isCall(at))
              .mapToObj(at -> wayTo(new Use(definition, at)))
              .filter(way -> way.tested == 0)
              .map(Way::open)
              .findFirst()
              .orElse(AllOf.FALSE);
      called = called.and(here.or(scope.whenPossible(definition).not()));
    }
    return called;
  }

  /** When the function or macro of a call does not drop the argument that holds a token. */
  AllOf whenKeptBy(Local owner, int callee, int token) {
    return whenKeptBy(owner.declaration().tokens(), callee, token, Map.of(), 0);
  }

  /** The bindings give the names that the parameters around the call stand for. */
  private AllOf whenKeptBy(
      CTokens tokens, int callee, int token, Map<String, String> bindings, int depth) {
    String name = bindings.getOrDefault(tokens.text(callee), tokens.text(callee));
    List<Range> arguments = tokens.argumentsOf(callee);
    int position = (int) arguments.stream().filter(argument -> argument.to() <= token).count();
    List<Local> definitions = tokens.isMember(callee) ? List.of() : scope.definitionsOf(name);
    if (definitions.isEmpty() || depth > MAX_DEPTH) {
      return AllOf.of(Condition.of(tokens.isMember(callee) || scope.link.index().isGlobal(name)));
    }
    AllOf kept = AllOf.TRUE;
    for (Local definition : definitions) {
      List<String> parameters = definition.declaration().parameters();
      Map<String, String> inner = new HashMap<>();
      for (int i = 0; i < Math.min(parameters.size(), arguments.size()); i++) {
        String given = tokens.text(arguments.get(i).from());
        inner.put(parameters.get(i), bindings.getOrDefault(given, given));
      }
      AllOf here =
          parameters.isEmpty()
              ? AllOf.FALSE
              : whenKeptIn(
                  definition,
                  parameters.get(Math.min(position, parameters.size() - 1)),
                  inner,
                  depth);
      kept = kept.and(here.or(scope.whenPossible(definition).not()));
    }
    return kept;
  }

  /** It goes by the first line that stores the parameter, writes through it, or hands it on. */
  private AllOf whenKeptIn(
      Local definition, String parameter, Map<String, String> bindings, int depth) {
    CTokens tokens = definition.declaration().tokens();
    Range body = definition.declaration().body();
    for (int at :
        body.indices()
            .filter(one -> tokens.is(one, parameter) && !tokens.isMember(one))
            .toArray()) {
      if (tokens.is(at - 1, "##") && !tokens.is(at - 2, ",")
          || tokens.is(at + 1, "##")
          || tokens.is(at - 1, "#")
          || tokens.isMember(at + 2)) {
        continue;
      }
      int bracket = tokens.enclosing(at, body.from());
      while (bracket >= body.from() && tokens.is(bracket, "(") && !tokens.isCall(bracket - 1)) {
        bracket = tokens.enclosing(bracket, body.from());
      }
      boolean isStored =
          tokens.is(at - 1, "=") && tokens.isMember(at - 2)
              || tokens.is(at - 2, "=") && tokens.isMember(at - 3);
      boolean isHandedOn =
          bracket > body.from()
              && tokens.isCall(bracket - 1)
              && !ControlFlow.isKeyword(tokens, bracket - 1)
              && !tokens.text(bracket - 1).contains("typeof");
      if (isStored || isHandedOn) {
        AllOf reached =
            definition.declaration().kind() == Kind.FUNCTION
                ? scope.constness.whenReal(definition, at).and(scope.whenSure(definition, at))
                : AllOf.of(Condition.of(!Constness.testsOption(tokens, body)));
        return isStored
            ? reached
            : reached.and(whenKeptBy(tokens, bracket - 1, at, bindings, depth + 1));
      }
    }
    return AllOf.FALSE;
  }
}
