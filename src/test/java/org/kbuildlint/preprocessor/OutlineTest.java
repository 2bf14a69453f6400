package org.kbuildlint.preprocessor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutlineTest {
  private static Outline read(String text) {
    byte[] bytes = (text + "\n#endif").getBytes(UTF_8);
    return Outline.READER.read(bytes, text.getBytes(UTF_8).length);
  }

  private static List<String> directivesOf(String text) {
    Outline outline = read(text);
    assertThat(outline.flaw()).isEmpty();
    return outline.branches().stream()
        .map(branch -> branch.line() + "-" + branch.endLine() + " " + branch.directive())
        .toList();
  }

  @Test
  void directivesInCommentsAndStringsAreNone() {
    assertThat(
            directivesOf(
                """
        /*
        #if A
        */ char *s = "/*", c = '"';
        #if B
        // continued \\
        #else
        char *t = "\\
        #endif";
        #include <sys/*.h>
        # it's /* no comment
        #endif
        """))
        .containsExactly("4-11 #if B");
  }

  @Test
  void directivesInEverySpelling() {
    assertThat(
            directivesOf(
                "\uFEFF /* a */ # /* b */ if\\\ndef A // c\r\n%:elif B /* d\n */ && \\ \r\n\tC\n"
                    + "#elifndef D\n#else E\n#\tendif"))
        .containsExactly("1-3 #ifdef A", "3-6 #elif B && C", "6-7 #elifndef D", "7-8 #else");
  }

  @Test
  void wayToALine() {
    Outline outline = read("#if A\n#elif B\n#if C\nx\n#endif\n#else\n#endif\ny\n");
    Function<Integer, List<String>> way =
        line ->
            outline.wayTo(line).stream()
                .map(turn -> (turn.isTaken() ? "" : "not ") + turn.branch().directive())
                .toList();
    assertThat(way.apply(4)).containsExactly("not #if A", "#elif B", "#if C");
    assertThat(way.apply(5)).containsExactly("not #if A", "#elif B");
    assertThat(way.apply(6)).containsExactly("not #if A", "not #elif B", "#else");
    assertThat(way.apply(7)).isEmpty();
  }

  @Test
  void testsInCodeAreNoParametersAndNoPastedNames() {
    assertThat(
            read("""
        #define F(cfg) IS_ENABLED(cfg) + IS_ENABLED(CONFIG_ ## cfg) + IS_MODULE (CONFIG_A)
        /* IS_ENABLED(CONFIG_B) */ f("IS_ENABLED(CONFIG_C)", THIS_ENABLED(CONFIG_D), CONFIG_IS_ENABLED(
            E, (1)));
        """)
                .inCode())
        .containsExactly(
            new Outline.TestInCode(new MacroQuery(MacroQuery.Kind.MODULE, "CONFIG_A"), 1),
            new Outline.TestInCode(new MacroQuery(MacroQuery.Kind.ENABLED_IN_STAGE, "E"), 3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x;#endif|2|this #endif has no #if",
        "#else|1|this #else has no #if",
        "#if A;#else;#elif B;#endif|3|this #elif follows an #else",
        "#if A;#if B;#endif|1|this conditional has no #endif",
        "#if A;#endif;/* x;|3|this comment has no end"
      })
  void flaws(String text, int line, String reason) {
    Outline outline = read(text.replace(';', '\n'));
    assertThat(outline.flaw()).contains(new Outline.Flaw(line, reason));
    assertThat(outline.conditionals()).isEmpty();
  }

  @Test
  void limits() {
    assertThat(read("#if A\n".repeat(100_000)).flaw().orElseThrow().reason()).contains("nested");
    assertThat(read("#if A\n#endif\n".repeat(100_000)).flaw().orElseThrow().reason())
        .contains("conditional blocks");
    assertThat(ExprParser.parse("(".repeat(1000) + "1" + ")".repeat(1000)))
        .isInstanceOf(Expr.Opaque.class);
  }
}
