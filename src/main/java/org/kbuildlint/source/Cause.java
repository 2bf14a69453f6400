package org.kbuildlint.source;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.lang3.Strings;

/**
 * The line that makes two trees build differently. Its message is a sentence around the place of
 * that line.
 *
 * @param lead what the sentence says before the place
 * @param rest what it says after the place
 * @param related the line itself, and then further evidence. A place in the earlier tree starts
 *     with {@link #BEFORE}.
 */
public record Cause(String lead, String rest, List<Note> related) {
  public static final String BEFORE = "<before>/";

  /** A sentence whose subject is the line, as in "Makefile:3 now needs X". */
  public static Cause ofLine(String predicate, Note line) {
    return new Cause("", " " + predicate, List.of(line));
  }

  /** A sentence that ends with the line's place in brackets. */
  public static Cause of(String sentence, Note line) {
    return new Cause(sentence + " (", ")", List.of(line));
  }

  /** The same with some words before the sentence. */
  public Cause after(String words) {
    return new Cause(words + lead, rest, related);
  }

  /** The same with more evidence. */
  public Cause and(List<Note> notes) {
    return new Cause(
        lead, rest, Stream.concat(related.stream(), notes.stream()).distinct().toList());
  }

  /** A note of the earlier tree, at its marked place, or one of the later tree as it is. */
  public static Note marked(Note note, boolean isEarlier) {
    return isEarlier ? withPath(note, BEFORE + note.location().path()) : note;
  }

  public static boolean isEarlier(Location place) {
    return place.path().startsWith(BEFORE);
  }

  /** The path of a place in its own tree. */
  public static String pathOf(Location place) {
    return Strings.CS.removeStart(place.path(), BEFORE);
  }

  private static Note withPath(Note note, String path) {
    return note.at(Location.ofLine(path, note.location().line()));
  }

  /** The same with each path spelt in another way. */
  public Cause withPaths(UnaryOperator<String> spelling) {
    return new Cause(
        lead,
        rest,
        related.stream()
            .map(
                note ->
                    marked(
                        withPath(note, spelling.apply(pathOf(note.location()))),
                        isEarlier(note.location())))
            .toList());
  }

  public Location place() {
    return related.get(0).location();
  }

  /** The sentence for a reader who is at its line. */
  public String sentence() {
    if (rest.equals(")")) {
      return Strings.CS.removeEnd(lead, " (");
    }
    return rest.isEmpty()
        ? message()
        : lead + (place().isWholeFile() ? "this file" : "this line") + rest;
  }

  public String message() {
    return lead + place() + rest;
  }
}
