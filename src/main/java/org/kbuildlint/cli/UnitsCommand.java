package org.kbuildlint.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.Unit;
import org.kbuildlint.analysis.Units;
import org.kbuildlint.cli.formats.Json;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.source.Printable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "units",
    description = "Lists each source that can be compiled, with its kind and condition.",
    footer = "%nExample:%n  kbuildlint units --arch arm64 --config .config --format paths")
final class UnitsCommand extends TreeCommand {
  enum Format {
    TEXT,
    JSON,
    PATHS
  }

  @Option(names = "--arch", paramLabel = "A", description = "Only this architecture.")
  private Optional<String> architecture = Optional.empty();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Only what a plain make compiles under this .config, taken as it stands.")
  private Path config;

  @Option(names = "--format", paramLabel = "FORMAT", description = "text (default), json or paths.")
  private Format format = Format.TEXT;

  @Override
  int run() {
    // A condition needs all architectures: to one alone, a test of ARCH looks like a switch.
    Analysis analysis =
        analyseBuild(architecture.filter(name -> config != null && format == Format.PATHS));
    List<Variant> variants =
        config == null
            ? analysis.variantsOf(architecture)
            : analysis.variantsToConfigure(architecture);
    Units all = new Units(analysis);
    List<Unit> units =
        config == null
            ? all.possible(variants, format != Format.PATHS)
            : all.under(variants, readConfig(config, analysis));
    if (format == Format.JSON) {
      Json.print(
          out(),
          Json.object(
              "units",
              units.stream()
                  .map(
                      unit ->
                          Json.object(
                              "path",
                              unit.path(),
                              "kind",
                              unit.kind().key(),
                              "condition",
                              unit.condition(),
                              "architectures",
                              unit.architectures()))
                  .toList()));
    } else {
      units.forEach(
          unit ->
              out()
                  .println(
                      Printable.of(unit.path())
                          + (format == Format.PATHS
                              ? ""
                              : "\t" + unit.kind().key() + "\t" + Printable.of(unit.condition()))));
    }
    warn(analysis.problems());
    return 0;
  }
}
