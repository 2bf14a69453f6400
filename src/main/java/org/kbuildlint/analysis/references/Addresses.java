package org.kbuildlint.analysis.references;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.BlockScope;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.ControlFlow;
import org.kbuildlint.preprocessor.Declaration;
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
    boolean isTaken = tokens.is(use.token() - 1, "&");
    if (!isTaken && isData(tokens.text(use.token()))) {
      return AllOf.FALSE;
    }
    Range address =
        isTaken
            ? new Range(use.token() - 1, endOfPart(use))
            : new Range(use.token(), use.token() + 1);
    return whenKeptAt(use.owner().declaration(), tokens.withBracketsAndCasts(address), Map.of(), 0)
        .orElse(AllOf.FALSE);
  }

  /**
   * When the code around an address keeps it. There is nothing if that code neither stores it nor
   * hands it on.
   *
   * @param bindings the names that the parameters of its definition stand for
   */
  private Optional<AllOf> whenKeptAt(
      Declaration owner, Range address, Map<String, String> bindings, int depth) {
    CTokens tokens = owner.tokens();
    int before = address.from() - (tokens.is(address.from() - 1, "##") ? 2 : 1);
    int callee = tokens.enclosing(address.from(), owner.body().from()) - 1;
    if (address.to() < owner.body().to() && !tokens.endsOperand(address.to())) {
      return Optional.empty();
    } else if (tokens.is(before, "=")) {
      return Optional.of(AllOf.TRUE).filter(any -> isBehindPointer(tokens, before - 1));
    }
    boolean isArgument =
        tokens.isAny(before, List.of("(", ","))
            && tokens.isCall(callee)
            && !ControlFlow.isKeyword(tokens, callee)
            && !tokens.isTypeof(callee);
    return isArgument
        ? Optional.of(whenKeptBy(tokens, callee, address.from(), bindings, depth))
        : Optional.empty();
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
    return afterMembers(tokens, end);
  }

  private static int afterMembers(CTokens tokens, int start) {
    int end = start;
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
                  parameters.get(definition.declaration().parameterFor(position)),
                  inner,
                  depth);
      kept = kept.and(here.or(scope.whenPossible(definition).not()));
    }
    return kept;
  }

  /** It goes by the first line that stores the parameter, writes through it, or hands it on. */
  private AllOf whenKeptIn(
      Local definition, String parameter, Map<String, String> bindings, int depth) {
    Declaration one = definition.declaration();
    CTokens tokens = one.tokens();
    for (int at : new BlockScope(one).occurrencesOf(parameter).toArray()) {
      Range pointer = tokens.withBracketsAndCasts(new Range(at, at + 1));
      Optional<AllOf> kept =
          countsWrites && isWrittenThrough(tokens, pointer)
              ? Optional.of(AllOf.TRUE)
              : whenKeptAt(one, withAddressOfPart(tokens, pointer), bindings, depth + 1);
      if (kept.isPresent() && !isBehindZero(one, at)) {
        Condition compiled =
            one.kind() == Kind.FUNCTION
                ? scope.whenSure(definition, at)
                : Condition.of(!tokens.testsOption(one.body()));
        return optimizer.constness.whenReal(definition, at).and(compiled).and(kept.get());
      }
    }
    return AllOf.FALSE;
  }

  /** A stub uses its arguments behind {@code if (0)}, so that the compiler still checks them. */
  private boolean isBehindZero(Declaration one, int token) {
    return one.controlFlow().guardsOf(token).orElse(List.of()).stream()
        .anyMatch(
            guard ->
                guard.needed().orElse(true)
                    && optimizer.definitions.isZero(one.tokens(), guard.test()));
  }

  private boolean isWrittenThrough(CTokens tokens, Range pointer) {
    int member = pointer.to() + 1;
    return tokens.is(member - 1, "->")
        && tokens.is(member + 1, "=")
        && !optimizer.definitions.isZero(tokens, tokens.assignedAt(member));
  }

  /** An address such as {@code &p->list} leads to all that {@code p} points at. */
  private static Range withAddressOfPart(CTokens tokens, Range pointer) {
    if (!tokens.is(pointer.from() - 1, "&")) {
      return pointer;
    }
    int end = pointer.to() + (tokens.is(pointer.to(), "->") ? 2 : 0);
    return tokens.withBracketsAndCasts(new Range(pointer.from() - 1, afterMembers(tokens, end)));
  }
}
