package org.kbuildlint.make;

import org.kbuildlint.logic.Condition;

/** A statement that could not be evaluated, in some configurations. */
public record Stumble(Span span, Condition condition, String reason) {}
