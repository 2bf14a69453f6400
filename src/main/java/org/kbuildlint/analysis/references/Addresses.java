package org.kbuildlint.analysis.references;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.BlockScope;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.ControlFlow;
import org.kbuildlint.preprocessor.Declaration.Kind;

/** Tells when the address of a function or a variable goes where the compiler cannot follow it. */
final class Addresses {
  private static final int MAX_DEPTH = 10;

  private final Optimizer optimizer;
  private final Scope scope;

  /** Whether it is enough that the code writes through the address. */
  private final boolean countsWrites;

  Addresses(Optimizer optimizer, boolean countsWrites) {
    this.optimizer = optimizer;
    scope = optimizer.scope;
    this.countsWrites = countsWrites;
  }

  /** An address is kept if it is stored in a structure, or handed to code that keeps it. */
  AllOf whenKept(Use use) {
    CTokens tokens = use.tokens();
    int before = tokens.is(use.token() - 1, "&") ? use.token() - 2 : use.token() - 1;
    int callee = tokens.enclosing(use.token(), use.body().from()) - 1;
    if (!tokens.endsOperand(before == use.token() - 1 ? use.token() + 1 : endOfPart(use))
        || before == use.token() - 1 && isData(tokens.text(use.token()))) {
      return AllOf.FALSE;
    } else if (tokens.is(before, "=")) {
      return AllOf.of(
          Condition.of(tokens.isMember(before - 1) && isBehindPointer(tokens, before - 1)));
    }
    return tokens.isCall(callee)
            && !ControlFlow.isKeyword(tokens, callee)
            && (tokens.is(before, "(") || tokens.is(before, ","))
        ? whenKeptBy(use.owner(), callee, use.token())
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

  /** The token after a variable's name, and after the members and elements that follow it. */
  int endOfPart(Use use) {
    CTokens tokens = use.tokens();
    int end = use.token() + 1;
    while (tokens.is(end, "[") && !isData(tokens.text(use.token()))) {
      end = tokens.next(end);
    }
    while (tokens.is(end, ".")) {
      end += 2;
    }
    return end;
  }

  private static boolean isBehindPointer(CTokens tokens, int member) {
    int at = member;
    while (tokens.is(at - 1, ".")) {
      at -= 2;
    }
    return tokens.is(at - 1, "->");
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
    for (int at : new BlockScope(definition.declaration()).occurrencesOf(parameter).toArray()) {
      boolean isWritten =
          countsWrites
              && tokens.is(at + 1, "->")
              && tokens.is(at + 3, "=")
              && !optimizer.definitions.isZero(tokens, tokens.assignedAt(at + 2));
      boolean isRead = tokens.isMember(at + 2) || tokens.is(at - 1, "*") || tokens.is(at + 1, "[");
      if (isRead && !isWritten) {
        continue;
      }
      int bracket = tokens.enclosing(at, body.from());
      while (bracket >= body.from() && tokens.is(bracket, "(") && !tokens.isCall(bracket - 1)) {
        bracket = tokens.enclosing(bracket, body.from());
      }
      boolean isStored =
          isWritten
              || tokens.is(at - 1, "=") && tokens.isMember(at - 2)
              || tokens.is(at - 2, "=") && tokens.isMember(at - 3);
      boolean isHandedOn =
          bracket > body.from()
              && tokens.isCall(bracket - 1)
              && !ControlFlow.isKeyword(tokens, bracket - 1)
              && !tokens.text(bracket - 1).contains("typeof");
      if (isStored || isHandedOn) {
        AllOf reached =
            definition.declaration().kind() == Kind.FUNCTION
                ? optimizer.constness.whenReal(definition, at).and(scope.whenSure(definition, at))
                : AllOf.of(Condition.of(!tokens.testsOption(body)));
        return isStored
            ? reached
            : reached.and(whenKeptBy(tokens, bracket - 1, at, bindings, depth + 1));
      }
    }
    return AllOf.FALSE;
  }
}
