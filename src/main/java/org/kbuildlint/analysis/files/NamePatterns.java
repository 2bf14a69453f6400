package org.kbuildlint.analysis.files;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.kbuildlint.analysis.includes.CompilerOption;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.PathWord;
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

  /** The patterns that take all the shared headers of a whole tree. */
  private static final List<String> SWEEPING =
      List.of("include/*.h", "include/*/*.h", "include/linux/*.h", "arch/*.h");

  private final List<Pattern> patterns = new ArrayList<>();

  /** Those in an option for the compiler, such as {@code -include}. */
  private final List<Pattern> inOptions = new ArrayList<>();

  private final Set<String> withStems = new HashSet<>();
  private final boolean isClosed;

  NamePatterns(Dialect dialect, BuildGraph graph) {
    isClosed = dialect.isClosed();
    SourceTree tree = dialect.tree();
    graph.scripts().values().stream()
        .filter(makefile -> !dialect.isKbuildScript(makefile.path()))
        .forEach(this::addMakefile);
    tree.files().stream()
        .filter(path -> FileKind.of(path).isScript())
        .forEach(path -> addScript(path, tree.textOrEmpty(path).lines().toList()));
  }

  /** Device trees that a list finds by a wildcard are the evaluation's to follow. */
  private void addMakefile(ParsedMakefile makefile) {
    String folder = TreePaths.folderOf(makefile.path());
    for (Statement statement : makefile.statements().toList()) {
      Location place = statement.span().location();
      boolean isRecipe = KbuildText.recipeIn(statement).isPresent();
      if (statement.texts().stream()
          .anyMatch(text -> Stream.of(" .h,", "%.h", "=.h").anyMatch(text.text()::contains))) {
        addStems(makefile, place);
      }
      blobsOfAnyName(statement)
          .map(
              blobs ->
                  new PathPattern(
                      TreePaths.join(folder, "*" + TreePaths.withoutSuffix(blobs) + ".dts")))
          .forEach(files -> patterns.add(new Pattern(files, true, place)));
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
                    .filter(word -> isOption || !isSweeping(word, folder))
                    .map(word -> new Pattern(PathPattern.of(word, folder), isOption, place))
                    .forEach(isOption ? inOptions::add : patterns::add);
              });
    }
  }

  /** A function that adds the suffix may give it to any word of the Makefile. */
  private void addStems(ParsedMakefile makefile, Location place) {
    String folder = TreePaths.folderOf(makefile.path());
    if (withStems.add(makefile.path()) && (!folder.isEmpty() || !isClosed)) {
      PathWord.in(makefile.source()).stream()
          .map(PathWord::text)
          .distinct()
          .flatMap(stem -> Stream.of(stem, "*/" + stem))
          .map(stem -> new PathPattern(TreePaths.join(folder, stem + ".h")))
          .forEach(files -> patterns.add(new Pattern(files, true, place)));
    }
  }

  /**
   * The blobs that a pattern rule for an image takes by its stem. A vendor's boards may be in no
   * list, and be built with {@code make board.img}.
   */
  private static Stream<String> blobsOfAnyName(Statement statement) {
    Optional<MakeText> words =
        statement instanceof Statement.RuleHead rule
            ? Optional.of(rule.prerequisites())
                .filter(any -> !rule.targets().text().contains(".dt"))
            : Optional.of(statement)
                .filter(Statement.RecipeLine.class::isInstance)
                .flatMap(KbuildText::recipeIn);
    return words.stream()
        .filter(text -> text.text().contains(".dtb"))
        .flatMap(text -> text.words().stream())
        .filter(word -> word.text().endsWith("%.dtb") || word.text().endsWith("$*.dtb"))
        .map(word -> PathPattern.of(word.outline(Map.of()).replace('%', '*'), "").glob());
  }

  /** A pattern without a folder is what formatters and indexers are given. */
  private void addScript(String path, List<String> lines) {
    for (int i = 0; i < lines.size(); i++) {
      Location place = Location.ofLine(path, i + 1);
      String line = lines.get(i);
      (line.indexOf('*') < 0 ? Stream.<String>empty() : readingsOf(LooseMentions.codeOf(line)))
          .flatMap(NamePatterns::patternsIn)
          .distinct()
          .filter(word -> TreePaths.folderOf(word).chars().anyMatch(Character::isLetterOrDigit))
          .flatMap(
              word ->
                  Stream.of(TreePaths.folderOf(path), "")
                      .filter(from -> !isSweeping(word, from))
                      .map(from -> PathPattern.of(word, from)))
          .forEach(files -> patterns.add(new Pattern(files, false, place)));
    }
  }

  /**
   * A line as it is written, since it may be in any language, and its words as a shell has them.
   */
  private static Stream<String> readingsOf(String line) {
    return Stream.concat(
        Stream.of(line),
        Invocation.in(line).stream().flatMap(one -> one.words().stream()).map(Word::text));
  }

  /** The words keep their unknown pieces, which tells a variable from a written star. */
  private static Stream<String> patternsIn(String text) {
    return PathPattern.wordsIn(text)
        .filter(word -> word.endsWith(".h") || FileKind.isDeviceTree(word))
        .filter(word -> TreePaths.nameOf(Unknowns.asGlob(word)).contains("*"));
  }

  /**
   * A line that takes all the shared headers, as a checker does, says nothing of one of them. A
   * variable for the name, or for a folder below {@code include/}, does not take them all.
   */
  private boolean isSweeping(String word, String folder) {
    return isClosed
        && SWEEPING.contains(PathPattern.of(word, folder).glob())
        && !Unknowns.isIn(TreePaths.nameOf(TreePaths.folderOf(word)) + TreePaths.nameOf(word));
  }

  /** The options that may give the compiler a header, under a name that is not known. */
  Stream<Location> optionsNaming(String file) {
    return inOptions.stream().filter(one -> one.files.matches(file)).map(Pattern::place);
  }

  Optional<Problem> doubtAbout(String file) {
    return Stream.concat(inOptions.stream(), patterns.stream())
        .filter(one -> one.isSearched ? one.files.matches(file) : one.files.matchesNameByName(file))
        .map(one -> new Problem(one.place, "this line names " + one.files + ", and may use it"))
        .findFirst();
  }
}
