package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

class OrphanedDeviceTreeTest {
  @Test
  void pointsAtTheLineThatNamesTheBlobInVain() {
    assertThat(
            Fixture.withKconfig(
                    """
                    --- Makefile
                    dtb-y += pot.dtb
                    #dtb-y += jug.dtb
                    --- pot.dts
                    /include/
                      "bowl.dts"
                    --- bowl.dts
                    --- silenced.dts
                    // kbuildlint: ignore orphaned-device-tree
                    --- jug.dts pan.dts soc.dtsi
                    // Noncompliant file
                    """)
                .verify(OrphanedDeviceTree.KEY))
        .extracting(Finding::message)
        .containsExactly(
            "jug.dts is never built: jug.dtb is commented out in Makefile:2",
            "pan.dts is never built: no Makefile lists it, and nothing includes it",
            "soc.dtsi is never built: no device tree includes it");
  }

  @Test
  void uBootAddsFilesByTheNamesOfTheDeviceTreeAndOfTheChip() {
    Fixture.of(
            """
            --- Kconfig
            mainmenu "t"
            config SYS_SOC
              string
              default "clay"
            config DEFAULT_DEVICE_TREE
              string "tree"
            --- Makefile
            all:
            \t$(MAKE) -f scripts/Makefile.build obj=dts
            --- scripts/Makefile.spl scripts/Makefile.build
            --- configs/jug_defconfig
            CONFIG_DEFAULT_DEVICE_TREE="acme/jug"
            --- dts/Makefile
            dtb-y += pot.dtb
            --- dts/pot.dts dts/pot-u-boot.dtsi dts/clay-u-boot.dtsi dts/jug-u-boot.dtsi
            --- dts/upstream/src/acme/jug.dts dts/upstream/src/acme/pan.dts dts/upstream/Bindings/a.txt
            --- dts/gone-u-boot.dtsi
            // Noncompliant file
            """)
        .verify(OrphanedDeviceTree.KEY);
  }
}
