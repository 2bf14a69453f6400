package org.kbuildlint.rules;

import java.util.List;
import java.util.stream.Stream;
import org.kbuildlint.analysis.BuildStops;
import org.kbuildlint.analysis.SubtreeView;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Printable;

/**
 * One fault that a rule has proved.
 *
 * @param subject what it is about: a path, an object, a variable or a symbol
 * @param related the evidence, in reading order
 * @param units the files that are never built because of it, sorted
 * @param cause a clause that is the same for the findings that one change would fix
 */
public record Finding(
    String rule,
    Location location,
    String subject,
    String message,
    List<Note> related,
    List<String> units,
    String cause) {
  /** A fault that shares its cause with no other. */
  public Finding(
      String rule,
      Location location,
      String subject,
      String message,
      List<Note> related,
      List<String> units) {
    this(rule, location, subject, message, related, units, location + ": " + message);
  }

  /** The fault that a line stops the build. */
  public static Finding of(BuildStops.Stop stop) {
    return new Finding(
        Check.BROKEN_BUILD_FILE,
        stop.problem().location(),
        stop.program(),
        stop.program() + " stops here: " + stop.problem().reason(),
        List.of(),
        List.of());
  }

  /**
   * The units that it has whichever other rules are on: all but the headers and device trees that
   * die with a gate.
   */
  public List<String> ownUnits() {
    return units.stream()
        .filter(
            unit ->
                FileKind.isSourceOrRust(unit)
                    || unit.equals(location.path())
                    || unit.equals(subject))
        .toList();
  }

  public Finding shownIn(SubtreeView subtree) {
    return new Finding(
        rule,
        subtree.shown(location),
        subject.equals(location.path()) ? subtree.shown(subject) : subject,
        message,
        Lazy.list(() -> related.stream().map(subtree::shown).toList()),
        units.stream().map(subtree::shown).sorted().toList(),
        cause);
  }

  Finding at(Location other) {
    return new Finding(rule, other, subject, message, related, units, cause);
  }

  /**
   * The same fault, raised on the changed line that caused it. Its own place becomes the first
   * note.
   */
  public Finding blamedOn(Location line) {
    List<Note> notes =
        Stream.concat(Stream.of(new Note(location, message)), related.stream()).toList();
    return line.equals(location)
        ? this
        : new Finding(rule, line, subject, message, notes, units, cause);
  }

  /** One line, as a compiler would print it. */
  @Override
  public String toString() {
    return Printable.of(location + ": " + message + " [" + rule + "]");
  }
}
