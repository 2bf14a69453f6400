package org.kbuildlint.cli;

import java.util.Optional;
import org.kbuildlint.analysis.UsageException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "help",
    description = "Shows the commands, or the options of one.",
    footer = "%nExample:%n  kbuildlint help check")
final class HelpCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "COMMAND", arity = "0..1", description = "The command to show.")
  private Optional<String> name = Optional.empty();

  @Override
  public void run() {
    name.map(this::commandNamed)
        .orElse(spec.root().commandLine())
        .usage(spec.commandLine().getOut());
  }

  private CommandLine commandNamed(String word) {
    return Optional.ofNullable(spec.root().subcommands().get(word))
        .orElseThrow(() -> new UsageException(UsageErrors.noCommand(word, spec.root())));
  }
}
