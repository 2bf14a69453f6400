package org.kbuildlint.make.value;

import org.jspecify.annotations.Nullable;

/**
 * A statement as it was reached.
 *
 * @param gate the innermost gate before it, or null
 */
public record Site(Span span, @Nullable Gate gate) {}
