package org.kbuildlint.analysis.references;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.kbuildlint.analysis.references.Constness.Value;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.Declaration;
import org.kbuildlint.preprocessor.Declaration.Kind;

/** Tells when the compiler knows the value of a variable at the top level of a file. */
final class FileVariables {
  private static final int MAX_WRITES = 6;

  private final Optimizer optimizer;
  private final Scope scope;

  FileVariables(Optimizer optimizer) {
    this.optimizer = optimizer;
    scope = optimizer.scope;
  }

  Value of(Local variable) {
    Declaration one = variable.declaration();
    return one.says(List.of("const"))
        ? ofInitializer(variable)
        : one.isLocal() ? ofWrites(variable) : Value.VARIABLE;
  }

  /** An option may make it 0, or take the entries out of a table. */
  private Value ofInitializer(Local variable) {
    CTokens tokens = variable.declaration().tokens();
    Range body = variable.declaration().body();
    Value whole = Value.CONSTANT.when(scope.whenWhole(variable, body));
    if (!tokens.is(body.from(), "{")) {
      return whole.when(optimizer.constness.of(variable, body).real());
    }
    return body.indices()
        .filter(at -> tokens.isUpperCase(at) && !tokens.isCall(at) && !tokens.isMember(at))
        .mapToObj(at -> optimizer.definitions.of(tokens.text(at)).real())
        .reduce(whole.when(Condition.of(!tokens.testsOption(body))), Value::when, Value::and);
  }

  /** The compiler takes a static variable for its first value unless it emits a write to it. */
  private Value ofWrites(Local variable) {
    Declaration one = variable.declaration();
    List<AllOf> writes =
        scope.usesOf(variable).flatMap(use -> whenWritten(use).stream()).limit(MAX_WRITES).toList();
    if (!writes.isEmpty()) {
      return Value.VARIABLE.when(
          writes.stream().min(Comparator.comparing(write -> write.parts().size())).orElseThrow());
    }
    return one.body().from() == one.body().to()
            || optimizer.definitions.isZero(one.tokens(), one.body())
        ? Value.CONSTANT.when(Condition.FALSE)
        : ofInitializer(variable);
  }

  /** Code that is given the address may write too. */
  private Optional<AllOf> whenWritten(Use use) {
    Declaration owner = use.owner().declaration();
    AllOf compiled = AllOf.of(scope.whenSure(use.owner(), use.token()));
    Optional<Range> operand = changeBy(use);
    if (owner.kind() == Kind.INVOCATION) {
      return Optional.of(compiled).filter(any -> owner.name().startsWith("module_param"));
    } else if (optimizer.isRough) {
      return Optional.of(compiled)
          .filter(any -> operand.isPresent() || use.tokens().is(use.token() - 1, "&"));
    }
    Optimizer rough = optimizer.rough.get();
    if (owner.kind() == Kind.VARIABLE) {
      return whenEmitted(use, rough.emission.wayThrough(use, Way.OPEN));
    }
    AllOf writes =
        operand
            .map(value -> rough.constness.of(use.owner(), value).real())
            .orElseGet(() -> new Addresses(rough, true).whenKept(use))
            .and(compiled);
    return writes.isFalse()
        ? Optional.empty()
        : whenEmitted(use, rough.guards.wayTo(use).when(writes));
  }

  private Optional<AllOf> whenEmitted(Use write, Way way) {
    return optimizer.rough.get().emission.whenEmitted(write.owner(), way, open -> !open.isFalse());
  }

  /**
   * The expression other than 0 by which a statement changes the variable, or a member or an
   * element of it. For an increment, it is empty.
   */
  private Optional<Range> changeBy(Use use) {
    CTokens tokens = use.tokens();
    int end = optimizer.addresses.endOfPart(use);
    if (tokens.isAny(end, CTokens.INCREMENTS)
        || tokens.isAny(use.token() - 1, CTokens.INCREMENTS) && tokens.is(end, ";")) {
      return Optional.of(new Range(end, end));
    }
    return tokens.assigns(end)
        ? Optional.of(tokens.assignedAt(end - 1))
            .filter(value -> !optimizer.definitions.isZero(tokens, value))
        : Optional.empty();
  }
}
