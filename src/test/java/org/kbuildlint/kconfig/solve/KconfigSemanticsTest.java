package org.kbuildlint.kconfig.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.KconfigReader;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.semantics.FreeSymbols;
import org.kbuildlint.kconfig.syntax.Generation;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.kconfig.syntax.Syntax;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.SourceTree;

/**
 * Expected values follow the kernel's "Kconfig Language" page. The integration tests ask {@code
 * conf} itself.
 */
class KconfigSemanticsTest {
  private static final String BASE =
      "config MODULES\n bool \"m\"\n modules\nconfig T\n tristate \"t\"\nconfig U\n tristate \"u\"\nconfig OFF\n bool\n";

  static ConfigSpace spaceOf(String kconfig, boolean old) {
    return new ConfigSpace(modelOf(kconfig, old), FreeSymbols.NONE, List.of());
  }

  static KconfigModel modelOf(String kconfig, boolean old) {
    SourceTree tree = new MemoryTree(Map.of("Kconfig", BASE + kconfig.replace(";", "\n")));
    Names names = new Names();
    KconfigModel model =
        KconfigReader.read(
            List.of(
                new KconfigReader.Root(new KconfigReader(tree, tree::text, "", names), "Kconfig")),
            names,
            new Generation(
                old,
                !old,
                old,
                new Generation.Tristates(false, false, false),
                Generation.Recursion.IMPLIES,
                Syntax.ANY,
                new Generation.Reading(old, old, false, false)),
            name -> Optional.of("oak"));
    assertThat(model.problems()).isEmpty();
    return model;
  }

  static Condition all(String settings) {
    Conditions conditions = new Conditions();
    return Stream.of(settings.split(" "))
        .map(setting -> setting.split("="))
        .map(
            parts -> {
              Condition on = conditions.of(new SymbolAtom.Enabled(parts[0]));
              Condition yes = conditions.of(new SymbolAtom.BuiltIn(parts[0]));
              return parts[1].equals("y") ? yes : parts[1].equals("m") ? on.andNot(yes) : on.not();
            })
        .reduce(Condition.TRUE, Condition::and);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '\'',
      textBlock =
          """
      config X;tristate "x";depends on T                                                    ~ X=m T=m       ~ X=y T=m
      config X;bool "x";depends on T                                                        ~ X=y T=m       ~ X=m
      config X;tristate "x";depends on m                                                    ~ X=m           ~ X=y
      config X;tristate "x"                                                                 ~ X=y MODULES=n ~ X=m MODULES=n
      config X;tristate;default m                                                           ~ X=y MODULES=n ~ X=y MODULES=y
      config X;tristate;default n if T;default y                                            ~ X=y T=n       ~ X=y T=y
      config X;bool;depends on OFF;config S;bool "s";select X                               ~ X=y           ~ X=n S=y
      config X;bool;config M;bool;depends on OFF;select X;config S;bool "s";select M        ~ M=y           ~ X=y
      config X;tristate "x";config S;tristate "s";select X                                  ~ X=m S=m       ~ X=m S=y
      config X;tristate;depends on T;config S;bool "s";imply X                              ~ X=m T=m S=y   ~ X=y T=m
      config X;bool;config X;prompt "x" if T                                                ~ X=y           ~ X=y T=n
      menu "m";visible if OFF;config X;bool "x";default T;endmenu                           ~ X=y T=y       ~ X=n T=y
      choice;prompt "c";config X;bool "x";config Y;bool "y";endchoice                       ~ X=n Y=y       ~ X=y Y=y
      choice;prompt "c";config X;bool "x";config Y;bool "y";depends on T;endchoice          ~ X=n           ~ X=n T=n
      choice;prompt "c";config X;bool "x";config Y;bool "y";endchoice;config S;bool "s";select X ~ S=y X=n  ~ X=n Y=n
      config N;int "n";range 2 8;config X;def_bool N >= 8;config Y;def_bool N > 8           ~ X=y           ~ Y=y
      config L;int;default 4;config N;int "n";range L 9;config X;def_bool N = L;config Y;def_bool N < L ~ X=y ~ Y=y
      config N;int "n";config M;int "m";config X;def_bool 5 < N && N < M;config Y;def_bool X && M <= N ~ X=y ~ Y=y
      config H;hex;default 0x10;config X;def_bool H = 16                                    ~ X=y           ~ X=n
      config S;string "s";config X;def_bool S = "a";config Y;def_bool S != "b" && !X        ~ Y=y           ~ X=y Y=y
      config X;def_bool Y;config Z;def_bool T < U                                           ~ Z=y T=m       ~ X=y
      ok = $(shell,cc $(1));config X;def_bool $(ok,a);config Y;def_bool $(ok,a);config Z;def_bool $(ok,b) ~ X=y Z=n ~ X=y Y=n
      config OLD;bool;transitional;config X;def_bool OLD                                    ~ X=y           ~ OLD=y
      """)
  void allowsOneAndRulesOutTheOther(String kconfig, String possible, String impossible) {
    for (boolean old : List.of(true, false)) {
      assertThat(spaceOf(kconfig, old).decide(all(possible))).isEqualTo(Possibility.YES);
      assertThat(spaceOf(kconfig, old).decide(all(impossible))).isEqualTo(Possibility.NO);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '\'',
      textBlock =
          """
      choice;prompt "c";optional;config X;bool "x";config Y;bool "y";endchoice              ~ X=n Y=n       ~ X=y Y=y
      choice;tristate "c";config X;tristate "x";config Y;tristate "y";endchoice             ~ X=m Y=m       ~ X=y Y=m
      choice;prompt "c" if T;config X;bool "x";endchoice                                    ~ X=y           ~ X=y T=n
      choice;prompt "c";config X;bool "x";config Z;bool "z";depends on X;config Y;bool "y";endchoice ~ X=y Z=y ~ Y=y Z=y
      config N;int;config X;def_bool N != 0                                                 ~ X=y           ~ X=n
      config A;string;option env="ARCH";config X;boolean;default A = "oak";---help---;  text ~ X=y          ~ X=n
      """)
  void olderGenerations(String kconfig, String possible, String impossible) {
    assertThat(spaceOf(kconfig, true).decide(all(possible))).isEqualTo(Possibility.YES);
    assertThat(spaceOf(kconfig, true).decide(all(impossible))).isEqualTo(Possibility.NO);
  }

  @Test
  void conflictHoldsOnlyWhatMatters() {
    assertThat(
            spaceOf(
                    "config X;bool \"x\";depends on T;depends on H;config H;bool;config S;bool \"s\";depends on OFF;select H",
                    false)
                .conflict(all("X=y")))
        .extracting(Note::message)
        .containsExactly(
            "X depends on H",
            "H has no prompt and no default, so only a select sets it",
            "S selects H",
            "S depends on OFF",
            "OFF has no prompt and no default, and nothing selects it");
  }

  @Test
  void undefinedNameIsShownWhereItIsUsed() {
    String kconfig = "config H;bool;default OFF;config X;bool \"x\";depends on H || GONE";
    assertThat(spaceOf(kconfig, false).conflict(all("X=y")))
        .filteredOn(note -> note.message().equals("GONE is not defined"))
        .extracting(note -> note.location().line())
        .containsExactly(15);
  }

  @Test
  void blockThatTiesTwoSymbolsIsShown() {
    assertThat(
            spaceOf("if T;config X;bool \"x\";config Y;def_bool y;endif", false)
                .conflict(all("X=y Y=n")))
        .extracting(Note::message)
        .containsExactlyInAnyOrder(
            "X lies in this block, which depends on T",
            "Y has no prompt, so only its default sets it",
            "Y defaults to y");
  }

  @Test
  void repairChangesLittleAndKeepsTheRest() {
    ConfigSpace space =
        spaceOf(
            "config N;int \"n\";default 1;config S;string \"s\";config NEW_CC;def_bool $(shell,cc);config X;tristate \"x\";depends on T && (NEW_CC || U)",
            false);
    DotConfig from =
        DotConfig.parse(
            "from",
            "CONFIG_MODULES=y\nCONFIG_T=m\n# CONFIG_U is not set\nCONFIG_N=7\nCONFIG_S=\"a \\\"b\\\"\"\n",
            "CONFIG_");
    Solution solution = space.configure(all("X=m"), from, "CONFIG_").orElseThrow();
    assertThat(solution.changes())
        .hasSize(2)
        .anyMatch(change -> change.startsWith("CONFIG_U: n -> "))
        .contains("CONFIG_X: n -> m");
    assertThat(solution.text())
        .contains("CONFIG_T=m\n", "CONFIG_N=7\n", "CONFIG_S=\"a \\\"b\\\"\"\n")
        .doesNotContain("NEW_CC");
  }

  @Test
  void aNumberReachesABoundThatIsFirstAskedAboutAfterOtherQuestions() {
    ConfigSpace space = spaceOf("config N;int \"n\";default 1", false);
    Conditions conditions = new Conditions();
    for (long bound : new long[] {10, 500, 90}) {
      Condition justThere =
          conditions
              .of(new SymbolAtom.AtLeast("N", bound))
              .andNot(conditions.of(new SymbolAtom.AtLeast("N", bound + 1)));
      assertThat(space.decide(justThere)).isEqualTo(Possibility.YES);
    }
  }
}
