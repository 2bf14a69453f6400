package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.dialect.ShellWords;
import org.kbuildlint.kbuild.graph.BuildGraph.Doubt;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.TreePaths;

/**
 * What a {@code $(shell)} links or copies while the Makefiles are read. The originals may be built
 * under their new name, and nothing is missing at that name.
 */
final class Placements {
  private static final Pattern SUBSTITUTION =
      Pattern.compile("`[^`]*+`|\\$(\\([^()]*+\\)|\\{[^}]*+}|\\w++)");
  private static final Pattern KEYWORD = Pattern.compile("then|else|do|\\{");

  /** A header, an image or the like holds no unit. */
  private static final Pattern OTHER_FILE = Pattern.compile(".*\\.(?![cSo]$)[a-zA-Z]\\w*+");

  private final Run run;

  /** Globs for what the commands may make. */
  private final Set<String> placed = new HashSet<>();

  Placements(Run run) {
    this.run = run;
  }

  void read() {
    for (Make.ShellCall call : run.make.placingCommands()) {
      String text = SUBSTITUTION.matcher(Unknowns.asGlob(call.text())).replaceAll("*");
      String own =
          run.isFolder() ? run.folder.path() : TreePaths.folderOf(call.site().span().path());
      // Which of the two a module's make runs in depends on the kernel's release.
      Set<String> folders = new LinkedHashSet<>(List.of("", own));
      for (List<String> command : ShellWords.commandsIn(text)) {
        List<String> words = wordsOf(command);
        if (words.size() == 2 && words.get(0).equals("cd")) {
          folders = new LinkedHashSet<>(pathsOf(words.get(1), folders));
        } else if (words.size() > 1 && Make.PLACES_FILES.matcher(words.get(0) + " ").find()) {
          List<String> operands = new ArrayList<>(words.subList(1, words.size()));
          String target = operands.size() > 1 ? operands.remove(operands.size() - 1) : ".";
          for (String original : operands) {
            place(call, original, pathsOf(target, folders), folders, own);
          }
        }
      }
    }
  }

  /** The program and its operands, without options and redirections. */
  private static List<String> wordsOf(List<String> command) {
    List<String> words =
        command.stream()
            .dropWhile(KEYWORD.asMatchPredicate())
            .filter(word -> !word.startsWith("-"))
            .takeWhile(word -> !word.startsWith(">"))
            .toList();
    return words.size() > 1 && words.get(words.size() - 1).matches("[12]")
        ? words.subList(0, words.size() - 1)
        : words;
  }

  /** A name that starts with unknown text may be absolute. */
  private static List<String> pathsOf(String name, Set<String> folders) {
    return folders.stream()
        .map(folder -> name.startsWith("*") ? name : TreePaths.join(folder, name))
        .map(MakePaths::pathOf)
        .distinct()
        .toList();
  }

  private void place(
      Make.ShellCall call, String original, List<String> targets, Set<String> folders, String own) {
    if (isOtherFile(original) || targets.stream().anyMatch(this::isOtherFile)) {
      return;
    }
    Set<String> starts = new LinkedHashSet<>(folders);
    for (String target : targets) {
      String made =
          run.workspace.tree.isFolder(target)
              ? TreePaths.join(target, TreePaths.nameOf(TreePaths.normalize(original)))
              : target;
      placed.add(isAnything(made) ? TreePaths.join(own, "*") : made);
      // A symbolic link is read from its own folder.
      starts.add(TreePaths.folderOf(made));
    }
    Location line = call.site().span().location();
    for (String path : pathsOf(original, starts)) {
      // A link to a folder above, such as the top, is there for include paths.
      boolean isAbove = TreePaths.isWithin(own, path);
      if (!isAbove && !(isAnything(path) && own.isEmpty() && !run.isFolder())) {
        String files = isAnything(path) ? TreePaths.join(own, "*") : path.replace("*/", "*");
        Problem problem =
            new Problem(line, "this command links or copies " + path + ", which may then be built");
        Stream.of(files, files + "/*")
            .map(glob -> new Doubt(run.folder.read(), call.condition(), problem, glob, false))
            .forEach(run.found.doubts()::add);
      }
    }
  }

  private static boolean isAnything(String glob) {
    return glob.matches("\\*[*/]*+(\\.[cSo])?");
  }

  private boolean isOtherFile(String name) {
    return OTHER_FILE.matcher(name).matches()
        && !run.workspace.tree.isFolder(MakePaths.pathOf(name));
  }

  /** Takes the path of an object or of a folder. */
  boolean mayProvide(String path) {
    return !placed.isEmpty()
        && Stream.concat(
                TreePaths.upFrom(path).filter(above -> !run.workspace.tree.isFolder(above)),
                Stream.of(".c", ".S").map(suffix -> path.replaceFirst("\\.o$", suffix)))
            .anyMatch(name -> placed.stream().anyMatch(glob -> Globs.matches(glob, name)));
  }
}
