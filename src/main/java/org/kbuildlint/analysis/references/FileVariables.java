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

  private final Scope scope;

  FileVariables(Scope scope) {
    this.scope = scope;
  }

  /** That of a constant. An option may make it 0, or take the entries out of a table. */
  Value ofInitializer(Local variable) {
    CTokens tokens = variable.declaration().tokens();
    Range body = variable.declaration().body();
    return Value.CONSTANT
        .when(whenWhole(variable))
        .when(
            tokens.is(body.from(), "{")
                ? AllOf.of(Condition.of(!Constness.testsOption(tokens, body)))
                : scope.constness.of(variable, body).real());
  }

  /** When the preprocessor leaves out no part of a variable's initializer. */
  AllOf whenWhole(Local variable) {
    CTokens tokens = variable.declaration().tokens();
    return AllOf.of(
            variable
                .declaration()
                .body()
                .indices()
                .filter(at -> tokens.line(at) != tokens.line(at - 1))
                .mapToObj(at -> scope.whenSure(variable, at)))
        .or(scope.whenPossible(variable).not());
  }

  /** The compiler takes a static variable for its first value unless it emits a write to it. */
  Value ofWrites(Local variable) {
    Declaration one = variable.declaration();
    List<AllOf> writes =
        scope.usesOf(variable).flatMap(use -> whenWritten(use).stream()).limit(MAX_WRITES).toList();
    if (!writes.isEmpty()) {
      return Value.VARIABLE.when(
          writes.stream().min(Comparator.comparing(write -> write.parts().size())).orElseThrow());
    }
    return one.body().from() == one.body().to()
            || scope.definitions.isZero(one.tokens(), one.body())
        ? Value.CONSTANT.when(Condition.FALSE)
        : ofInitializer(variable);
  }

  /** Code that is given the address may write too. */
  private Optional<AllOf> whenWritten(Use use) {
    Declaration owner = use.owner().declaration();
    Condition compiled = scope.whenSure(use.owner(), use.token());
    if (owner.kind() == Kind.INVOCATION) {
      return Optional.of(AllOf.of(compiled)).filter(any -> owner.name().startsWith("module_param"));
    }
    return scope.whenEmitted(
        use.owner(),
        isChanged(use)
            ? scope.guards.wayTo(use).when(compiled)
            : scope.emission.wayThrough(use, Way.OPEN));
  }

  /** Whether it, or a member or an element of it, is given a value other than 0. */
  private boolean isChanged(Use use) {
    CTokens tokens = use.tokens();
    int end = use.token() + 1;
    while (tokens.is(end, ".")
        || tokens.is(end, "[") && !scope.addresses.isData(tokens.text(use.token()))) {
      end = tokens.is(end, ".") ? end + 2 : tokens.next(end);
    }
    return tokens.is(end, "=")
            && !scope.definitions.isZero(tokens, Constness.assignedAt(tokens, end - 1))
        || tokens.isAny(end, Constness.UPDATES)
        || tokens.isAny(use.token() - 1, List.of("++", "--")) && tokens.is(end, ";");
  }
}
