package org.kbuildlint.make.syntax;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;

/** Make text, parsed. */
public sealed interface Expr {
  record Literal(String text, Value value) implements Expr {}

  /** An argument that has been expanded already. */
  record Embedded(Value value) implements Expr {}

  record Sequence(List<Expr> parts) implements Expr {}

  record Reference(Expr name) implements Expr {}

  /** {@code $(name:from=to)}. */
  record Substitution(Reference reference, Expr from, Expr to) implements Expr {}

  record Call(Builtin function, List<Expr> arguments) implements Expr {}

  /** Text on which make would stop, were it ever expanded, or that is past a limit of ours. */
  record Broken(String reason, boolean isLimit) implements Expr {}

  default List<Expr> children() {
    if (this instanceof Sequence sequence) {
      return sequence.parts;
    }
    if (this instanceof Call call) {
      return call.arguments;
    }
    if (this instanceof Substitution substitution) {
      return List.of(substitution.reference, substitution.from, substitution.to);
    }
    return this instanceof Reference reference ? List.of(reference.name) : List.of();
  }

  /** This expression and all within it. */
  default Stream<Expr> nodes() {
    return Stream.concat(Stream.of(this), children().stream().flatMap(Expr::nodes));
  }

  /** The pieces that stand side by side in it. */
  default List<Expr> parts() {
    return List.of(this);
  }

  /**
   * The variable that it reads by a plain name, as a reference, {@code $(call)} or {@code
   * $(origin)} does.
   */
  default Optional<String> variable() {
    boolean takesName =
        this instanceof Reference
            || this instanceof Call call
                && Set.of(Builtin.CALL, Builtin.ORIGIN, Builtin.VALUE).contains(call.function);
    return takesName && children().get(0) instanceof Literal name
        ? Optional.of(name.text.strip())
        : Optional.empty();
  }

  /**
   * What its text shows of its value, without evaluating anything: the literal text, with the given
   * values for their variables, and an unknown piece for any other reference or call.
   */
  default String outline(Map<String, String> values) {
    StringBuilder text = new StringBuilder();
    for (Expr part : parts()) {
      boolean isOwnFolder =
          part instanceof Call call
              && call.function == Builtin.SHELL
              && call.arguments.get(0).outline(Map.of()).strip().equals("pwd");
      text.append(
          part instanceof Literal literal
              ? literal.text
              : isOwnFolder
                  ? values.getOrDefault("PWD", Unknowns.ANYTHING)
                  : part.variable()
                      .filter(name -> part instanceof Reference)
                      .map(values::get)
                      .orElse(Unknowns.ANYTHING));
    }
    return text.toString();
  }
}
