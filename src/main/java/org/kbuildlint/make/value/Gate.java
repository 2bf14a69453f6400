package org.kbuildlint.make.value;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;

/**
 * A test that a statement stands behind: a conditional, or a variable in the name that it assigns.
 *
 * @param isElse whether this is the way past the test's {@code else}
 * @param condition when this gate and all those around it are open
 * @param variables those that the test reads
 * @param outer the gate around it, or null
 */
public record Gate(
    Span span, boolean isElse, Condition condition, List<String> variables, @Nullable Gate outer) {}
