package org.kbuildlint.preprocessor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.kbuildlint.source.MemoryTree;

/** Expected values come from C's first phases of translation, spelt as regular expressions. */
class CLexerTest {
  private static final Pattern LITERAL_OR_COMMENT =
      Pattern.compile(
          "(?s)(\"(?:[^\"\\\\\n]|\\\\[^\n]?)*+\"?|'(?:[^'\\\\\n]|\\\\[^\n]?)*+'?)|//[^\n]*|/\\*.*?(?:\\*/|\\z)");
  private static final Pattern DEFINE = Pattern.compile("(?m)^\\h*#\\h*define\\h+(\\w+)");

  private static String plainCodeIn(String source) {
    return LITERAL_OR_COMMENT
        .matcher(source.replaceAll("\\\\[ \r]*\n", ""))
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
    for (String text : textsOf("/", "*", "/*", "\"", "'", "\\", "\n", "a")) {
      assertThat(CodeLine.in(bufferWith(text), text.length()))
          .extracting(CodeLine::text)
          .as(text)
          .containsExactlyElementsOf(
              plainCodeIn(text)
                  .lines()
                  .map(line -> line.strip().replaceAll(" +", " "))
                  .filter(line -> !line.isEmpty())
                  .toList());
    }
  }

  @Test
  void anOutlineMissesNoDefinition() {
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
            "\\ \n",
            "/**/",
            "\n")) {
      Outline outline = Outline.READER.read(bufferWith(text), text.length());
      assertThat(DEFINE.matcher(plainCodeIn(text)).results())
          .as(text)
          .allMatch(definition -> outline.changes(definition.group(1)));
    }
  }

  @Test
  void aNameThatIsOnlyUsedIsNotDefined() {
    MemoryTree tree =
        new MemoryTree(
            Map.of(
                "a.h",
                "#define ONE(x) \\\n  TWO /* 2 */\n#undef THREE\n// #define FOUR\n# define FIVE\n"));
    assertThat(MacroDefinition.in(tree, "a.h"))
        .containsExactly(new MacroDefinition("ONE", "(x) TWO"), new MacroDefinition("FIVE", " "));
  }
}
