package org.kbuildlint.kconfig.syntax;

import java.util.List;

/**
 * A stretch of a Kconfig file that starts with a statement.
 *
 * @param statements what it gives in every environment; null if it uses macros
 * @param text the stretch itself, if it does
 */
public record Passage(List<Statement> statements, String text, int line) {}
