package org.kbuildlint.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.rules.Version;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.Printable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The command line. */
@Command(
    name = "kbuildlint",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    sortOptions = false,
    versionProvider = Main.Release.class,
    description =
        "Finds sources that are never built, objects without a source, and other faults in a Kbuild tree, for all architectures and configurations at once.",
    subcommands = {
      CheckCommand.class,
      DiffCommand.class,
      HistoryCommand.class,
      FilesCommand.class,
      UnitsCommand.class,
      WhyCommand.class,
      ConfigCommand.class,
      ExportCommand.class,
      RulesCommand.class,
      HelpCommand.class,
      Main.Completion.class
    },
    footer = "%nExample:%n  kbuildlint check -C linux",
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:done, nothing found",
      "1:findings or changes, or the answer is no",
      "2:bad usage, no Kbuild tree, or output that cannot be written"
    })
public final class Main {
  static final int NO = 1;
  static final int BAD_USAGE = 2;

  @CommandLine.Option(
      names = "-C",
      paramLabel = "TREE",
      scope = ScopeType.INHERIT,
      description =
          "The tree to analyse, or the project folder whose sonar.kbuild.root names it (default: the current folder).")
  Path folder = Path.of("");

  /** Whether it was started as a program, and not called by one. */
  final boolean isProcess;

  private Main(boolean isProcess) {
    this.isProcess = isProcess;
  }

  public static void main(String[] arguments) {
    PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    System.exit(
        SmallHeap.runWithMore(arguments).orElseGet(() -> run(new Main(true), out, err, arguments)));
  }

  /** Returns the exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    return run(new Main(false), out, err, arguments);
  }

  private static int run(Main main, PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line =
        new CommandLine(main)
            .setOut(out)
            .setErr(err)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false)
            .setParameterExceptionHandler(
                (error, given) -> refuse(err, UsageErrors.describe(error)))
            .setExecutionExceptionHandler(
                (error, command, parsed) ->
                    refuse(
                        err,
                        error instanceof UsageException
                                || error instanceof GitException
                                || error instanceof LimitException
                            ? String.valueOf(error.getMessage())
                            : internal(error)));
    try {
      int status = DeepStack.call(() -> line.execute(arguments));
      return out.checkError() && !(main.isProcess && StandardOutput.isPipe())
          ? refuse(err, "the output could not be written; is the disk full?")
          : status;
    } catch (OutOfMemoryError e) {
      return refuse(err, "out of memory; give Java more, as in KBUILDLINT_JAVA_OPTS=-Xmx4g");
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static String internal(Exception error) {
    return "internal error, please report it: "
        + error
        + " at "
        + Stream.of(error.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith("org.kbuildlint"))
            .limit(3)
            .toList();
  }

  private static int refuse(PrintWriter err, String reason) {
    err.println("kbuildlint: " + Printable.of(reason));
    return BAD_USAGE;
  }

  /** Gives {@code --version} its text. */
  static final class Release implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"kbuildlint " + Version.current()};
    }
  }

  @Command(
      name = "completion",
      description = "Prints a completion script for bash and zsh.",
      footer = "%nExample:%n  source <(kbuildlint completion)")
  static final class Completion implements Runnable {
    @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

    @Override
    public void run() {
      spec.commandLine().getOut().print(AutoComplete.bash("kbuildlint", spec.root().commandLine()));
    }
  }
}
