package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.kbuild.project.Workspace;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Globs;

/** Puts the values of a recipe's {@code for} loops in the place of their shell variables. */
final class ShellLoops {
  private static final int MAX_WORDS = 10_000;
  private static final Pattern VARIABLE =
      Pattern.compile("\\$(?:\\{(\\w++)[^}]*+}|([A-Za-z_]\\w*+))");

  private final Map<String, List<Word>> values = new HashMap<>();
  private final Workspace workspace;

  private ShellLoops(Workspace workspace) {
    this.workspace = workspace;
  }

  /** Each word once for each value. Any other shell variable becomes an unknown piece. */
  static List<Word> unrolled(List<Word> words, Workspace workspace) {
    ShellLoops loops = new ShellLoops(workspace);
    List<Word> unrolled = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      if (i > 1
          && words.get(i).text().equals("in")
          && words.get(i - 2).text().matches("(.*\\W)?for")) {
        loops.declare(words.get(i - 1).text(), words.subList(i + 1, words.size()));
      }
      loops.fill(words.get(i), unrolled);
    }
    return unrolled;
  }

  private void declare(String variable, List<Word> rest) {
    List<Word> items = new ArrayList<>();
    for (Word word : rest) {
      String text = word.text().replaceAll("[\";]", "");
      List<String> matches =
          Globs.isPattern(text) ? workspace.glob(text).orElse(List.of()) : List.of(text);
      matches.stream()
          .filter(item -> !item.isEmpty())
          .forEach(item -> fill(word.withText(item), items));
      if (word.text().endsWith(";")) {
        break;
      }
    }
    values.put(variable, items);
  }

  private void fill(Word word, List<Word> filled) {
    Matcher variable = VARIABLE.matcher(word.text());
    if (word.text().indexOf('$') < 0 || !variable.find()) {
      filled.add(word);
      return;
    }
    boolean isPlain =
        variable.group(2) != null || variable.group().equals("${" + variable.group(1) + "}");
    String name = Objects.requireNonNullElse(variable.group(1), variable.group(2));
    List<Word> items =
        isPlain && filled.size() < MAX_WORDS && values.containsKey(name)
            ? values.get(name)
            : List.of(new Word(Unknowns.ANYTHING, Condition.TRUE, null));
    String before = word.text().substring(0, variable.start());
    String after = word.text().substring(variable.end());
    for (int i = 0; i < items.size(); i++) {
      // Only the last of the copies ends the command.
      String end = i + 1 < items.size() ? after.replaceFirst(";$", "") : after;
      fill(
          word.withText(before + items.get(i).text().replace("$", "") + end)
              .when(items.get(i).condition()),
          filled);
    }
  }
}
