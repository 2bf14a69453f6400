package org.kbuildlint.make.syntax;

import java.util.List;
import org.kbuildlint.make.value.Value;

/** Make text, parsed. */
public sealed interface Expr {
  record Literal(String text, Value value) implements Expr {}

  /** An argument that has been expanded already. */
  record Embedded(Value value) implements Expr {}

  record Sequence(List<Expr> parts) implements Expr {}

  record Reference(Expr name) implements Expr {}

  /** {@code $(name:from=to)}. */
  record Substitution(Reference variable, Expr from, Expr to) implements Expr {}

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
      return List.of(substitution.variable, substitution.from, substitution.to);
    }
    return this instanceof Reference reference ? List.of(reference.name) : List.of();
  }
}
