package org.kbuildlint.analysis.references;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.kbuildlint.analysis.references.Constness.Value;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.ControlFlow.Guard;
import org.kbuildlint.preprocessor.Declaration;

/**
 * Tells when the compiler knows the value of a local variable or of a member, from what the
 * function has stored there.
 */
final class LocalVariables {
  /** The token at which a function reads one of them. */
  private record Read(Declaration function, int token) {}

  private final Optimizer optimizer;
  private final Scope scope;
  private final Map<Read, Value> byMember = new HashMap<>();
  private final Map<Read, Optional<Value>> byVariable = new HashMap<>();

  LocalVariables(Optimizer optimizer) {
    this.optimizer = optimizer;
    scope = optimizer.scope;
  }

  /** That of the member of a structure that a token names. */
  Value ofMember(Local owner, int member) {
    Read key = new Read(owner.declaration(), member);
    Value known = byMember.get(key);
    if (known == null) {
      known = ofStores(owner, member);
      byMember.put(key, known);
    }
    return known;
  }

  /**
   * Behind a pointer, a member is read from memory, unless the function has just stored a value
   * there, or the file sets it by an option. After a dot, it varies only if its structure does.
   */
  private Value ofStores(Local owner, int member) {
    CTokens tokens = owner.declaration().tokens();
    String name = tokens.text(member);
    IntPredicate isStore =
        at -> tokens.is(at, name) && tokens.isMember(at) && tokens.is(at + 1, "=");
    for (int at = member - 1; at >= owner.declaration().body().from(); at--) {
      if (isStore.test(at) && tokens.assignedAt(at).to() < member) {
        // The pointer before the member may vary, but that no longer matters.
        Value stored =
            optimizer.constness.of(owner, tokens.assignedAt(at)).when(scope.whenSure(owner, at));
        return stored.when(Condition.of(stored.varies()));
      }
    }
    boolean isSetByOption =
        IntStream.range(0, tokens.size())
            .filter(isStore)
            .anyMatch(at -> tokens.testsOption(tokens.assignedAt(at)));
    boolean isInMemory = tokens.is(member - 1, "->") || tokens.is(member - 2, "]");
    return (isInMemory ? Value.VARIABLE : Value.CONSTANT).when(Condition.of(!isSetByOption));
  }

  /** That of the name at a token. What is no local variable or parameter is the file's. */
  Value ofName(Local owner, int at) {
    String name = owner.declaration().tokens().text(at);
    Read variable = new Read(owner.declaration(), at);
    if (byVariable.putIfAbsent(variable, Optional.of(Value.CONSTANT)) == null) {
      byVariable.put(variable, ofAssignments(owner, name, at));
    }
    return byVariable
        .getOrDefault(variable, Optional.empty())
        .orElseGet(
            () -> {
              Value defined = optimizer.definitions.of(name);
              return new Value(defined.real(), defined.varies(), 0);
            });
  }

  /** What the function or its caller puts in a variable before a token, if anything. */
  private Optional<Value> ofAssignments(Local owner, String name, int before) {
    CTokens tokens = owner.declaration().tokens();
    Range body = owner.declaration().body();
    List<Value> values = new ArrayList<>();
    boolean mayBeReplaced = false;
    int bracket = tokens.enclosing(before, body.from());
    boolean isInLoopHead =
        tokens.is(bracket - 1, "for") && tokens.holdsAny(new Range(bracket, before), List.of(";"));
    for (int at = isInLoopHead ? tokens.partner(bracket) : before - 1; at >= body.from(); at--) {
      if (!tokens.is(at, name) || tokens.isMember(at)) {
        continue;
      }
      int call = tokens.enclosing(at, body.from()) - 1;
      Condition compiled = scope.whenSure(owner, at);
      if (tokens.is(at + 1, "=") && !tokens.assignedAt(at).holds(before)) {
        List<Guard> around = owner.declaration().controlFlow().guardsAround(at, before);
        Value value =
            optimizer
                .constness
                .of(owner, tokens.assignedAt(at))
                .and(optimizer.constness.ofGuards(owner, around));
        boolean isKnown = value.isConstant() && values.stream().allMatch(Value::isConstant);
        if (isKnown
            && !(around.isEmpty() && scope.whenSure(owner, before).andNot(compiled).isFalse())) {
          // An option may decide that this constant replaces the value from before.
          values.add(Value.CONSTANT.when(scope.whenPossible(owner, at).not()));
          mayBeReplaced = true;
          continue;
        }
        values.add(value.when(compiled));
        if (around.isEmpty()) {
          return combined(values, mayBeReplaced);
        }
      } else if (tokens.isAny(at + 1, CTokens.UPDATES) || tokens.isAny(at - 1, CTokens.UPDATES)) {
        values.add(
            Value.VARIABLE
                .when(compiled)
                .and(optimizer.constness.ofTestsAround(owner, at, before))
                .and(
                    tokens.text(at + 1).endsWith("=")
                        ? optimizer.constness.of(owner, tokens.assignedAt(at))
                        : Value.CONSTANT));
      } else if (tokens.is(at - 1, "&")
          && tokens.isCall(call)
          && !Constness.isKeyword(tokens, call)
          && !tokens.isMember(at + 2)) {
        values.add(
            Value.VARIABLE.when(optimizer.addresses.whenKeptBy(owner, call, at).and(compiled)));
      } else if (tokens.isCall(call)
          && tokens.text(call).contains("for_each")
          && tokens.partner(call + 1) < before) {
        values.add(optimizer.constness.ofCall(owner, call));
      }
    }
    int parameter = owner.declaration().parameters().indexOf(name);
    if (parameter >= 0) {
      values.add(Value.ofParameter(parameter));
    }
    return combined(values, mayBeReplaced);
  }

  /** Of several constants that an option chooses from, any may be the one that keeps code out. */
  private static Optional<Value> combined(List<Value> values, boolean mayBeReplaced) {
    return values.stream()
        .reduce(Value::and)
        .map(all -> all.when(Condition.of(!mayBeReplaced || !all.isConstant())));
  }
}
