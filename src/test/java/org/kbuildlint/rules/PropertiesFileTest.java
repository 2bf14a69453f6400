package org.kbuildlint.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kbuildlint.analysis.UsageException;

class PropertiesFileTest {
  private static String valueIn(String text) {
    return new PropertiesFile(
            text, name -> Optional.of("/src/$1").filter(value -> name.equals("env.KDIR")))
        .value("key")
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "key=${env.KDIR}/linux, /src/$1/linux",
    "key=${a.b}-${a.b};a.b=${c};c=x, x-x",
    "key=<${env.UNSET}${unset}>, <>",
    "key=$(ARCH) $X ${a-b} ${, $(ARCH) $X ${a-b} ${",
    "key=x;other=${other}, x"
  })
  void placeholdersAreResolvedAsByTheScanner(String lines, String value) {
    assertThat(valueIn(lines.replace(';', '\n'))).isEqualTo(value);
  }

  @Test
  void loopIsRefused() {
    assertThatThrownBy(() -> valueIn("key=${a}\na=${key}"))
        .isInstanceOf(UsageException.class)
        .hasMessage("sonar-project.properties: ${key} is defined by itself");
  }

  @Test
  void growthWithoutEndIsRefused() {
    assertRefused(60, i -> "p%d=${p%d}${p%2$d}".formatted(i, i + 1));
    assertRefused(50_000, i -> "p%d=${p%d}".formatted(i, i + 1));
  }

  private static void assertRefused(int count, IntFunction<String> line) {
    String lines = IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n"));
    assertThatThrownBy(() -> valueIn("key=${p0}\np" + count + "=x\n" + lines))
        .hasMessageContaining("nested too deeply or used too often");
  }
}
