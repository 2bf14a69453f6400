package org.kbuildlint.cli.formats;

import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;
import org.apache.commons.text.WordUtils;
import org.kbuildlint.rules.RuleInfo;

/** A rule's page as plain text. */
public final class RulePage {
  private static final Pattern BLOCK =
      Pattern.compile("<(p|h2|pre|li)>(.*?)</\\1>", Pattern.DOTALL);
  private static final int WIDTH = 78;

  private RulePage() {}

  public static String of(RuleInfo rule) {
    return BLOCK
        .matcher(rule.html())
        .results()
        .map(RulePage::block)
        .collect(Collectors.joining("\n"));
  }

  private static String block(MatchResult block) {
    String text = StringEscapeUtils.unescapeHtml4(block.group(2).replaceAll("<[^>]+>", "")).strip();
    return switch (block.group(1)) {
      case "h2" -> text + "\n" + "-".repeat(text.length()) + "\n";
      case "pre" -> text.replaceAll("(?m)^(?=.)", "    ") + "\n";
      default -> WordUtils.wrap(text.replaceAll("\\s+", " "), WIDTH, "\n", false) + "\n";
    };
  }
}
