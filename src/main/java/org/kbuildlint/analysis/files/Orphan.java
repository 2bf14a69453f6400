package org.kbuildlint.analysis.files;

import java.util.List;
import org.kbuildlint.source.Note;

/**
 * Why nothing builds a source.
 *
 * @param reason a clause
 * @param cause a clause that is the same for the orphans that one change would bring back
 * @param traces the lines that name it to no effect, and the orphans that include it
 */
public record Orphan(String reason, String cause, List<Note> traces) {}
