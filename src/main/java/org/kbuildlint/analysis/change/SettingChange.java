package org.kbuildlint.analysis.change;

import org.kbuildlint.source.Cause;

/**
 * A symbol that has another value on a board: a letter, or a text without quotes. One that is not
 * written is n.
 */
public record SettingChange(
    String board, String symbol, String before, String after, Cause cause) {}
