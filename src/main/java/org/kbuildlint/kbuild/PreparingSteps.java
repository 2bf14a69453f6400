package org.kbuildlint.kbuild;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.dialect.ShellWords;
import org.kbuildlint.kbuild.project.StartVariables;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * What is run in a folder before Kbuild is: its wrapper, its {@code dkms.conf}, a configure step,
 * and the scripts that these start. A file that one of them may write is not missing.
 */
final class PreparingSteps {
  private static final List<String> CONFIGURE_STEPS =
      List.of("configure", "configure.ac", "autogen.sh", "bootstrap.sh", "CMakeLists.txt");
  private static final Pattern SOURCE_NAME = Pattern.compile("(?<![\\w.-])[\\w.-]+\\.[cS]\\b");
  private static final Pattern READS_ONLY =
      Pattern.compile(
          "rm|make|" + StartVariables.MAKE + "|grep|c?tags|indent|clang-format|cppcheck");
  private static final Pattern COPIES = Pattern.compile("cp|ln|mv|install|rsync");
  private static final Pattern UNPACKS =
      Pattern.compile(
          "(tar -?\\w*x|tar .*--extract|unzip|patch|rsync|git (clone|submodule|apply)|cp( -\\w++)* -\\w*[rRa]).*");
  private static final Pattern SHELL_SYNTAX = Pattern.compile("then|else|do|\\{|sudo|\\w++=.*");

  private final SourceTree tree;
  private final String folder;

  /** Globs for the last names of what may be written. */
  private final Set<String> written = new HashSet<>();

  private final Set<String> scripts = new HashSet<>();

  PreparingSteps(SourceTree tree, String folder, Optional<Wrapper> wrapper) {
    this.tree = tree;
    this.folder = folder;
    DkmsConf dkms = DkmsConf.of(tree, folder);
    dkms.commands().forEach(this::read);
    dkms.patches().forEach(this::readNames);
    CONFIGURE_STEPS.forEach(name -> readNames(TreePaths.join(folder, name)));
    wrapper.ifPresent(
        found -> {
          found.targets.forEach(target -> note(target, true));
          found.commands.forEach(this::read);
        });
  }

  /** Takes the path of an object, or that of a folder with a slash at its end. */
  boolean mayProvide(String lacking) {
    String name = TreePaths.nameOf(lacking.replaceFirst("/$", ""));
    Stream<String> absentFolders =
        TreePaths.upFrom(TreePaths.folderOf(lacking))
            .filter(above -> !tree.isFolder(above))
            .map(TreePaths::nameOf);
    return Stream.concat(
            absentFolders,
            Stream.of(".o", ".o_shipped", ".c", ".S")
                .map(suffix -> name.replaceFirst("\\.o$", suffix)))
        .anyMatch(file -> written.stream().anyMatch(glob -> Globs.matches(glob, file)));
  }

  private void read(List<String> command) {
    List<String> words = command.stream().dropWhile(SHELL_SYNTAX.asMatchPredicate()).toList();
    if (words.isEmpty() || READS_ONLY.matcher(words.get(0)).matches()) {
      return;
    }
    if (UNPACKS.matcher(String.join(" ", words)).matches()) {
      written.add("*");
    }
    boolean copies = COPIES.matcher(words.get(0)).matches();
    String before = "";
    for (String word : words) {
      if (copies || word.contains(".")) {
        note(word, copies || before.matches(">+|-o|tee"));
      }
      before = word;
    }
    words.stream().limit(2).forEach(this::follow);
  }

  private void follow(String name) {
    String script = MakePaths.pathOf(TreePaths.join(MakePaths.absolute(folder), name));
    if (tree.isFile(script) && scripts.add(script)) {
      readNames(script);
      String text = tree.textOrEmpty(script);
      if (script.endsWith(".sh") || text.matches("(?s)#![^\n]*sh\\b.*")) {
        ShellWords.commandsIn(text).forEach(this::read);
      }
    }
  }

  /** A pattern counts only where a command writes to it, and if it is one for sources. */
  private void note(String word, boolean isWritten) {
    String name =
        TreePaths.nameOf(Unknowns.asGlob(word).replaceFirst("/$", ""))
            .replaceAll("%|\\$\\{[^}]*+}|\\$\\([^)]*+\\)|\\$\\w++|\\{[^}]*+}", "*");
    if (!Globs.isPattern(name) || isWritten && name.matches(".*\\.([cS*]|\\[\\w++])")) {
      written.add(name);
    }
  }

  private void readNames(String path) {
    SOURCE_NAME
        .matcher(tree.textOrEmpty(path))
        .results()
        .forEach(name -> written.add(name.group()));
  }
}
