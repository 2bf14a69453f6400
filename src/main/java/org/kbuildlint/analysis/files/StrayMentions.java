package org.kbuildlint.analysis.files;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.dialect.ListName;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * The second test of an orphan, which does not rest on the evaluation: does a file that can start a
 * compiler name it, in a place that the evaluation has not accounted for?
 */
public final class StrayMentions {
  private static final Set<String> GOALS = Set.of("all", "default", "clean", "install");
  private static final Set<String> MODELLED_LISTS =
      Set.of("obj", "lib", "extra", "always", "targets", "clean-files");

  private final SourceTree tree;
  private final BuildGraph graph;
  private final Outside outside;
  private final NameIndex names;
  private final Map<String, Boolean> scripts = new HashMap<>();

  public StrayMentions(SourceTree tree, BuildGraph graph, Outside outside, NameIndex names) {
    this.tree = tree;
    this.graph = graph;
    this.outside = outside;
    this.names = names;
  }

  /** For each suspect that has one, the first line that may build it. */
  public Map<String, Problem> find(List<String> suspects) {
    Map<String, Problem> found = new HashMap<>();
    for (String suspect : suspects) {
      names
          .of(suspect)
          .filter(mention -> mayMean(mention, suspect))
          .flatMap(mention -> problemAt(mention).stream())
          .findFirst()
          .ifPresent(problem -> found.put(suspect, problem));
    }
    if (!suspects.isEmpty()) {
      LooseMentions loose = new LooseMentions(tree, graph, suspects, found);
      graph.scripts().values().forEach(loose::searchMakefile);
      tree.files().stream()
          .filter(path -> !FileKind.isCode(path) && isScript(path))
          .forEach(loose::searchScript);
    }
    return found;
  }

  private Optional<Problem> problemAt(NameIndex.Mention mention) {
    Location place = mention.place().get();
    String start = TreePaths.nameOf(mention.name()) + " is named here, and ";
    if (names.isRead(mention)) {
      return names
          .statementOf(mention)
          .flatMap(
              statement ->
                  whatMayBuild(statement, mention)
                      .map(reason -> new Problem(statement.span().location(), start + reason)));
    }
    return (isScript(mention.file()) || FileKind.of(mention.file()) == FileKind.KCONFIG)
            && !names.isInScriptsComment(mention)
        ? Optional.of(
            new Problem(
                Location.ofLine(place.path(), place.line()),
                start + "we do not evaluate this file"))
        : Optional.empty();
  }

  /** Recipes are not run, and Kbuild's scripts are not evaluated. All other lines are. */
  private Optional<String> whatMayBuild(Statement statement, NameIndex.Mention mention) {
    // A recipe may stand on the line of its rule.
    Stream<MakeText> recipes =
        Stream.ofNullable(graph.scripts().get(mention.file()))
            .flatMap(ParsedMakefile::statements)
            .filter(other -> other.span() == statement.span())
            .flatMap(other -> KbuildText.recipeIn(other).stream());
    if (recipes.anyMatch(
        line ->
            line.text().contains(mention.name())
                && !LooseMentions.isHarmless(line.outline(KbuildText.TOOLS)))) {
      return Optional.of("this recipe may build it");
    }
    // Kbuild's targets have a path. One without is for a make that has its built-in rules.
    if (statement instanceof Statement.RuleHead rule
        && rule.targets().isLiteral()
        && rule.targets().words().size() == 1
        && StringUtils.containsNone(rule.targets().text(), "./%")
        && rule.prerequisites().text().contains(mention.name())) {
      return Optional.of("make may build it for this rule");
    }
    return Optional.of("the tree's own scripts read this list")
        .filter(reason -> statement instanceof Statement.Assign assign && isReadByKbuild(assign));
  }

  private boolean isReadByKbuild(Statement.Assign assign) {
    Optional<String> stem =
        ListName.of(assign).filter(list -> !list.endsIn("objs")).map(ListName::stem);
    String name = stem.orElse(assign.name().text());
    return !MODELLED_LISTS.contains(name)
        && Stream.of("progs", "flags", "FLAGS").noneMatch(name::contains)
        && Stream.of("scripts/Makefile.*", "Rules.m*")
            .flatMap(pattern -> Globs.expand(tree, pattern).stream())
            .anyMatch(
                script ->
                    !graph.scripts().containsKey(script)
                        && ParsedMakefile.at(tree, script)
                            .reads(stem.isPresent() ? name + "-y" : name));
  }

  /** Whether a file may start a compiler in ways that we do not evaluate. */
  private boolean isScript(String path) {
    FileKind kind = FileKind.of(path);
    return kind.runsCommands()
        && scripts.computeIfAbsent(
            path,
            absent ->
                !graph.scripts().containsKey(path)
                    && outside.firmReasonFor(TreePaths.folderOf(path)).isEmpty()
                    && (kind != FileKind.MAKEFILE || isForeignMakefile(path)));
  }

  /**
   * A Makefile with none of Kbuild's lists is another build system's, be it a fragment with no rule
   * of its own. So are Android's, and a module's second Makefile, for another kind of build.
   */
  private boolean isForeignMakefile(String path) {
    String name = TreePaths.nameOf(path);
    KbuildText text = KbuildText.at(tree, path);
    return name.startsWith("Android")
        || !name.startsWith("Kbuild")
            && (text.hasTarget(GOALS)
                ? !text.hasLists() || !name.equals("Makefile") && text.buildsModule()
                : text.lists()
                    .noneMatch(
                        list -> list.holdsUnits() || !list.isComputed() || list.endsInSymbol()));
  }

  /**
   * A name that starts with a slash follows a variable, which may stand for any folder above it.
   */
  private static boolean mayMean(NameIndex.Mention mention, String source) {
    String stem = mention.stem();
    String wanted = TreePaths.withoutSuffix(source);
    return wanted.equals(TreePaths.join(mention.folder(), "./" + stem))
        || stem.indexOf('/', 1) > 0
            && ("/" + wanted).endsWith(TreePaths.normalize("/" + stem))
            && (stem.startsWith("/") && TreePaths.isWithin(source, mention.folder())
                || wanted.equals(TreePaths.normalize("./" + stem)));
  }
}
