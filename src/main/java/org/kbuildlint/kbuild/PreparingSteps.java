package org.kbuildlint.kbuild;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.make.shell.Effect;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * What is run in a folder before Kbuild is: its wrapper, its {@code dkms.conf}, a configure step,
 * and the scripts that these start. A file that one of them may write is not missing.
 */
final class PreparingSteps {
  private static final List<String> CONFIGURE_STEPS =
      List.of("configure", "configure.ac", "autogen.sh", "bootstrap.sh", "CMakeLists.txt");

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
    String name = TreePaths.nameOf(TreePaths.normalize(lacking));
    Stream<String> absentFolders =
        TreePaths.upFrom(TreePaths.folderOf(lacking))
            .filter(above -> !tree.isFolder(above))
            .map(TreePaths::nameOf);
    return Stream.concat(
            absentFolders,
            Stream.of(".o", ".o_shipped", ".c", ".S")
                .map(suffix -> TreePaths.replaceEnd(name, ".o", suffix)))
        .anyMatch(file -> written.stream().anyMatch(glob -> Globs.matches(glob, file)));
  }

  private void read(Invocation command) {
    if (command.isHarmless() || command.effect() == Effect.MAKES) {
      return;
    }
    if (command.writesUnnamedFiles()) {
      written.add("*");
    }
    command.written().forEach(name -> note(name, true));
    command.arguments().stream()
        .filter(word -> word.contains("."))
        .forEach(word -> note(word, false));
    Stream.concat(Stream.of(command.program()), command.arguments().stream().limit(1))
        .forEach(this::follow);
  }

  private void follow(String name) {
    String script = MakePaths.pathOf(TreePaths.join(MakePaths.absolute(folder), name));
    if (tree.isFile(script) && scripts.add(script)) {
      readNames(script);
      String text = tree.textOrEmpty(script);
      if (script.endsWith(".sh")
          || text.startsWith("#!")
              && Word.split(StringUtils.substringBefore(text, '\n')).stream()
                  .anyMatch(word -> word.endsWith("sh"))) {
        Invocation.in(text).forEach(this::read);
      }
    }
  }

  /** A pattern counts only where a command writes to it, and if it is one for sources. */
  private void note(String word, boolean isWritten) {
    String name = TreePaths.nameOf(TreePaths.normalize(Unknowns.asGlob(word))).replace('%', '*');
    // The shell makes several names of what stands in braces.
    name =
        name.contains("{")
            ? StringUtils.substringBefore(name, '{')
                + "*"
                + StringUtils.substringAfterLast(name, '}')
            : name;
    String suffix = name.substring(TreePaths.withoutSuffix(name).length());
    if (!Globs.isPattern(name)
        || isWritten && (Globs.matches(suffix, ".c") || Globs.matches(suffix, ".S"))) {
      written.add(name);
    }
  }

  private void readNames(String path) {
    PathWord.withSuffix(tree.textOrEmpty(path), "cS")
        .forEach(name -> written.add(TreePaths.nameOf(name.text())));
  }
}
