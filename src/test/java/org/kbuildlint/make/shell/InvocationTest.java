package org.kbuildlint.make.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kbuildlint.make.value.Unknowns;

/** Expected values follow the grammar of the POSIX shell. */
class InvocationTest {
  private static String wordsOf(String text) {
    return Invocation.in(text, Map.of("PWD", "/here")).stream()
        .map(
            command ->
                command.words().stream()
                    .map(word -> Unknowns.asGlob(word.text()))
                    .collect(Collectors.joining(",")))
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
      @a b; c && d || e | f => a,b c d e f
      a "b c" 'd;e' f\\ g => a,b c,d;e,f g
      for i in x y; do cp $i.c ${i}.o; done => cp,x.c,y.c,x.o,y.o
      if a; then b; elif c; then d; else e; fi => a b c d e
      while a; do b; done; { c; } => a b c
      a $(b c) `d` $X ${Y:-z} => b,c d a,*,*,*,*
      make M=$(pwd) N=$PWD/n => pwd make,M=/here,N=/here/n
      sh -c 'ln a b' => sh,-c,ln a b ln,a,b
      a # b; c => a
      echo it's; b => echo,it's b
      a /<tree>/b >c 2>&1 => a,/<tree>/b
      fi ) a ( b => a b
      """)
  void findsEachProgramAndItsWords(String text, String expected) {
    assertThat(wordsOf(text)).isEqualTo(expected);
  }

  @Test
  void passesOverAHereDocument() {
    assertThat(wordsOf("cat <<END\nit's \"text\nEND\nb 'c'")).isEqualTo("cat b,c");
  }

  @Test
  void knowsWhatACommandWrites() {
    List<Invocation> commands =
        Invocation.in("echo a >b.c; cd d; sudo cp -r e f; tar xf g; tar cf h; rm i");
    assertThat(commands)
        .extracting(Invocation::isHarmless)
        .containsExactly(false, true, false, false, false, true);
    assertThat(commands)
        .extracting(Invocation::writesUnnamedFiles)
        .containsExactly(false, false, true, true, false, false);
    assertThat(commands.get(0).written()).containsExactly("b.c");
    assertThat(commands.get(2).folders()).containsExactly("d");
  }

  @Test
  void endsOnAnyTextAndKeepsTheCommandBeforeIt() {
    String[] pieces = {
      "(", ")", "$(", "${", "\"", "'", "`", "\\", "if ", "fi ", "for ", "do ", "<", ">", "|", "&",
      ";", "a ", "\n", "$"
    };
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      String text =
          random
              .ints(random.nextInt(14), 0, pieces.length)
              .mapToObj(n -> pieces[n])
              .collect(Collectors.joining());
      assertThat(wordsOf("first;" + text)).as(text).startsWith("first");
    }
  }
}
