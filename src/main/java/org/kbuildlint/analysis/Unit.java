package org.kbuildlint.analysis;

import java.util.List;

/**
 * A source that can be compiled.
 *
 * @param condition when it is, in Kconfig's notation
 * @param architectures where it can be, sorted
 */
public record Unit(String path, FileClass kind, String condition, List<String> architectures) {}
