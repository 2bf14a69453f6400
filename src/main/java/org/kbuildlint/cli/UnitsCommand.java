package org.kbuildlint.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.Unit;
import org.kbuildlint.analysis.Units;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.boards.BoardUnits;
import org.kbuildlint.analysis.boards.Boards;
import org.kbuildlint.cli.formats.Json;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.rules.Redaction;
import org.kbuildlint.source.Printable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "units",
    description =
        "Lists each source that can be compiled, with its kind and the condition under which it is compiled.",
    footer =
        "%nExamples:%n  kbuildlint units --board arch/arm64/configs/defconfig%n  kbuildlint units --arch arm64 --config .config --format paths")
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
      description =
          "List only what a plain make compiles with this .config. The file must be complete; for a defconfig, use --board.")
  private @Nullable Path config;

  @Option(names = "--format", paramLabel = "FORMAT", description = "text (default), json or paths.")
  private Format format = Format.TEXT;

  @Mixin private BoardOption boards;

  @Override
  int run() {
    if (boards.isGiven()) {
      return ofBoards();
    }
    // A condition needs all architectures: to one alone, a test of ARCH looks like a switch.
    Analysis analysis =
        analyseBuild(architecture.filter(name -> config != null && format == Format.PATHS));
    List<Unit> units =
        config == null
            ? new Units(analysis)
                .possible(analysis.variantsOf(architecture), format != Format.PATHS)
            : under(config, analysis);
    return print(analysis, units, Optional.empty());
  }

  private int ofBoards() {
    if (config != null) {
      throw new UsageException("give --board or --config, not both");
    }
    use(boards, architecture);
    Analysis analysis = analyseBoards();
    Optional<BoardUnits> shipment = BoardUnits.of(analysis);
    return print(analysis, shipment.orElseThrow().units(format != Format.PATHS), shipment);
  }

  private List<Unit> under(Path file, Analysis analysis) {
    List<Variant> variants = analysis.variantsToConfigure(architecture);
    DotConfig given = readConfig(file, analysis);
    List<String> lacking = Boards.plainlyLacking(analysis, variants.get(0), given);
    if (!lacking.isEmpty()) {
      err()
          .println(
              Printable.of(
                  "kbuildlint: warning: %s is no complete .config: it lacks %d options that conf would turn on, such as %s; for a defconfig, use --board"
                      .formatted(file, lacking.size(), lacking.get(0))));
    }
    return new Units(analysis).under(variants, given);
  }

  private int print(Analysis analysis, List<Unit> units, Optional<BoardUnits> shipment) {
    Redaction redaction = settings.redactionOfResults();
    if (format == Format.JSON) {
      Json.print(
          out(),
          Json.object(
              "units",
              units.stream()
                  .map(
                      unit ->
                          Json.withBoards(
                              Json.object(
                                  "path",
                                  unit.path(),
                                  "kind",
                                  unit.kind().key(),
                                  "condition",
                                  redaction.apply(unit.condition()),
                                  "architectures",
                                  unit.architectures()),
                              shipment.map(shipped -> shipped.compiling(unit.path()))))
                  .toList()));
    } else {
      units.forEach(
          unit ->
              out()
                  .println(
                      Printable.of(unit.path())
                          + (format == Format.PATHS
                              ? ""
                              : "\t"
                                  + unit.kind().key()
                                  + "\t"
                                  + Printable.of(redaction.apply(unit.condition())))));
    }
    warn(analysis.problems());
    return 0;
  }
}
