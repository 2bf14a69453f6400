package org.kbuildlint.make.syntax;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.make.value.Span;

/** A statement of a Makefile. */
public sealed interface Statement {
  Span span();

  /**
   * The statement that stands at a place. For text that was given to eval, it is the one that calls
   * eval.
   */
  static Optional<Statement> at(Span span) {
    return Optional.ofNullable(span instanceof LogicalLine line ? line.statement : null);
  }

  /** The same, if it is of that kind. */
  static <T extends Statement> Optional<T> at(Span span, Class<T> kind) {
    return at(span).filter(kind::isInstance).map(kind::cast);
  }

  /** The texts that make expands for it. Those in a conditional's branches are not among them. */
  default List<MakeText> texts() {
    if (this instanceof Assign assign) {
      return List.of(assign.name, assign.value);
    } else if (this instanceof Conditional test) {
      return test.right == null ? List.of(test.left) : List.of(test.left, test.right);
    } else if (this instanceof RuleHead rule) {
      return List.of(rule.targets, rule.prerequisites);
    } else if (this instanceof TargetVariable variable) {
      return List.of(variable.targets, variable.assign.name, variable.assign.value);
    } else if (this instanceof Include include) {
      return List.of(include.files);
    } else if (this instanceof Export export) {
      return List.of(export.names);
    } else if (this instanceof SearchPath path) {
      return List.of(path.text);
    } else if (this instanceof RecipeLine line) {
      return List.of(line.command);
    }
    return this instanceof Expansion line ? List.of(line.text) : List.of();
  }

  /** The variables that it reads or tests by their plain names. */
  default Stream<String> variables() {
    return this instanceof Conditional test && test.right == null && test.left.isLiteral()
        ? Stream.of(test.left.text())
        : texts().stream().flatMap(MakeText::variables);
  }

  /** How an assignment sets its variable. */
  enum Operator {
    SIMPLE,
    /** {@code :::=} expands at once, but makes a recursive variable. */
    IMMEDIATE,
    /** So does {@code !=}, which leaves the references in its command's output to be expanded. */
    SHELL,
    RECURSIVE,
    APPEND,
    IF_UNDEFINED,
    UNDEFINE;

    public boolean expandsAtOnce() {
      return this == SIMPLE || this == IMMEDIATE || this == SHELL;
    }
  }

  record Assign(
      Span span,
      MakeText name,
      Operator operator,
      MakeText value,
      boolean overrides,
      boolean exports)
      implements Statement {}

  /** {@code ifdef} if {@code right} is null, else {@code ifeq}. */
  record Conditional(
      Span span,
      MakeText left,
      @Nullable MakeText right,
      boolean negated,
      List<Statement> then,
      List<Statement> otherwise)
      implements Statement {}

  record Include(Span span, MakeText files, boolean optional) implements Statement {}

  record Export(Span span, MakeText names, boolean exports) implements Statement {}

  /** {@code pattern} is null unless it is a static pattern rule. */
  record RuleHead(Span span, MakeText targets, @Nullable MakeText pattern, MakeText prerequisites)
      implements Statement {}

  /** An assignment for some targets' recipes alone. */
  record TargetVariable(Span span, MakeText targets, Assign assign) implements Statement {}

  /** {@code vpath}: a pattern, and the folders to look in for the files that match it. */
  record SearchPath(Span span, MakeText text) implements Statement {}

  record RecipeLine(Span span, MakeText command) implements Statement {}

  /** A line of references alone, there for its side effects or to expand to a rule. */
  record Expansion(Span span, MakeText text) implements Statement {}

  /** A line on which make stops. */
  record Invalid(Span span, String reason) implements Statement {}

  /** Where a file goes past one of our limits. */
  record Excess(Span span, String reason) implements Statement {}
}
