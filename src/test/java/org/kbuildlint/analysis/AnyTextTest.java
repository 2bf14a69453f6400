package org.kbuildlint.analysis;

import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * Seeded jumbles of each language's own words: no crash, no hang, and every place inside its file.
 */
@org.junit.jupiter.api.Timeout(300)
class AnyTextTest {
  private static final int ROUNDS = 1_000;

  private static void jumble(String words, Consumer<String> property) {
    String[] pieces = (words + "~\n~\n~\n~\n\t~ ~ ~\\\n~#~\"~é~\uE001~\u0001").split("~");
    for (int seed = 0; seed < ROUNDS; seed++) {
      Random random = new Random(seed);
      String text =
          random
              .ints(random.nextInt(60), 0, pieces.length)
              .mapToObj(i -> pieces[i])
              .collect(Collectors.joining());
      org.assertj.core.api.Assertions.assertThatCode(() -> property.accept(text))
          .as(text)
          .doesNotThrowAnyException();
    }
  }

  @Test
  void makefiles() {
    jumble(
        "\nobj-y += ~\nobj-$(CONFIG_A) := ~\na-y = ~a.o ~d/ ~../~$(~)~)~$(CONFIG_S)~$(a-y)~$(shell x)~$(call ~$(eval ~$(if ~$(foreach ~$(word ~$(patsubst ~$(wildcard ~$(subst "
            + "~,~%~:~=~;~*~[~$~$$~\nifeq (~\nifdef ~\nelse~\nendif~\ndefine ~\nendef~\ninclude ~\nexport ~Kbuild~0~$(MAKE) ~obj=",
        Robustness::ofMakefile);
  }

  @Test
  void kconfigs() {
    jumble(
        "\nconfig A~\nconfig B~\n bool~\n tristate \"t\"~\n int \"i\"~\n hex~\n string~\n default ~\n depends on ~\n select ~\n imply ~\n range 1 ~ if ~A~B~m~y~5~0x~ && ~ || ~!~(~)~=~ < "
            + "~\nchoice~\nendchoice~\nif ~\nendif~\nmenu \"m\"~\nendmenu~\n help~\n optional~\n modules~\nsource ~Kconfig~$(~v := ~$(v)",
        Robustness::ofKconfig);
  }

  @Test
  void configs() {
    jumble(
        "\nCONFIG_A=~\nCONFIG_N=~\nCONFIG_S=~\nCONFIG_MODULES=~\n# CONFIG_A is not set~y~m~n~7~-~99999999999999999999~0x~\\~=~CONFIG_",
        Robustness::ofConfig);
  }

  @Test
  void sources() {
    jumble(
        "\n#if ~\n#ifdef ~\n#elif ~\n#else\n~\n#endif\n~\n#if CONFIG_N > 9\nx\n#endif\n~\n#define ~\n#include ~<~defined ~CONFIG_A~CONFIG_N"
            + "~CONFIG_X~A~IS_ENABLED(~(~)~!~&&~||~==~-~/~?~:~,~0~9~99999999999999999999~/*~*/~//~'~\r",
        Robustness::ofSource);
  }

  @Test
  void callers() {
    jumble(
        "\nint f(int a) {~\nstatic int g(void) {~\nstruct s t = {~}~{~(~)~[~]~;~;~,~ crc(1)~ crc~ g()~ a~ = ~&~->~.~ if (~ else ~ for (;;)~ while (~ do ~ switch (a)~ case 1:~ return ~ goto l;~ l:"
            + "~ ? ~ : ~ && ~!~IS_ENABLED(CONFIG_A)~\n#define M(x) ~ M(~##~\n#ifdef CONFIG_A\n~\n#else\n~\n#endif\n~module_init(g)~/*~'",
        Robustness::ofCaller);
  }
}
