package org.kbuildlint.kbuild.dialect;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.Environment.Given;
import org.kbuildlint.make.Environment.Origin;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Probe;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.source.BuildFiles;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * Makefiles that a configure step writes from a template, such as {@code Kbuild.in}. The template
 * is read in their place, with a variable for each {@code @NAME@}.
 */
public final class BuildTemplates implements BuildFiles {
  private static final List<String> SUFFIXES =
      List.of(".in", ".cmake", ".tmpl", ".tpl", ".template");

  private static final Pattern PLACEHOLDER = Pattern.compile("@([A-Za-z_]\\w*+)@");
  private static final Pattern CONDITIONALS = Pattern.compile("(?:@\\w+_(?:TRUE|FALSE)@)++");
  private static final Pattern CONDITIONAL = Pattern.compile("@(\\w+)_(TRUE|FALSE)@");

  private final SourceTree tree;

  BuildTemplates(SourceTree tree) {
    this.tree = tree;
  }

  /** Whether a template stands ready for the source of an object. */
  public static boolean givesSource(SourceTree tree, String object) {
    String stem = TreePaths.replaceEnd(object, ".o", "");
    return Stream.concat(SUFFIXES.stream(), Stream.of(".m4", ".j2"))
        .flatMap(suffix -> Stream.of(".c" + suffix, ".S" + suffix, suffix + ".c"))
        .anyMatch(ending -> tree.isFile(stem + ending));
  }

  /** The file that is made of a template; any other path comes back as it is. */
  String productOf(String path) {
    return SUFFIXES.stream()
        .filter(path::endsWith)
        .map(suffix -> path.substring(0, path.length() - suffix.length()))
        .filter(product -> storedAs(product).equals(path))
        .findFirst()
        .orElse(path);
  }

  /** What one run of the configure step has left behind shows only the choices of that run. */
  @Override
  public String storedAs(String path) {
    if (FileKind.of(path) != FileKind.MAKEFILE) {
      return path;
    }
    return SUFFIXES.stream()
        .map(path::concat)
        .filter(tree::isFile)
        .filter(
            template ->
                !tree.isFile(path) || PLACEHOLDER.matcher(tree.textOrEmpty(template)).find())
        .findFirst()
        .orElse(path);
  }

  @Override
  public String text(String path) throws IOException {
    return BuildFiles.bounded(tree, path);
  }

  @Override
  public String makeText(String path) throws IOException {
    if (productOf(path).equals(path)) {
      return text(path);
    }
    String folder = TreePaths.folderOf(path);
    StringBuilder text = new StringBuilder();
    boolean continues = false;
    for (String line : text(path).split("\r?\n")) {
      text.append(
              PLACEHOLDER
                  .matcher(continues ? unmarked(line) : withMarksInName(line))
                  .replaceAll(match -> Matcher.quoteReplacement(filled(match.group(1), folder))))
          .append('\n');
      continues = line.endsWith("\\");
    }
    return text.toString();
  }

  private static String unmarked(String line) {
    Matcher marks = CONDITIONALS.matcher(line);
    return marks.lookingAt() ? line.substring(marks.end()) : line;
  }

  /**
   * Automake's conditionals comment a line out. An assignment keeps them, so that it sets another
   * variable where they do; any other line is always read.
   */
  private static String withMarksInName(String line) {
    String rest = unmarked(line);
    return !rest.equals(line)
            && !rest.startsWith("\t")
            && ParsedMakefile.parse("", rest).assignments().findAny().isPresent()
        ? line.substring(0, line.length() - rest.length()) + rest.stripLeading()
        : rest;
  }

  private String filled(String name, String folder) {
    if (name.matches("(abs_)?(src|build)dir|CMAKE_CURRENT_(SOURCE|BINARY|LIST)_DIR")) {
      return MakePaths.absolute(folder);
    }
    if (name.matches("(abs_)?top_(src|build)dir")) {
      return MakePaths.absolute(
          TreePaths.upFrom(folder)
              .filter(above -> tree.isFile(TreePaths.join(above, "configure.ac")))
              .findFirst()
              .orElse(""));
    }
    return "$(@" + name + "@)";
  }

  /** The variables that stand for the placeholders. */
  public static Environment placeholders() {
    return name -> {
      if (!PLACEHOLDER.matcher(name).matches()) {
        return null;
      }
      // A placeholder has the same name in every run, and so means the same in each.
      Unknowns own = new Unknowns(new Conditions(), name);
      Matcher mark = CONDITIONAL.matcher(name);
      if (mark.matches()) {
        Condition isTrue = own.conditions().of(new Probe("@" + mark.group(1) + "@"));
        Condition isOff = mark.group(2).equals("TRUE") ? isTrue.not() : isTrue;
        return new Given(Value.of("#").when(isOff), Condition.TRUE, Origin.FILE, own);
      }
      return new Given(
          Value.of(own.create("a configure step fills in " + name)),
          Condition.TRUE,
          Origin.FILE,
          own);
    };
  }
}
