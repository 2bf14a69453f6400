package org.kbuildlint.kbuild.dialect;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits shell text into commands and words, closely enough to see which names it holds. */
public final class ShellWords {
  /** Our own names for places, such as that of the tree, hold angle brackets. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(#[^\\n]*+)|([;&|()\\n])|>++|(?:<\\w++>|\"[^\"]*+\"|'[^']*+'|\\$\\([^()]*+\\)|[^\\s;&|()>\"'])++");

  private ShellWords() {}

  /** The words of each simple command, without their quotes. */
  public static List<List<String>> commandsIn(String text) {
    List<List<String>> commands = new ArrayList<>();
    List<String> words = new ArrayList<>();
    for (Matcher token = TOKEN.matcher(text.replace("\\\n", " ") + "\n"); token.find(); ) {
      if (token.group(2) != null && !words.isEmpty()) {
        commands.add(words);
        words = new ArrayList<>();
      } else if (token.group(1) == null && token.group(2) == null) {
        words.add(unquoted(token.group()));
      }
    }
    return commands;
  }

  private static String unquoted(String word) {
    return word.replaceAll("\"([^\"]*+)\"|'([^']*+)'", "$1$2");
  }
}
