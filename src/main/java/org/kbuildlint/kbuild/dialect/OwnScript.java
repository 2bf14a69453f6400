package org.kbuildlint.kbuild.dialect;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.source.SourceTree;

/** A tree that descends as Kbuild does, but with a script of its own, such as {@code Rules.mk}. */
class OwnScript extends Dialect {
  private static final Pattern DESCENT =
      Pattern.compile("-f[ \\t]++(?:\\$[({]\\w++[)}]/)?([\\w./-]++)[ \\t]++obj\\b");
  private static final Pattern FOLDERS_INCLUDE =
      Pattern.compile("(?m)^-?include .*(/(Makefile|Kbuild)(?![\\w.])|kbuild-file)");
  private static final Pattern UNIT_LIST = Pattern.compile("\\$\\((obj-[a-z]++-y)\\)");
  private static final Pattern RULE =
      Pattern.compile(
          "\\$\\(obj\\)/(%[\\w.-]++)[ \\t]*+:[ \\t]*+\\$\\((?:obj|src)\\)/(%[\\w.-]++)");

  private final String script;

  OwnScript(SourceTree tree, String script) {
    super(tree, Start.TOP_RULES);
    this.script = script;
  }

  /** The script that the top Makefile starts for a folder, if it reads Kbuild's lists. */
  static Optional<String> in(SourceTree tree) {
    return Stream.of("Makefile", "scripts/Kbuild.include")
        .flatMap(path -> DESCENT.matcher(tree.textOrEmpty(path)).results())
        .map(match -> match.group(1))
        .filter(path -> tree.textOrEmpty(path).contains("$(obj-y)"))
        .filter(path -> !path.equals(MakePaths.BUILD_SCRIPT))
        .findFirst();
  }

  @Override
  String kind() {
    return "a whole Kbuild tree with a build script of its own";
  }

  @Override
  List<String> marks() {
    return present("Makefile", "Kconfig", script);
  }

  @Override
  public String buildScript() {
    return script;
  }

  @Override
  public List<String> prelude() {
    return List.of(KbuildHelpers.PATH, script);
  }

  /** Only its start is read, which sets the variables that the folder's Makefile counts on. */
  @Override
  public Optional<String> standInFor(String path) {
    if (!path.equals(script)) {
      return super.standInFor(path);
    }
    String text = tree.textOrEmpty(script);
    Matcher folders = FOLDERS_INCLUDE.matcher(text);
    return Optional.of(folders.find() ? text.substring(0, folders.start()) : "");
  }

  @Override
  public List<String> builtInLists() {
    return Stream.concat(
            super.builtInLists().stream(),
            UNIT_LIST.matcher(tree.textOrEmpty(script)).results().map(match -> match.group(1)))
        .distinct()
        .toList();
  }

  @Override
  public List<String> patternRules() {
    return RULE.matcher(tree.textOrEmpty(script))
        .results()
        .map(match -> match.group(1) + " " + match.group(2))
        .toList();
  }
}
