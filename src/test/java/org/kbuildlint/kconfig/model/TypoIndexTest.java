package org.kbuildlint.kconfig.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TypoIndexTest {
  private final TypoIndex index =
      new TypoIndex(List.of("USB_HID", "USB_STORAGE", "PCI_MSI", "NET_E1000", "NET_E100"));

  @Test
  void findsNamesThatDifferInOneWord() {
    assertThat(index.near("USB_HUD")).containsExactlyInAnyOrder("USB_HID", "USB_STORAGE");
    assertThat(index.near("USC_HUD")).isEmpty();
  }

  @Test
  void ignoresCaseAndUnderscores() {
    assertThat(index.near("pcimsi")).containsExactly("PCI_MSI");
  }

  @Test
  void takesAnotherNumberForAnotherModel() {
    assertThat(index.near("NET_E0100")).containsExactly("NET_E1000");
    assertThat(index.near("NET_E2000")).isEmpty();
  }
}
