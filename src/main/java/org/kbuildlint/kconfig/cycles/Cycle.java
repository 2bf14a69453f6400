package org.kbuildlint.kconfig.cycles;

import java.util.List;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * A recursive dependency.
 *
 * @param symbols each takes its value from the next, and the last from the first
 * @param definitions where those of them are defined that are, in the same order
 * @param notes the lines that tie them, in the same order
 */
public record Cycle(List<String> symbols, List<Location> definitions, List<Note> notes) {}
