package org.kbuildlint.make;

import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Span;

/**
 * A statement that could not be evaluated, in some configurations.
 *
 * @param stopsMake whether it is wrong, and not just beyond us
 */
public record Gap(Span span, Condition condition, String reason, boolean stopsMake) {}
