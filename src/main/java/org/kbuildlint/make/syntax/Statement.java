package org.kbuildlint.make.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.make.value.Span;

/** A statement of a Makefile. */
public sealed interface Statement {
  Span span();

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
      Template name,
      Operator operator,
      Template value,
      boolean overrides,
      boolean exports)
      implements Statement {}

  /** {@code ifdef} if {@code right} is null, else {@code ifeq}. */
  record Conditional(
      Span span,
      Template left,
      @Nullable Template right,
      boolean negated,
      List<Statement> then,
      List<Statement> otherwise)
      implements Statement {}

  record Include(Span span, Template files, boolean optional) implements Statement {}

  record Export(Span span, Template names, boolean exports) implements Statement {}

  /** {@code pattern} is null unless it is a static pattern rule. */
  record RuleHead(Span span, Template targets, @Nullable Template pattern, Template prerequisites)
      implements Statement {}

  /** An assignment for some targets' recipes alone. */
  record TargetVariable(Span span, Template targets, Assign assign) implements Statement {}

  /** {@code vpath}: a pattern, and the folders to look in for the files that match it. */
  record SearchPath(Span span, Template text) implements Statement {}

  record RecipeLine(Span span, Template command) implements Statement {}

  /** A line of references alone, there for its side effects or to expand to a rule. */
  record Expansion(Span span, Template text) implements Statement {}

  /** A line on which make stops. */
  record Invalid(Span span, String reason) implements Statement {}

  /** Where a file goes past one of our limits. */
  record Excess(Span span, String reason) implements Statement {}
}
