package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

class DuplicateModuleTest {
  private static final String TWO_STUBS =
      """
      --- Kbuild
      obj-y += a/ b/
      --- a/Makefile b/Makefile
      obj-m += stub.o
      --- a/stub.c b/stub.c
      """;

  @Test
  void oneConfigurationMustBuildBothAsModules() {
    assertThat(
            Fixture.withKconfig(
                    """
        config C
          tristate "c"
        config NOT_A
          tristate "not a"
          depends on A=n
        --- Makefile
        obj-y += a/
        obj-$(CONFIG_C) += b/
        --- a/Makefile
        obj-$(CONFIG_A) += clash.o rival.o builtin.o both.o part.o twice.o
        obj-$(CONFIG_C) += twice.o
        --- b/Makefile
        obj-$(CONFIG_C) += sub/clash.o # Noncompliant
        obj-$(CONFIG_NOT_A) += rival.o
        obj-$(CONFIG_B) += builtin.o
        obj-y += both.o
        obj-m += both.o whole.o
        whole-y := part.o
        --- a/clash.c a/rival.c a/builtin.c a/both.c a/part.c a/twice.c
        --- b/sub/clash.c b/rival.c b/builtin.c b/both.c b/part.c
        """)
                .verify(DuplicateModule.KEY))
        .extracting(Finding::message)
        .containsExactly(
            "b/sub/clash.ko has the same name as a/clash.ko: the build stops where both are modules (with A=m C=m MODULES=y)");
  }

  @Test
  void onlyWhereTheBuildRefusesIt() {
    assertThat(findingsWith("")).isOne();
    assertThat(findingsWith("--- Makefile\nVERSION = 4\nPATCHLEVEL = 19\n")).isZero();
    assertThat(findingsWith("--- scripts/modules-check.sh\necho warning: twice\n")).isZero();
    assertThat(findingsWith("--- scripts/modules-check.sh\necho error: twice; exit 1\n")).isOne();
  }

  private static int findingsWith(String files) {
    return Fixture.withKconfig(TWO_STUBS + files).findings(DuplicateModule.KEY).size();
  }

  @Test
  void externalModulesClashOnlyWithinOneBuild() {
    assertThat(Fixture.of(TWO_STUBS).findings(DuplicateModule.KEY)).hasSize(1);
    assertThat(
            Fixture.of(TWO_STUBS.substring(TWO_STUBS.indexOf("--- a/")))
                .findings(DuplicateModule.KEY))
        .isEmpty();
  }
}
