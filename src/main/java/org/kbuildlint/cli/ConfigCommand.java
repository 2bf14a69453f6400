package org.kbuildlint.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.blocks.Configuration;
import org.kbuildlint.analysis.blocks.Configurator;
import org.kbuildlint.analysis.references.UndefinedReferences;
import org.kbuildlint.analysis.references.UndefinedReferences.Reference;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.solve.Solution;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.git.Patch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "config",
    description =
        "Prints a .config that compiles the given files or lines, or the lines that a patch adds.",
    footer = "%nExample:%n  kbuildlint config kernel/up.c --arch x86 --from .config > new.config")
final class ConfigCommand extends TreeCommand {
  @Parameters(
      paramLabel = "FILE[:LINE]",
      arity = "0..*",
      description = "Sources, their objects, or lines of sources and headers.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--patch",
      paramLabel = "FILE",
      description =
          "Find configurations that compile every line which this patch adds. The patch must already be applied. Use - for standard input.")
  private Optional<Path> patch = Optional.empty();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "With --patch: write 1.config, 2.config and so on to this folder. Older files with such names are removed.")
  private Optional<Path> folder = Optional.empty();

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
  private @Nullable Path from;

  @Option(
      names = "--link-error",
      description =
          "Print a .config that fails to link, to confirm a finding of undefined-reference. Give the finding's FILE or FILE:LINE.")
  private boolean failsToLink;

  @Override
  int run() {
    if (files.isEmpty() != patch.isPresent()) {
      throw new UsageException("name either files or a patch with --patch");
    }
    if (folder.isPresent() && patch.isEmpty()) {
      throw new UsageException("--out needs --patch");
    }
    if (folder.equals(Optional.of(Path.of("")))) {
      throw new UsageException("--out needs the name of a folder");
    }
    if (failsToLink) {
      return forLinkError();
    }
    boolean namesLine =
        files.stream().anyMatch(name -> LineRequests.lineIn(name, this).isPresent());
    return patch.isPresent() || namesLine ? forLines() ? 0 : Main.NO : forFiles();
  }

  private boolean forLines() {
    Optional<ConfigFolder> output = folder.map(path -> new ConfigFolder(path, project));
    Optional<Patch> changes = patch.map(file -> PatchFile.read(file, tree));
    LineRequests requests = new LineRequests(this, architecture);
    DotConfig start = from == null ? DotConfig.EMPTY : readConfig(from, requests.analysis());
    if (changes.isPresent()) {
      return requests.cover(PatchFile.linesOf(changes.get(), requests.analysis()), start, output);
    }
    return requests.configure(
        files.stream()
            .map(
                name ->
                    LineRequests.lineIn(name, this).orElseGet(() -> Location.ofFile(inTree(name))))
            .toList(),
        start);
  }

  private int forLinkError() {
    if (files.size() != 1) {
      throw new UsageException("--link-error takes one source, or one line of it");
    }
    Analysis given = analyseTree();
    Analysis analysis = given.whole();
    Location place =
        LineRequests.lineIn(files.get(0), this)
            .orElseGet(() -> Location.ofFile(inTree(files.get(0))));
    List<Variant> variants = analysis.variantsOf(architecture);
    Optional<Reference> reference =
        UndefinedReferences.of(analysis).stream()
            .flatMap(
                search ->
                    search.in(given.subtree().inTree(place.path()), variants::contains).stream())
            .filter(one -> place.isWholeFile() || one.place().line() == place.line())
            .findFirst();
    DotConfig start = from == null ? DotConfig.EMPTY : readConfig(from, analysis);
    Optional<Solution> solution =
        reference.flatMap(
            one ->
                analysis
                    .feasibility()
                    .spaceOf(one.variant())
                    .configure(one.witness(), start, analysis.project().dialect().prefix()));
    if (solution.isEmpty()) {
      err()
          .println(
              Printable.of(
                  place + ": no configuration is known in which a reference here is undefined"));
      return Main.NO;
    }
    out().print(solution.get().text());
    solution.get().changes().forEach(change -> err().println(Printable.of(change)));
    String name = reference.get().variant().name();
    err()
        .println(
            Printable.of(
                reference.get().name()
                    + " is undefined in this configuration"
                    + (name.isEmpty() ? "" : "; build it with ARCH=" + name)));
    return 0;
  }

  private int forFiles() {
    Analysis given = analyseBuild(architecture);
    List<String> paths = files.stream().map(this::inTree).map(given.subtree()::inTree).toList();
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
