package org.kbuildlint.analysis.files;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.analysis.includes.CompilerOption;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * The lines that name headers or device trees by a wildcard, or by a name with a variable in it.
 */
final class NamePatterns {
  /**
   * One such name.
   *
   * @param isSearched whether its stars may stand for folders too
   */
  private record Pattern(PathPattern files, boolean isSearched, Location place) {}

  private final List<Pattern> patterns = new ArrayList<>();

  NamePatterns(Dialect dialect, BuildGraph graph) {
    SourceTree tree = dialect.tree();
    graph.scripts().values().stream()
        .filter(makefile -> !dialect.isKbuildScript(makefile.path()))
        .forEach(this::addMakefile);
    tree.files().stream()
        .filter(path -> FileKind.of(path).runsCommands() && FileKind.of(path) != FileKind.MAKEFILE)
        .forEach(path -> addScript(path, tree.textOrEmpty(path).lines().toList()));
  }

  /** Device trees that a list finds by a wildcard are the evaluation's to follow. */
  private void addMakefile(ParsedMakefile makefile) {
    String folder = TreePaths.folderOf(makefile.path());
    for (Statement statement : makefile.statements().toList()) {
      Location place = statement.span().location();
      boolean isRecipe = KbuildText.recipeIn(statement).isPresent();
      statement.texts().stream()
          .filter(text -> text.text().contains(".h") || text.text().contains(".dts"))
          .flatMap(text -> text.outlines(KbuildText.valuesIn(folder)))
          .forEach(
              outline -> {
                boolean isOption =
                    CompilerOption.in(outline).stream()
                        .anyMatch(
                            option ->
                                Unknowns.isIn(option.operand()) && option.operand().contains(".h"));
                patternsIn(outline)
                    .filter(word -> isRecipe || !word.endsWith(".dts") && !word.endsWith(".dtso"))
                    .forEach(
                        word ->
                            patterns.add(
                                new Pattern(PathPattern.of(word, folder), isOption, place)));
              });
    }
  }

  /** A pattern for a whole tree, or for all its shared headers, is for checkers and indexers. */
  private void addScript(String path, List<String> lines) {
    for (int i = 0; i < lines.size(); i++) {
      Location place = Location.ofLine(path, i + 1);
      String line = lines.get(i);
      (line.indexOf('*') < 0 ? Stream.<String>empty() : patternsIn(LooseMentions.codeOf(line)))
          .filter(word -> TreePaths.folderOf(word).chars().anyMatch(Character::isLetterOrDigit))
          .flatMap(
              word ->
                  Stream.of(TreePaths.folderOf(path), "").map(from -> PathPattern.of(word, from)))
          .filter(files -> !List.of("", "arch", "include").contains(files.fixedFolder()))
          .forEach(files -> patterns.add(new Pattern(files, false, place)));
    }
  }

  private static Stream<String> patternsIn(String text) {
    return PathPattern.wordsIn(text)
        .map(Unknowns::asGlob)
        .filter(word -> word.contains("*") && (word.endsWith(".h") || FileKind.isDeviceTree(word)))
        .filter(word -> TreePaths.nameOf(word).contains("*"));
  }

  Optional<Problem> doubtAbout(String file) {
    return patterns.stream()
        .filter(one -> one.isSearched ? one.files.matches(file) : one.files.matchesNameByName(file))
        .map(one -> new Problem(one.place, "this line names " + one.files + ", and may use it"))
        .findFirst();
  }
}
