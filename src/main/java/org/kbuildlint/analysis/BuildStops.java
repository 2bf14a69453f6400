package org.kbuildlint.analysis;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Finds the lines on which make or {@code conf} stops, in some configuration. */
public final class BuildStops {
  /**
   * One such line.
   *
   * @param program {@code make} or {@code conf}
   * @param isProved false if the tree alone leaves it open: a step before the build may supply an
   *     absent file
   */
  public record Stop(String program, Problem problem, boolean isProved) {}

  private BuildStops() {}

  /** Those of the whole tree. A file that something in the tree may write is never missed. */
  public static List<Stop> in(Analysis analysis) {
    Stream<Stop> ofMake =
        analysis.graph().stops().stream()
            // A configure step rewrites a template before make reads it.
            .filter(stop -> !TreePaths.nameOf(stop.problem().location().path()).equals("Kbuild.in"))
            .filter(
                stop ->
                    analysis
                        .feasibility()
                        .example(
                            analysis.feasibility().both(stop.folder().whenRead(), stop.condition()))
                        .isPresent())
            .filter(
                stop -> stop.absentFile().filter(path -> mayBeWritten(path, analysis)).isEmpty())
            .map(stop -> new Stop("make", stop.problem(), stop.isProved()));
    Stream<Stop> ofConf =
        analysis.project().variants().stream()
            .map(Variant::model)
            .distinct()
            .flatMap(
                model ->
                    Stream.concat(
                        model.errors().stream().map(error -> new Stop("conf", error, true)),
                        model.absentFiles().entrySet().stream()
                            .filter(file -> !mayBeWritten(file.getKey(), analysis))
                            .map(file -> new Stop("conf", file.getValue(), false))))
            .filter(stop -> !stop.problem.location().path().startsWith(Project.KERNEL_LABEL));
    return Stream.concat(ofMake, ofConf).distinct().toList();
  }

  /**
   * Whether the file, or an absent folder above it, is build output, has a template, is a target,
   * is written by a command, or is one that git ignores.
   */
  private static boolean mayBeWritten(String path, Analysis analysis) {
    SourceTree tree = analysis.project().dialect().tree();
    List<String> absent = TreePaths.upFrom(path).takeWhile(above -> !tree.isFolder(above)).toList();
    Stream<String> written =
        Stream.concat(
            analysis.graph().scripts().values().stream()
                .flatMap(ParsedMakefile::statements)
                .flatMap(BuildStops::namesWrittenBy),
            TreePaths.upFrom(TreePaths.folderOf(path))
                .flatMap(folder -> namesWrittenIn(tree, folder)));
    return analysis.project().dialect().isBuildOutput(path)
        || Stream.of(".in", ".src", "_shipped").anyMatch(suffix -> tree.isFile(path + suffix))
        || written
            .map(name -> Unknowns.asGlob(TreePaths.normalize(name)).replace('%', '*'))
            .filter(name -> !new PathPattern(TreePaths.nameOf(name)).isAnything())
            .map(
                name ->
                    PathPattern.of(
                        "*" + (name.startsWith("*") || name.startsWith("/") ? "" : "/") + name))
            .anyMatch(pattern -> absent.stream().anyMatch(one -> pattern.matches("/" + one)));
  }

  private static Stream<String> namesWrittenBy(Statement statement) {
    Stream<String> commands =
        Stream.concat(
            KbuildText.recipeIn(statement).map(line -> line.outline(KbuildText.TOOLS)).stream(),
            KbuildText.shellCallsIn(statement, KbuildText.TOOLS));
    return statement instanceof Statement.RuleHead rule
        ? Word.split(rule.targets().outline(Map.of())).stream()
            .filter(name -> !name.endsWith("config"))
        : commands.flatMap(BuildStops::namesWrittenBy);
  }

  private static Stream<String> namesWrittenBy(String commands) {
    return Invocation.in(commands).stream().flatMap(command -> command.written().stream());
  }

  /** What the scripts of a folder write, and the lines of its {@code .gitignore}. */
  private static Stream<String> namesWrittenIn(SourceTree tree, String folder) {
    return Stream.concat(
        tree.entries(folder).keySet().stream()
            .filter(name -> FileKind.of(name) == FileKind.SHELL_SCRIPT)
            .flatMap(name -> namesWrittenBy(tree.textOrEmpty(TreePaths.join(folder, name)))),
        tree.textOrEmpty(TreePaths.join(folder, ".gitignore"))
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#") && !line.startsWith("!"))
            .map(
                line ->
                    line.startsWith("/") ? "/" + TreePaths.join(folder, line.substring(1)) : line));
  }
}
