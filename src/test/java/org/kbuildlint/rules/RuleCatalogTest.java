package org.kbuildlint.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class RuleCatalogTest {
  @Test
  void everyRuleHasItsClassTestPageAndRow() throws IOException {
    for (RuleInfo rule : RuleCatalog.load().all()) {
      Class<?> check = Linter.CHECKS.get(rule.key()).getClass();
      String name = check.getSimpleName();
      assertThat(rule.tags()).as("the page finds issues by this tag").contains("kbuild");
      assertThat(name).isEqualToIgnoringCase(rule.key().replace("-", ""));
      assertThat(Path.of("src/test/java", check.getName().replace('.', '/') + "Test.java"))
          .exists();
      assertThat(rule.html())
          .contains(
              "Why it matters",
              "Noncompliant code example",
              "Compliant solution",
              "How to fix it",
              "kbuildlint: ignore " + rule.key());
      assertThat(Files.readString(Path.of("docs/rules.md")))
          .containsPattern(
              "\\| `"
                  + rule.key()
                  + "` \\|.*\\| "
                  + (rule.isDefault() ? "way, " : "")
                  + switch (rule.gate()) {
                    case YES -> "gate, ";
                    case WITH_BOARDS -> "gate with boards, ";
                    case NO -> "";
                  }
                  + "strict"
                  + " \\|");
    }
    assertThat(Path.of("rules").toFile().list()).hasSize(2 * Linter.CHECKS.size());
  }
}
