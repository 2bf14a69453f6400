package org.kbuildlint.analysis.blocks;

import java.util.List;
import java.util.Optional;
import org.kbuildlint.analysis.conditions.Explanation;

/**
 * The answer to a request for a {@code .config}.
 *
 * @param text the file, if there is such a configuration
 * @param changes how it differs from the one it started from, a symbol to a line
 * @param obstacles for each file that stands in the way, why
 */
public record Configuration(
    Optional<String> text, List<String> changes, List<Explanation> obstacles) {}
