package org.kbuildlint.cli;

import java.io.PrintWriter;
import java.util.Optional;
import org.kbuildlint.cli.formats.RulePage;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.rules.RuleInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "rules",
    description = "Lists the rules with their profiles, or explains one rule.",
    footer = "%nExample:%n  kbuildlint rules orphaned-source")
final class RulesCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "KEY", arity = "0..1", description = "The rule to show.")
  private Optional<String> key = Optional.empty();

  @Override
  public void run() {
    RuleCatalog catalog = RuleCatalog.load();
    PrintWriter out = spec.commandLine().getOut();
    if (key.isPresent()) {
      RuleInfo rule = catalog.get(key.get());
      out.printf("%s: %s (%s by default)%n", rule.key(), rule.title(), stateOf(rule));
      out.printf("Profiles: %s%n%n", profilesOf(rule));
      out.print(RulePage.of(rule));
    } else {
      for (RuleInfo rule : catalog.all()) {
        out.printf(
            "%-23s %-4s %-19s %s%n", rule.key(), stateOf(rule), profilesOf(rule), rule.title());
      }
    }
  }

  private static String stateOf(RuleInfo rule) {
    return rule.isDefault() ? "on" : "off";
  }

  private static String profilesOf(RuleInfo rule) {
    String gate =
        switch (rule.gate()) {
          case YES -> "gate,";
          case WITH_BOARDS -> "gate+boards,";
          case NO -> "";
        };
    return (rule.isDefault() ? "way," : "") + gate + "strict";
  }
}
