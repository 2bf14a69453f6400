package org.kbuildlint.rules;

import java.util.List;
import org.kbuildlint.source.Problem;

/**
 * The result of a check, sorted by place.
 *
 * @param incomplete where findings may have been missed
 */
public record Report(List<Finding> findings, List<Problem> incomplete) {}
