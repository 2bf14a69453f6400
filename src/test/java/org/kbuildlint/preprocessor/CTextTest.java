package org.kbuildlint.preprocessor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Expected values come from C's first phases of translation, spelt as regular expressions. */
class CTextTest {
  private static final Pattern LITERAL_OR_COMMENT =
      Pattern.compile("(?s)('\"'|\"(?:[^\"\\\\\n]|\\\\.?)*+\"?)|//[^\n]*|/\\*.*?(?:\\*/|\\z)");
  private static final Pattern DEFINE = Pattern.compile("(?m)^\\h*#\\h*define\\h+(\\w+)");

  private static String plainCodeIn(String source) {
    String joined =
        source
            .replaceAll("\r\n?", "\n")
            .replace("\\\n", "")
            .replaceFirst("^\u00EF\u00BB\u00BF", "");
    return LITERAL_OR_COMMENT
        .matcher(joined)
        .replaceAll(
            match -> match.group(1) == null ? " " : Matcher.quoteReplacement(match.group()));
  }

  private static List<String> textsOf(String... pieces) {
    Random random = new Random(1);
    return Stream.generate(
            () ->
                random
                    .ints(random.nextInt(12), 0, pieces.length)
                    .mapToObj(i -> pieces[i])
                    .collect(Collectors.joining()))
        .limit(10_000)
        .toList();
  }

  /** A buffer on loan has the rest of an earlier file behind the content. */
  private static byte[] bufferWith(String text) {
    return (text + "*/'X").getBytes(ISO_8859_1);
  }

  @Test
  void joinsLinesAndBlanksComments() {
    for (String text :
        textsOf("/", "*", "/*", "\"", "'", "\\", "\n", "\r", "a", "\u00EF\u00BB\u00BF")) {
      assertThat(CText.codeIn(bufferWith(text), text.length())).isEqualTo(plainCodeIn(text));
    }
  }

  @Test
  void aGlanceMissesNoDefinition() {
    for (String text :
        textsOf(
            "#define ",
            "\n#define",
            "\n#de",
            "fine",
            " ",
            "\t",
            "A",
            "_1",
            "\\\n",
            "\\\r\n",
            "/**/",
            "\n")) {
      DefinedNames names = DefinedNames.READER.read(bufferWith(text), text.length());

      assertThat(DEFINE.matcher(plainCodeIn(text)).results())
          .as(text)
          .allMatch(definition -> names.mayInclude(definition.group(1)));
    }
  }

  @Test
  void aGlanceRulesOutNamesThatAreOnlyUsed() {
    String text = "#define ONE(x) \\\n  TWO\n#undef THREE\n";
    DefinedNames names = DefinedNames.READER.read(bufferWith(text), text.length());

    assertThat(Stream.of("ONE", "ON", "TWO", "THREE").filter(names::mayInclude))
        .containsExactly("ONE");
  }
}
