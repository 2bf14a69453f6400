package org.kbuildlint.cli;

import java.util.Optional;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.explain.Export;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    description =
        "Prints the Kconfig model, and the condition under which each source is compiled, as a DIMACS formula for a SAT solver.",
    footer = "%nExample:%n  kbuildlint export --arch x86 > x86.cnf")
final class ExportCommand extends TreeCommand {
  @Option(
      names = "--arch",
      paramLabel = "A",
      description = "The architecture, in a tree that has several.")
  private Optional<String> architecture = Optional.empty();

  @Override
  int run() {
    // To one architecture alone, a test of ARCH looks like a switch.
    Analysis analysis = analyseBuild(Optional.empty());
    Export.of(analysis, architecture).print(out());
    warn(analysis.problems());
    return 0;
  }
}
