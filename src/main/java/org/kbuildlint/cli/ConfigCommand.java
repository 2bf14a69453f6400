package org.kbuildlint.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.explain.Configuration;
import org.kbuildlint.analysis.explain.Configurator;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.source.Printable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "config",
    description = "Prints a .config that builds the files.",
    footer = "%nExample:%n  kbuildlint config kernel/up.c --arch x86 --from .config > new.config")
final class ConfigCommand extends TreeCommand {
  @Parameters(paramLabel = "FILE", arity = "1..*", description = "Sources, or their objects.")
  private List<String> files;

  @Option(
      names = "--arch",
      paramLabel = "A",
      description = "The architecture, in a tree that has several.")
  private Optional<String> architecture = Optional.empty();

  @Option(
      names = "--from",
      paramLabel = "CONFIG",
      description =
          "Change this .config as little as possible, and list the changes on standard error.")
  private Path from;

  @Override
  int run() {
    Analysis given = analyseBuild(architecture);
    List<String> paths = files.stream().map(this::inTree).map(given.excerpt()::inTree).toList();
    Analysis ofOne = given.whole();
    Analysis analysis =
        architecture.isEmpty() || Configurator.allCompile(ofOne, paths, architecture)
            ? ofOne
            : analyseBuild(Optional.empty()).whole();
    Configuration answer =
        Configurator.configure(
            analysis,
            paths,
            architecture,
            from == null ? DotConfig.EMPTY : readConfig(from, analysis));
    answer.text().ifPresent(out()::print);
    answer.changes().forEach(change -> err().println(Printable.of(change)));
    answer
        .obstacles()
        .forEach(obstacle -> WhyCommand.print(err(), obstacle, analysis.architectures()));
    warn(analysis.problems());
    return answer.text().isPresent() ? 0 : Main.NO;
  }
}
