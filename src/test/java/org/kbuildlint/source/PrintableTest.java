package org.kbuildlint.source;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PrintableTest {
  @Test
  void anInvisibleCharacterOfAnyPlaneIsSpeltOut() {
    String tagLetter = Character.toString(0xE0041);
    assertThat(Printable.of("a" + tagLetter + "b")).isEqualTo("a\\udb40\\udc41b");
  }

  @Test
  void aCommandAfterAnyKindOfBlankIsDefused() {
    String blanks = " " + Character.toString(0xA0) + Character.toString(0x3000);
    assertThat(Printable.logLine(blanks + "::error::x")).isEqualTo(blanks + "./::error::x");
    assertThat(Printable.logLine("a::b")).isEqualTo("a::b");
  }

  @Test
  void aVisibleOneStaysUnlessItIsCutInTwo() {
    String ideograph = Character.toString(0x20000);
    assertThat(Printable.of(ideograph)).isEqualTo(ideograph);
    assertThat(Printable.of(ideograph.substring(0, 1))).isEqualTo("\\ud840");
  }
}
