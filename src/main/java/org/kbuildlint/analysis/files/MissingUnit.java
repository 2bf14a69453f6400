package org.kbuildlint.analysis.files;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.model.SymbolCatalog;
import org.kbuildlint.logic.Atom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.logic.Restriction.Fate;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Probe;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * An object or folder that some configuration builds, and that nothing provides.
 *
 * @param name as the Makefile lists it
 * @param path in the tree; a folder's ends with a slash
 * @param lookalike a file or folder whose name differs in letter case alone
 */
public record MissingUnit(
    Location location,
    String name,
    String path,
    Optional<String> lookalike,
    Feasibility.Example example) {
  private static final int FEW_DEFAULTS = 4;
  private static final Pattern GAP = Pattern.compile("[_-](?=\\.o$|[_/-])");

  public static List<MissingUnit> find(
      SourceTree tree, Project project, BuildGraph graph, Feasibility feasibility, Doubts doubts) {
    // A name that is spelt from a string without a value belongs to a board that is only half
    // chosen.
    Restriction stringsAreSet =
        new Restriction(
            atom ->
                atom instanceof SymbolAtom.Enabled symbol
                        && project.catalog().shapeOf(symbol.symbol()).type().isText()
                    ? Fate.TRUE
                    : atom instanceof SymbolAtom.HasValue value && value.value().isEmpty()
                        ? Fate.FALSE
                        : Fate.KEPT);
    Map<List<Object>, MissingUnit> found = new LinkedHashMap<>();
    List<Statement> writing = Lazy.list(() -> commandsThatWrite(graph));
    for (BuildGraph.Absence absence : graph.absences()) {
      Word word = absence.word();
      Condition listed =
          feasibility.both(
              absence.from().reach(), word.condition().andNot(whenTyped(word, project)));
      if (word.trail() == null
          || feasibility.isImpossible(feasibility.asWritten(listed))
          || stringsAreSet.apply(word.condition()).isFalse()
          || TreePaths.nameOf(absence.lacking()).startsWith(".dtb")
          || lacksAPiece(absence, tree)
          || UnsetName.behind(absence, tree, graph).isPresent()
          || hangsOnCommand(absence, graph)
          || isNamedByCommand(absence, writing)) {
        continue;
      }
      String folder = absence.folder().path() + "/";
      String name =
          word.text().startsWith(folder) && word.text().endsWith("/")
              ? word.text().substring(folder.length())
              : word.text().startsWith("./") ? word.text().substring(2) : word.text();
      Location location = word.written().locate(name);
      List<Object> key = List.of(location, name.replaceFirst("\\.o[sS]$", ".o"));
      if (!found.containsKey(key)
          && !doubts.coversFolderOf(location.path())
          && !doubts.coversFolderOf(absence.lacking())) {
        feasibility
            .example(
                absence
                    .folder()
                    .whenAborted()
                    .map(Condition::not)
                    .reduce(listed, feasibility::both),
                absence.from(),
                word)
            .ifPresent(
                example ->
                    found.put(
                        key,
                        new MissingUnit(
                            location,
                            name,
                            absence.lacking(),
                            lookalike(tree, absence.lacking()),
                            example)));
      }
    }
    return List.copyOf(found.values());
  }

  /** When a user has typed a part of the name. That is no fault of the tree. */
  private static Condition whenTyped(Word word, Project project) {
    Condition typed = Condition.FALSE;
    for (Atom atom : word.condition().atoms()) {
      if (atom instanceof SymbolAtom.HasValue has
          && !has.value().isEmpty()
          && (has.value().contains(" ")
              || has.value().contains("/") && project.whereDefault(has).isFalse()
              || word.text().contains(has.value())
                  && project.catalog().shapeOf(has.symbol()).values().contains(has.value()))) {
        // Of the many defaults of a string with a prompt, each is meant for one board alone.
        SymbolCatalog.Shape shape = project.catalog().shapeOf(has.symbol());
        Condition meant =
            shape.isOpen() && shape.values().size() > FEW_DEFAULTS
                ? Condition.FALSE
                : project
                    .whereDefault(has)
                    .and(shape.isOpen() ? project.whenDefaultApplies(has) : Condition.TRUE);
        typed = typed.or(project.conditions().of(has).andNot(meant));
      }
    }
    return typed;
  }

  private static Optional<String> lookalike(SourceTree tree, String lacking) {
    String stem = TreePaths.replaceEnd(lacking, ".o", ".");
    return filesInFoldersLike(tree, "", stem)
        .filter(
            path -> path.regionMatches(true, 0, stem, 0, stem.length()) && !path.startsWith(stem))
        .filter(
            path ->
                stem.endsWith("/")
                    || path.length() == stem.length() + 1
                        && "cCsS".indexOf(path.charAt(stem.length())) >= 0)
        .map(path -> stem.endsWith("/") ? path.substring(0, stem.length()) : path)
        .findFirst()
        .or(() -> Stream.of(stem + "C").filter(tree::isFile).findFirst());
  }

  /** The files within the folder of a path, however its names are cased, sorted. */
  private static Stream<String> filesInFoldersLike(SourceTree tree, String folder, String path) {
    int slash = path.indexOf('/');
    if (slash < 0) {
      return tree.filesWithin(folder).stream();
    }
    String first = path.substring(0, slash);
    return tree.entries(folder).keySet().stream()
        .filter(first::equalsIgnoreCase)
        .flatMap(
            name ->
                filesInFoldersLike(tree, TreePaths.join(folder, name), path.substring(slash + 1)));
  }

  /**
   * A name such as {@code start_.o}, where its line gives {@code start_32.o} in other
   * configurations or the folder has {@code start_32.c}, comes from a variable that no board has
   * set yet.
   */
  private static boolean lacksAPiece(BuildGraph.Absence absence, SourceTree tree) {
    Word word = absence.word();
    Matcher gap = GAP.matcher(word.text());
    if (!gap.find() || word.written().origin().find(word.text()).isPresent()) {
      return false;
    }
    String start = word.text().substring(0, gap.end());
    String pattern =
        TreePaths.join(
            absence.folder().path(),
            start + "*" + TreePaths.replaceEnd(word.text().substring(gap.end()), ".o", ".[cS]"));
    return !Globs.expand(tree, pattern).isEmpty()
        || absence.from().out().stream()
            .map(Node.Step::word)
            .anyMatch(
                other ->
                    other.trail() != null
                        && other.written().site().span() == word.written().site().span()
                        && other.text().startsWith(start)
                        && other.text().length() > word.text().length());
  }

  /** A command that we cannot follow may be there to look whether the file is. */
  private static boolean hangsOnCommand(BuildGraph.Absence absence, BuildGraph graph) {
    return absence.word().written().gates().stream()
        .filter(gate -> gate.condition().atoms().stream().anyMatch(Probe.class::isInstance))
        .flatMap(gate -> Stream.ofNullable(graph.scripts().get(gate.span().path())))
        .flatMap(ParsedMakefile::statements)
        .flatMap(statement -> KbuildText.shellCallsIn(statement, KbuildText.TOOLS))
        .anyMatch(
            line ->
                !line.contains(KbuildText.TOOLCHAIN)
                    && (line.contains("/")
                        || Invocation.in(line).stream()
                            .anyMatch(
                                command -> List.of("ls", "find").contains(command.program()))));
  }

  /** A {@code $(shell)} at or above the folder that names what is lacking may put it in place. */
  private static boolean isNamedByCommand(BuildGraph.Absence absence, List<Statement> commands) {
    String name = TreePaths.nameOf(TreePaths.normalize(absence.lacking()));
    List<String> spellings =
        Stream.of(".o", ".c", ".S")
            .map(suffix -> TreePaths.replaceEnd(name, ".o", suffix))
            .toList();
    return commands.stream()
        .map(Statement::span)
        .filter(
            line -> TreePaths.isWithin(absence.folder().path(), TreePaths.folderOf(line.path())))
        .anyMatch(line -> spellings.stream().anyMatch(spelling -> line.find(spelling).isPresent()));
  }

  private static List<Statement> commandsThatWrite(BuildGraph graph) {
    return graph.scripts().values().stream()
        .filter(makefile -> makefile.source().contains("shell") || makefile.source().contains("!="))
        .flatMap(ParsedMakefile::statements)
        .filter(
            statement ->
                KbuildText.shellCallsIn(statement, KbuildText.TOOLS)
                    .flatMap(line -> Invocation.in(line).stream())
                    .anyMatch(
                        command -> command.writesUnnamedFiles() || !command.written().isEmpty()))
        .toList();
  }
}
