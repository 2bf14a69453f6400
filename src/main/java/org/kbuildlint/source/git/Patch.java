package org.kbuildlint.source.git;

import java.nio.charset.StandardCharsets;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.source.Decoding;

/** A unified diff, as {@code diff -u}, {@code git diff} or {@code git format-patch} writes it. */
public record Patch(List<Change> changes) {
  private static final Pattern HUNK =
      Pattern.compile("@@ -\\d{1,9}(?:,(\\d{1,9}))? \\+(\\d{1,9})(?:,(\\d{1,9}))? @@");
  private static final Pattern ESCAPE = Pattern.compile("\\\\([0-3][0-7]{2}|.)");

  /** The first of the seven control characters that C writes with a letter. */
  private static final int BELL = 7;

  /** So many lines may be lacking at a patch's end, and {@code patch} takes them for blank ones. */
  private static final int MAX_CHOPPED = 3;

  /**
   * What one hunk leaves in a file.
   *
   * @param name as the patch gives it, with a first folder such as {@code b/}
   * @param section the number of the line that gives the name
   * @param firstLine where the patch says that the text starts
   * @param added the places in the text of the lines that are new
   */
  public record Change(
      String name, int section, int firstLine, List<String> text, List<Integer> added) {
    /**
     * The numbers of the added lines in a file that has the change, be it further up or down. Like
     * {@code patch}, it does with less context if it must.
     */
    public Optional<List<Integer>> linesIn(List<String> file) {
      int first = added.get(0);
      int end = added.get(added.size() - 1) + 1;
      return startIn(file, 0, text.size())
          .or(() -> startIn(file, Math.max(0, first - 1), Math.min(text.size(), end + 1)))
          .map(start -> added.stream().map(place -> start + place + 1).toList());
    }

    /**
     * The index in the file of the text's start, where a part of the text fits nearest to its
     * place.
     */
    private Optional<Integer> startIn(List<String> file, int from, int to) {
      return IntStream.rangeClosed(-from, file.size() - to)
          .filter(
              start ->
                  IntStream.range(from, to).allMatch(i -> file.get(start + i).equals(text.get(i))))
          .boxed()
          .min(Comparator.comparingInt(start -> Math.abs(start + 1 - firstLine)));
    }
  }

  /**
   * Whether a later patch of the series changes the file again, so that this change may be gone.
   */
  public boolean mayUndo(int index) {
    Change change = changes.get(index);
    return changes.stream()
        .anyMatch(later -> later.section > change.section && later.name.equals(change.name));
  }

  /** Lines as a patch and a file are compared: without the blanks and returns at their ends. */
  public static List<String> linesOf(String text) {
    return Stream.of(text.split("\n", -1)).map(String::stripTrailing).toList();
  }

  /**
   * What is no part of a hunk, such as a commit's message, is passed over.
   *
   * @throws ParseException with the number of the line, if the text is no whole diff
   */
  public static Patch parse(String text) throws ParseException {
    List<String> lines = List.of(text.replaceFirst("\r?\n\\z", "").split("\r?\n", -1));
    List<Change> changes = new ArrayList<>();
    Optional<String> name = Optional.empty();
    int section = 0;
    boolean isDiff = false;
    for (int at = 0; at < lines.size(); at++) {
      String line = lines.get(at);
      Matcher hunk = HUNK.matcher(line);
      isDiff |= line.startsWith("diff --git ");
      if (line.startsWith("+++ ") && at > 0 && lines.get(at - 1).startsWith("--- ")) {
        section = at + 1;
        name = Optional.of(unquoted(line.substring(4).split("\t", -1)[0].strip()));
      } else if (name.isPresent() && hunk.lookingAt()) {
        Change change =
            new Change(
                name.get(),
                section,
                Integer.parseInt(hunk.group(2)),
                new ArrayList<>(),
                new ArrayList<>());
        at = readHunk(lines, at, count(hunk.group(1)), count(hunk.group(3)), change);
        changes.add(change);
      }
    }
    if (changes.isEmpty() && !isDiff && !text.isBlank()) {
      throw new ParseException("it is no unified diff", 0);
    }
    return new Patch(List.copyOf(changes));
  }

  private static int count(String digits) {
    return Optional.ofNullable(digits).map(Integer::parseInt).orElse(1);
  }

  /** Returns the index of the hunk's last line. */
  private static int readHunk(List<String> lines, int head, int before, int after, Change change)
      throws ParseException {
    int at = head;
    for (int old = 0; old < before || change.text.size() < after; ) {
      // A mail program may have taken the blank off an empty line, and such lines off the end.
      int lacking = before - old;
      boolean isChopped = lacking == after - change.text.size() && lacking <= MAX_CHOPPED;
      String line = ++at < lines.size() ? lines.get(at) : isChopped ? "" : "?";
      char mark = line.isEmpty() ? ' ' : line.charAt(0);
      if (" +-\\".indexOf(mark) < 0) {
        throw new ParseException("this hunk has fewer lines than it says", head + 1);
      }
      if (mark == '+') {
        change.added.add(change.text.size());
      }
      if (mark == '+' || mark == ' ') {
        change.text.add(line.isEmpty() ? "" : line.substring(1).stripTrailing());
      }
      old += mark == '-' || mark == ' ' ? 1 : 0;
    }
    return at;
  }

  private static String unescaped(String letter) {
    int at = "abtnvfr".indexOf(letter);
    return at < 0 ? letter : Character.toString(BELL + at);
  }

  /** Git puts an unusual name in quotes, and writes its bytes in octal. */
  private static String unquoted(String name) {
    if (name.length() < 2 || !name.startsWith("\"") || !name.endsWith("\"")) {
      return name;
    }
    String bytes =
        ESCAPE
            .matcher(
                new String(
                    name.substring(1, name.length() - 1).getBytes(StandardCharsets.UTF_8),
                    StandardCharsets.ISO_8859_1))
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        escape.group(1).length() == 1
                            ? unescaped(escape.group(1))
                            : Character.toString(Integer.parseInt(escape.group(1), 8))));
    return Decoding.text(bytes.getBytes(StandardCharsets.ISO_8859_1));
  }
}
