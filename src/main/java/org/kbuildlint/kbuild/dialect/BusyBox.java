package org.kbuildlint.kbuild.dialect;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.source.BuildFiles;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * BusyBox: each folder's {@code Kbuild} and {@code Config.in} are generated from a {@code .src}
 * file, whose {@code INSERT} line stands for the marked comments of the folder's C files.
 */
final class BusyBox extends Dialect implements BuildFiles {

  BusyBox(SourceTree tree) {
    super(tree, Start.TOP_RULES);
  }

  static boolean matches(SourceTree tree) {
    return tree.isFile("Config.in")
        && tree.isFile(MakePaths.BUILD_SCRIPT)
        && (!Globs.expand(tree, "*/Kbuild.src").isEmpty()
            || !Globs.expand(tree, "*/Kbuild").isEmpty());
  }

  @Override
  String kind() {
    return "a BusyBox tree";
  }

  @Override
  List<String> marks() {
    return present("Config.in", MakePaths.BUILD_SCRIPT);
  }

  @Override
  public BuildFiles files() {
    return this;
  }

  @Override
  public String storedAs(String path) {
    String template = path.replaceFirst("(^|/)(Kbuild$|Config(?=\\.in$))(\\.in)?", "$1$2.src");
    return tree.isFile(template) ? template : path;
  }

  @Override
  public String text(String path) throws IOException {
    String folder = TreePaths.folderOf(path);
    if (path.endsWith("Kbuild.src") || path.endsWith("Config.src")) {
      String sources = TreePaths.join(folder, "*.c");
      String inserted =
          path.endsWith("Kbuild.src") ? "-include " + sources : "source \"" + sources + '"';
      return tree.text(path)
          .lines()
          .map(line -> line.equals("INSERT") ? inserted : line)
          .collect(Collectors.joining("\n"));
    }
    return tree.text(path);
  }

  @Override
  public String makeText(String path) throws IOException {
    return marked(path, "//kbuild:");
  }

  @Override
  public String kconfigText(String path) throws IOException {
    return marked(path, "//config:");
  }

  /** Other lines are left empty, so that those that count keep their numbers. */
  private String marked(String path, String mark) throws IOException {
    if (!path.endsWith(".c")) {
      return text(path);
    }
    return Stream.of(tree.text(path).split("\n"))
        .map(line -> line.startsWith(mark) ? line.substring(mark.length()) : "")
        .collect(Collectors.joining("\n"));
  }

  @Override
  public List<String> kconfigRoots(String architecture) {
    return List.of("Config.in");
  }

  @Override
  public boolean hasArchitectures() {
    return false;
  }

  @Override
  public boolean isFolderMakefile(String path) {
    return path.endsWith("/Kbuild.src")
        || super.isFolderMakefile(path) && !tree.isFile(path + ".src");
  }

  @Override
  public boolean isKconfig(String path) {
    return path.endsWith("Config.src") || path.endsWith("Config.in") && storedAs(path).equals(path);
  }

  @Override
  public Stream<String> spellingsOf(String symbol) {
    return Stream.of("", prefix(), "ENABLE_", "IF_", "IF_NOT_", "USE_", "SKIP_")
        .map(start -> start + symbol);
  }

  @Override
  public List<String> marksOfEmbeddedCode() {
    return List.of("//applet:", "//usage:", "//kbuild:");
  }

  @Override
  public boolean isJoinedBeforehand(String pattern) {
    return pattern.endsWith("*.c");
  }
}
