package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph.Doubt;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.Rule;
import org.kbuildlint.make.shell.Effect;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.value.Site;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.TreePaths;

/**
 * Finds what a {@code $(shell)} or a recipe links or copies. The originals may be built under their
 * new name, and nothing is missing at that name.
 */
final class Placements {
  private final Run run;

  Placements(Run run) {
    this.run = run;
  }

  void read() {
    for (Make.ShellCall call : run.make.placingCommands()) {
      Invocation.in(call.text())
          .forEach(command -> read(command, call.site(), call.condition(), false));
    }
    run.rules.explicit.values().stream()
        .flatMap(List::stream)
        .filter(use -> use.rule() != null)
        .collect(
            Collectors.toMap(
                RuleBook.RuleMatch::rule, use -> use, (first, next) -> first, LinkedHashMap::new))
        .values()
        .forEach(this::read);
  }

  private void read(RuleBook.RuleMatch use) {
    for (Rule.Command line : use.recipe()) {
      if (run.make.spells(Recipes.unwrapped(line), Effect.PLACES::isNamedIn)) {
        run.recipes
            .commandsOf(Recipes.unwrapped(line), use.target().text(), use)
            .forEach(command -> read(command, line.site(), line.condition(), true));
      }
    }
  }

  private void read(Invocation command, Site site, Condition condition, boolean isRecipe) {
    List<String> operands =
        new ArrayList<>(command.operands().stream().map(Unknowns::asGlob).toList());
    if (command.effect() != Effect.PLACES || operands.isEmpty()) {
      return;
    }
    String own = run.isFolder() ? run.folder.path() : TreePaths.folderOf(site.span().path());
    // Which of the two a module's make runs in depends on the kernel's release.
    List<String> folders = List.of("", own);
    for (String step : command.folders()) {
      folders = pathsOf(Unknowns.asGlob(step), folders);
    }
    int last = command.arguments().contains("-t") ? 0 : operands.size() - 1;
    List<String> targets = pathsOf(operands.size() > 1 ? operands.remove(last) : ".", folders);
    for (String original : operands) {
      // Most recipes that copy only install the build's products.
      boolean mayHoldUnits =
          !isOtherFile(original)
              && targets.stream().noneMatch(this::isOtherFile)
              && !(isRecipe
                  && (original.endsWith(".o")
                      || Stream.concat(Stream.of(original), targets.stream())
                          .map(MakePaths::pathOf)
                          .anyMatch(
                              path ->
                                  new PathPattern(path).fixedFolder().isEmpty()
                                      && Globs.isPattern(path))
                      || targets.stream().anyMatch(TreePaths::leavesTree)));
      if (mayHoldUnits) {
        place(
            original,
            targets,
            new ArrayList<>(folders),
            own,
            path ->
                new Doubt(
                    run.folder.read(),
                    condition,
                    new Problem(
                        site.span().location(),
                        "this command links or copies " + path + ", which may then be built"),
                    PathPattern.of(path),
                    false));
      }
    }
  }

  /** A name that starts with unknown text may be absolute. */
  private static List<String> pathsOf(String name, List<String> folders) {
    return folders.stream()
        .map(folder -> name.startsWith("*") ? name : TreePaths.join(folder, name))
        .map(MakePaths::pathOf)
        .distinct()
        .toList();
  }

  private void place(
      String original,
      List<String> targets,
      List<String> starts,
      String own,
      Function<String, Doubt> doubtAbout) {
    for (String target : targets) {
      String made =
          run.workspace.tree.isFolder(target)
              ? TreePaths.join(target, TreePaths.nameOf(TreePaths.normalize(original)))
              : target;
      run.found
          .placed()
          .add(new PathPattern(made).isAnything() ? PathPattern.below(own) : new PathPattern(made));
      // A symbolic link is read from its own folder.
      starts.add(TreePaths.folderOf(made));
    }
    for (String path : pathsOf(original, starts)) {
      boolean isAnything = new PathPattern(path).isAnything();
      // A link to a folder above, such as the top, is there for include paths.
      if (!TreePaths.isWithin(own, path) && !(isAnything && own.isEmpty() && !run.isFolder())) {
        Doubt doubt = doubtAbout.apply(path);
        PathPattern files = isAnything ? PathPattern.below(own) : doubt.files();
        Stream.of(files, files.sources(true))
            .map(one -> new Doubt(doubt.from(), doubt.condition(), doubt.problem(), one, false))
            .forEach(run.found.doubts()::add);
      }
    }
  }

  /** Whether a name is that of a header, an image or the like, which holds no unit. */
  private boolean isOtherFile(String name) {
    String suffix = name.substring(TreePaths.withoutSuffix(name).length());
    return suffix.length() > 1
        && Character.isLetter(suffix.charAt(1))
        && !Globs.isPattern(suffix)
        && !List.of(".c", ".S", ".o").contains(suffix)
        && !run.workspace.tree.isFolder(MakePaths.pathOf(name));
  }
}
