package org.kbuildlint.source.git;

import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.source.git.Patch.Action;
import org.kbuildlint.source.git.Patch.Change;
import org.kbuildlint.source.git.Patch.FileDiff;
import org.kbuildlint.source.git.Patch.Removal;

/** Reads the text of a {@link Patch}. */
final class PatchParser {
  private static final Pattern HUNK =
      Pattern.compile("@@ -\\d{1,9}(?:,(\\d{1,9}))? \\+(\\d{1,9})(?:,(\\d{1,9}))? @@");
  private static final String GIT_HEADER = "diff --git ";
  private static final String RENAME_FROM = "rename from ";
  private static final String RENAME_TO = "rename to ";
  private static final String COPY_TO = "copy to ";
  private static final String NO_FILE = "/dev/null";

  /** How the lines start that may follow {@link #GIT_HEADER}. */
  private static final List<String> EXTENDED_HEADERS =
      List.of(
          "old mode ",
          "new mode ",
          "deleted file ",
          "new file ",
          "copy ",
          "rename ",
          "similarity ",
          "dissimilarity ",
          "index ");

  /** So many lines may be lacking at a patch's end, and {@code patch} takes them for blank ones. */
  private static final int MAX_CHOPPED = 3;

  private final List<String> lines;
  private final List<FileDiff> files = new ArrayList<>();
  private int at;

  PatchParser(String text) {
    lines = List.of(StringUtils.chomp(text).replace("\r\n", "\n").split("\n", -1));
  }

  Patch parse() throws ParseException {
    boolean isDiff = false;
    while (at < lines.size()) {
      Matcher hunk = HUNK.matcher(line());
      if (line().startsWith(GIT_HEADER)) {
        isDiff = true;
        readGitHeader();
      } else if (isAtNames()) {
        files.add(readNames());
      } else if (!files.isEmpty() && hunk.lookingAt()) {
        isDiff = true;
        readHunk(hunk, files.get(files.size() - 1));
      } else if (line().startsWith("@@@ -")) {
        throw new ParseException(
            "this is the combined diff of a merge; have git compare the merge with its first parent",
            at + 1);
      } else {
        at++;
      }
    }
    if (!isDiff && !lines.stream().allMatch(String::isBlank)) {
      throw new ParseException("it is no unified diff", 0);
    }
    return new Patch(List.copyOf(files));
  }

  private String line() {
    return at < lines.size() ? lines.get(at) : "";
  }

  private boolean isAtNames() {
    return line().startsWith("--- ")
        && at + 1 < lines.size()
        && lines.get(at + 1).startsWith("+++ ");
  }

  private FileDiff readNames() {
    String oldName = nameIn(lines.get(at++).substring("--- ".length()));
    String newName = nameIn(lines.get(at++).substring("+++ ".length()));
    Action action =
        newName.equals(NO_FILE)
            ? Action.DELETE
            : oldName.equals(NO_FILE) ? Action.CREATE : Action.EDIT;
    return new FileDiff(action, oldName, newName, new ArrayList<>());
  }

  /** A time may follow the name, after a tab. */
  private static String nameIn(String text) {
    return QuotedPath.unquote(StringUtils.substringBefore(text, '\t').strip());
  }

  /**
   * A file may be renamed, copied, created, deleted or changed as a binary one with no hunk, and
   * then only this header says so. The names of a rename or a copy have no first folder of their
   * own, so they get the usual ones.
   */
  private void readGitHeader() {
    String bothNames = lines.get(at++).substring(GIT_HEADER.length());
    List<String> headers = new ArrayList<>();
    while (EXTENDED_HEADERS.stream().anyMatch(line()::startsWith)) {
      headers.add(lines.get(at++));
    }
    Optional<FileDiff> named = isAtNames() ? Optional.of(readNames()) : Optional.empty();
    Optional<String> from = valueOf(RENAME_FROM, headers);
    Optional<String> to = valueOf(RENAME_TO, headers);
    Optional<String> copy = valueOf(COPY_TO, headers);
    String oldName = nameIn(bothNames.substring(0, bothNames.length() / 2));
    String newName = nameIn(bothNames.substring(bothNames.length() / 2));
    if (from.isPresent() && to.isPresent()) {
      add(Action.RENAME, "a/" + from.get(), "b/" + to.get());
    } else if (copy.isPresent()) {
      add(Action.CREATE, NO_FILE, "b/" + copy.get());
    } else if (named.isPresent()) {
      files.add(named.get());
    } else if (valueOf("deleted file ", headers).isPresent()) {
      add(Action.DELETE, oldName, NO_FILE);
    } else if (valueOf("new file ", headers).isPresent()) {
      add(Action.CREATE, NO_FILE, newName);
    } else if (line().startsWith("Binary files ") || line().equals("GIT binary patch")) {
      add(Action.EDIT, oldName, newName);
    }
  }

  private void add(Action action, String oldName, String newName) {
    files.add(new FileDiff(action, oldName, newName, new ArrayList<>()));
  }

  private static Optional<String> valueOf(String header, List<String> headers) {
    return headers.stream()
        .filter(line -> line.startsWith(header))
        .map(line -> nameIn(line.substring(header.length())))
        .findFirst();
  }

  private static int count(String digits) {
    return Optional.ofNullable(digits).map(Integer::parseInt).orElse(1);
  }

  private void readHunk(Matcher header, FileDiff file) throws ParseException {
    int headerLine = ++at;
    int before = count(header.group(1));
    int after = count(header.group(3));
    List<String> text = new ArrayList<>();
    List<Integer> added = new ArrayList<>();
    List<Removal> removed = new ArrayList<>();
    for (int old = 0; old < before || text.size() < after; at++) {
      // A mail program may have taken the blank off an empty line, and such lines off the end.
      int lacking = before - old;
      boolean isChopped = lacking == after - text.size() && lacking <= MAX_CHOPPED;
      char mark = line().isEmpty() ? ' ' : line().charAt(0);
      if (" +-\\".indexOf(mark) < 0 || at >= lines.size() && !isChopped) {
        throw new ParseException("this hunk has fewer lines than it says", headerLine);
      }
      String content = StringUtils.substring(line(), 1).stripTrailing();
      if (mark == '+') {
        added.add(text.size());
      }
      if (mark == '-') {
        removed.add(new Removal(text.size(), content));
      }
      if (mark == '+' || mark == ' ') {
        text.add(content);
      }
      old += mark == '-' || mark == ' ' ? 1 : 0;
    }
    file.changes()
        .add(new Change(file.newName(), Integer.parseInt(header.group(2)), text, added, removed));
  }
}
