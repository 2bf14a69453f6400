package org.kbuildlint.rules;

import java.util.List;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * One fault that a rule has proved.
 *
 * @param subject what it is about: a path, an object, a variable or a symbol
 * @param related the evidence, in reading order
 * @param units the sources that are never built because of it, sorted
 */
public record Finding(
    String rule,
    Location location,
    String subject,
    String message,
    List<Note> related,
    List<String> units) {}
