package org.kbuildlint.kbuild.dialect;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.SourceTree;

/** A tree that descends as Kbuild does, but with a script of its own, such as {@code Rules.mk}. */
class OwnScript extends Dialect {
  private final String script;

  OwnScript(SourceTree tree, String script) {
    super(tree, Start.TOP_RULES);
    this.script = script;
  }

  /** The script that the top Makefile starts for a folder, if it reads Kbuild's lists. */
  static Optional<String> in(SourceTree tree) {
    return Stream.of("Makefile", "scripts/Kbuild.include")
        .flatMap(path -> ParsedMakefile.at(tree, path).textsWith("-f"))
        .map(text -> Word.split(text.outline(Map.of())))
        .flatMap(
            words ->
                IntStream.range(0, words.size() - 2)
                    .filter(
                        i ->
                            words.get(i).equals("-f")
                                && StringUtils.substringBefore(words.get(i + 2), '=').equals("obj"))
                    .mapToObj(i -> PathPattern.of(words.get(i + 1), "").glob()))
        .filter(path -> ParsedMakefile.at(tree, path).reads("obj-y"))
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
    ParsedMakefile parsed = ParsedMakefile.at(tree, script);
    int end =
        parsed
            .all(Statement.Include.class)
            .filter(KbuildText::includesFoldersMakefile)
            .findFirst()
            .map(include -> include.span().location().line() - 1)
            .orElse(0);
    return Optional.of(parsed.source().lines().limit(end).collect(Collectors.joining("\n")));
  }

  @Override
  public List<String> builtInLists() {
    return Stream.concat(
            super.builtInLists().stream(),
            ParsedMakefile.at(tree, script)
                .statements()
                .flatMap(Statement::variables)
                .filter(
                    name ->
                        name.startsWith("obj-")
                            && name.endsWith("-y")
                            && StringUtils.countMatches(name, '-') == 2))
        .distinct()
        .toList();
  }

  @Override
  public List<String> patternRules() {
    KbuildText text = KbuildText.at(tree, script);
    return Stream.concat(text.rulesForAnyFolder(), text.staticRulesForObjects()).toList();
  }
}
