package org.kbuildlint.make.value;

/**
 * A statement as it was reached.
 *
 * @param gate the innermost gate before it, or null
 */
public record Site(Span span, Gate gate) {}
