package org.kbuildlint.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.boards.Boards;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.Redaction;
import org.kbuildlint.rules.SettingsWarnings;
import org.kbuildlint.rules.baseline.SettingsLoader;
import org.kbuildlint.source.Decoding;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.SourceTree;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** What the commands share: finding the tree and its settings, and saying what was left open. */
abstract class TreeCommand implements Callable<Integer> {

  @Spec private CommandSpec spec;
  @ParentCommand private Main main;

  @Option(
      names = "--kernel",
      paramLabel = "DIR",
      order = 9,
      description = "The kernel tree to check an out-of-tree module against.")
  private @Nullable Path kernelFolder;

  Path project;
  ProjectSettings settings;
  DiskTree tree;
  Optional<SourceTree> kernel;
  private TerminalProgress progress;
  private PrintWriter out;
  private PrintWriter err;

  /** What is said about the analysis after the answer, so that a refusal stays one line. */
  private Supplier<Stream<String>> remarks = Stream::empty;

  private boolean hasArchitectures = true;

  /** Returns the exit status. */
  abstract int run() throws IOException;

  /** The revision that the command line names as the baseline. */
  Optional<String> givenRevision() {
    return Optional.empty();
  }

  /** Whether standard output is prose, in which a placeholder may stand for its value. */
  boolean printsMessages() {
    return false;
  }

  @Override
  public final Integer call() throws IOException {
    project = requireFolder(main.folder.toAbsolutePath());
    settings = SettingsLoader.forCommandLine(project, givenRevision());
    Redaction redaction = settings.redactionOfResults();
    UnaryOperator<String> message = line -> Printable.logLine(redaction.apply(line));
    out =
        LineFilter.over(
            spec.commandLine().getOut(), false, printsMessages() ? message : Printable::logLine);
    err = LineFilter.over(spec.commandLine().getErr(), true, message);
    progress = new TerminalProgress(spec.commandLine().getErr());
    try {
      SettingsWarnings.aboutFile(project, settings).forEach(this::warn);
      tree = new DiskTree(settings.treeIn(project));
      kernel =
          Optional.ofNullable(kernelFolder)
              .map(TreeCommand::requireFolder)
              .or(() -> settings.kernelIn(project))
              .map(DiskTree::new);
      return runAndRemark();
    } catch (UsageException | GitException refusal) {
      throw new UsageException(
          settings.redactionOfSettings().apply(String.valueOf(refusal.getMessage())));
    } finally {
      out().flush();
    }
  }

  private int runAndRemark() throws IOException {
    int status = run();
    out().flush();
    if (!hasArchitectures && spec.commandLine().getParseResult().hasMatchedOption("--arch")) {
      warn("--arch has no effect, since the tree has no architectures");
    }
    remarks.get().forEach(this::remark);
    return status;
  }

  /** Says something about the run to the person who started it. A calling program gets nothing. */
  final void remark(String text) {
    if (main.isProcess) {
      err().println("kbuildlint: " + Printable.of(text));
    }
  }

  static Path requireFolder(Path path) {
    if (!Files.isDirectory(path)) {
      throw new UsageException(path + " is not a folder");
    }
    return path;
  }

  /** Puts the boards of the command line, if any, in the place of the project's. */
  final void use(BoardOption boards, Optional<String> architecture) {
    if (boards.isGiven()) {
      settings = settings.withBoards(boards.list(this, architecture));
    }
  }

  /** Analyses only the boards' architecture if they share one, which is faster. */
  final Analysis analyseBoards() {
    return analyseBuild(Boards.sharedArchitecture(settings.analysis().boards()));
  }

  final Analysis analyseTree() {
    Analysis analysis = Analysis.of(tree, kernel, settings.analysis(), progress);
    hasArchitectures = !analysis.architectures().isEmpty();
    remarks =
        () ->
            Stream.concat(
                Stream.of(analysis.recognition()),
                analysis.warnings().stream().map("warning: "::concat));
    return analysis;
  }

  final Analysis analyseBuild(Optional<String> only) {
    Analysis analysis = Analysis.ofBuild(tree, kernel, settings.analysis(), progress, only);
    hasArchitectures = !analysis.architectures().isEmpty();
    remarks = () -> Stream.of(analysis.recognition());
    return analysis;
  }

  final Progress progress() {
    return progress;
  }

  /** For work that can take minutes. Without a terminal, each phase gets a line in the log. */
  final Progress lastingProgress() {
    return progress.isOnTerminal()
        ? phase -> progress.begin(Printable.of(phase))
        : phase -> err().println("kbuildlint: " + Printable.of(StringUtils.uncapitalize(phase)));
  }

  /** The name of the tree's folder. */
  final String treeName() {
    return Optional.ofNullable(tree.root().normalize().getFileName())
        .map(Path::toString)
        .orElse("/");
  }

  final PrintWriter out() {
    progress.clear();
    return out;
  }

  /** Standard output for the workflow commands that we mean, which {@link #out} would defuse. */
  final PrintWriter unfilteredOut() {
    out().flush();
    return spec.commandLine().getOut();
  }

  final PrintWriter err() {
    progress.clear();
    return err;
  }

  /**
   * A file named on the command line, as a path in the tree. It may be given from there, from the
   * current folder or from the project.
   */
  final String inTree(String name) {
    try {
      Path root = tree.root().normalize();
      return Stream.of(Path.of(name).toAbsolutePath(), project.resolve(name))
          .map(Path::normalize)
          .filter(given -> !tree.isFile(name) && given.startsWith(root) && Files.exists(given))
          .findFirst()
          .map(given -> root.relativize(given).toString())
          .orElse(name);
    } catch (InvalidPathException notOnThisSystem) {
      return name;
    }
  }

  /** A path that is not found from the current folder is looked for in the tree. */
  final DotConfig readConfig(Path given, Analysis analysis) {
    Path file = Files.exists(given) ? given : tree.root().resolve(given);
    try (InputStream stream = Files.newInputStream(file)) {
      DotConfig config =
          DotConfig.parse(
              given.toString(),
              Decoding.text(stream.readNBytes(SourceTree.MAX_FILE_BYTES)),
              analysis.project().dialect().prefix());
      if (config.values().isEmpty() && !config.problems().isEmpty()) {
        throw new UsageException(given + " is no .config file: it sets no symbol");
      }
      config
          .problems()
          .forEach(
              problem ->
                  err()
                      .println(
                          Printable.of(problem.location() + ": ignored: " + problem.reason())));
      return config;
    } catch (IOException e) {
      throw new UsageException(
          given + (Files.exists(file) ? " cannot be read" : " does not exist"));
    }
  }

  final void warn(String warning) {
    err().println("kbuildlint: warning: " + Printable.of(warning));
  }

  final void warn(List<Problem> problems) {
    problems.forEach(problem -> err().println(problem));
  }
}
