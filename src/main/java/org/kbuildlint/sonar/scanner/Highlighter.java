package org.kbuildlint.sonar.scanner;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.kbuildlint.source.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sonar.api.batch.fs.InputFile;
import org.sonar.api.batch.sensor.SensorContext;
import org.sonar.api.batch.sensor.highlighting.NewHighlighting;
import org.sonar.api.batch.sensor.highlighting.TypeOfText;

/**
 * Colours Makefiles and Kconfig files in the code viewer. It goes by lines, so bad syntax does no
 * harm.
 */
final class Highlighter {
  private static final Logger LOG = LoggerFactory.getLogger(Highlighter.class);

  /** What each group of the patterns is. */
  private static final List<TypeOfText> TYPES =
      List.of(TypeOfText.COMMENT, TypeOfText.KEYWORD, TypeOfText.STRING, TypeOfText.CONSTANT);

  private static final Pattern MAKE =
      Pattern.compile(
          "((?<!\\\\)#.*)"
              + "|(^ *+(?:else +)?(?:ifn?eq|ifn?def|else|endif|define|endef|undefine|-?include|sinclude|export|unexport|override)(?=\\s|$)|(?<=\\$[({])[a-z-]++(?= ))"
              + "|(\"[^\"]*+\")|(\\bCONFIG_\\w++)");
  private static final Pattern KCONFIG =
      Pattern.compile(
          "(#.*)"
              + "|(^\\s*+(?:(?:menu)?config|(?:end)?(?:choice|menu|if)|comment|mainmenu|o?r?source|bool(?:ean)?|tristate|string|int|hex|prompt|default"
              + "|def_bool|def_tristate|depends on|select|imply|range|visible if|option(?:al)?|modules|transitional|help|---help---)(?=\\s|$)|(?<=\\s)if(?=\\s))"
              + "|(\"[^\"]*+\")|(\\b[0-9]*+[A-Z]\\w*+)");

  private Highlighter() {}

  static void highlight(SensorContext context, BuildFile file) {
    try {
      highlight(context, file.input(), file.isKconfig());
    } catch (IOException | IllegalStateException | UnsupportedOperationException e) {
      LOG.debug(
          "kbuildlint: {} is not highlighted: {}",
          Printable.of(file.input().toString()),
          e.getMessage());
    }
  }

  private static void highlight(SensorContext context, InputFile file, boolean isKconfig)
      throws IOException {
    NewHighlighting highlighting = context.newHighlighting().onFile(file);
    List<String> lines = file.contents().lines().toList();
    // Negative outside a help text, zero before its first line, and then that line's indentation.
    int helpIndent = -1;
    for (int number = 1; number <= Math.min(lines.size(), file.lines()); number++) {
      String line = lines.get(number - 1);
      int blanks = line.length() - line.stripLeading().length();
      int indent = line.substring(0, blanks).replace("\t", " ".repeat(8)).length();
      if (line.isBlank() || line.length() != file.selectLine(number).end().lineOffset()) {
        continue;
      }
      helpIndent = indent == 0 || indent < helpIndent ? -1 : helpIndent == 0 ? indent : helpIndent;
      if (helpIndent > 0) {
        highlighting.highlight(
            number, blanks, number, line.length(), TypeOfText.STRUCTURED_COMMENT);
        continue;
      }
      for (Matcher token = (isKconfig ? KCONFIG : MAKE).matcher(line); token.find(); ) {
        int group =
            IntStream.rangeClosed(1, TYPES.size())
                .filter(candidate -> token.start(candidate) >= 0)
                .findFirst()
                .orElseThrow();
        highlighting.highlight(
            number, Math.max(token.start(), blanks), number, token.end(), TYPES.get(group - 1));
      }
      helpIndent =
          isKconfig && (line.strip().equals("help") || line.strip().equals("---help---")) ? 0 : -1;
    }
    highlighting.save();
  }
}
