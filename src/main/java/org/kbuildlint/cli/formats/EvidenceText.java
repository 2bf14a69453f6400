package org.kbuildlint.cli.formats;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Printable;

/** A finding's notes as lines that follow its message. */
final class EvidenceText {
  /** A dead folder has a note for each of its files, and servers cut a long message anywhere. */
  private static final int MAX_LINES = 20;

  private EvidenceText() {}

  /** Each line begins with a line break. The function spells the note of that index. */
  static String lines(List<Note> notes, IntFunction<String> spelling) {
    int shown = Math.min(notes.size(), MAX_LINES);
    return IntStream.range(0, shown)
            .mapToObj(i -> "\n" + spelling.apply(i))
            .collect(Collectors.joining())
        + (shown < notes.size() ? "\nand " + (notes.size() - shown) + " more" : "");
  }

  static String afterMessage(Finding finding, ReportPaths places) {
    List<Note> notes = finding.related();
    return Printable.of(finding.message()) + lines(notes, i -> line(notes.get(i), places));
  }

  static String line(Note note, ReportPaths places) {
    return Printable.of(places.textOf(note.location()) + ": " + note.message());
  }
}
