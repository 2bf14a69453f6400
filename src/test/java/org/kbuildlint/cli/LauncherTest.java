package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.source.Commands;

/** {@code bin/kbuildlint} in a made-up checkout, with stand-ins for Java and Maven. */
class LauncherTest {
  private static final String JAR = "target/sonar-kbuildlint-plugin.jar";

  @TempDir Path folder;

  @BeforeEach
  void makeCheckout() throws IOException {
    Files.writeString(
        folder.resolve("java"), "#!/bin/sh\necho \"charmap $(locale charmap 2>&1) runs $*\"\n");
    Files.writeString(
        folder.resolve("mvn"), "#!/bin/sh\ntouch \"$(dirname \"$4\")/" + JAR + "\"\n");
    Commands.script(
        folder,
        """
        mkdir -p jdk/bin cache product; mv java mvn jdk/bin; chmod +x jdk/bin/*; chmod 777 cache; cd product
        cp -r '%s' bin; mkdir -p .mvn config rules src/main src/assembly its/sample; touch pom.xml LICENSE NOTICE
        """
            .formatted(Path.of("bin").toAbsolutePath()));
  }

  /** Root may write anywhere, so it runs the program as another user. */
  private String runReadOnly(String preparation, String variables) {
    return Commands.script(
        folder,
        """
        (cd product; %s); chmod -R a+rX .; chmod -R a-w product; trap 'chmod -R u+w product' EXIT
        if [ "$(id -u)" = 0 ]; then user='setpriv --reuid 65534 --regid 65534 --clear-groups'; fi
        $user env -i PATH="$PWD/jdk/bin:$PATH" XDG_CACHE_HOME="$PWD/cache" %s product/bin/kbuildlint check || echo "exit $?"
        """
            .formatted(preparation, variables));
  }

  @Test
  void aBuiltCheckoutNeedsNoWriting() {
    assertThat(runReadOnly("mkdir target; touch " + JAR, ""))
        .endsWith("product/" + JAR + " check\n")
        .hasLineCount(1);
  }

  @ParameterizedTest
  @CsvSource({
    "--rules=gate, true",
    "--rules all, false",
    "'--rules gate,undefined-reference', false"
  })
  void onlyALongRunGetsTheOptimizingCompiler(String option, boolean isShort) {
    String command =
        Commands.script(
            folder,
            "mkdir product/lib; touch product/lib/kbuildlint.jar; JAVA_HOME=$PWD/jdk product/bin/kbuildlint check "
                + option);

    assertThat(command.contains("TieredStopAtLevel=1")).isEqualTo(isShort);
  }

  @Test
  void aJarThatCannotBeRenewedRunsWithAWarning() {
    assertThat(runReadOnly("mkdir target; touch -d yesterday " + JAR, ""))
        .contains("is older than its sources")
        .endsWith("product/" + JAR + " check\n");
  }

  @Test
  void aCheckoutWithoutAJarIsBuiltOnceInTheCache() {
    assertThat(runReadOnly("true", ""))
        .contains("Building", "cache/kbuildlint/build-")
        .endsWith(JAR + " check\n");
    assertThat(runReadOnly("true", "")).endsWith(JAR + " check\n").hasLineCount(1);
    assertThat(runReadOnly("true", "XDG_CACHE_HOME=$PWD/product"))
        .contains("set XDG_CACHE_HOME")
        .endsWith("exit 2\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "LANG=POSIX",
        "LANG=xx_XX.UTF-8",
        "LC_ALL=xx_XX.UTF-8",
        "LANG=C.UTF-8 LC_TIME=xx_XX"
      })
  void javaGetsALocaleThatIsInstalledAndKnowsUnicode(String variables) {
    assertThat(runReadOnly("mkdir target; touch " + JAR, variables)).contains("charmap UTF-8 runs");
  }
}
