package org.kbuildlint.analysis.files;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.files.NameIndex.Mention;
import org.kbuildlint.kbuild.dialect.ListName;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.source.ArchPaths;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Finds what is left of the ways in which an orphan was meant to be built. */
public final class Orphans {

  /**
   * A line that names the file in vain.
   *
   * @param flaw what follows "is listed here, but"
   */
  private record Trace(Location place, String name, String verb, String flaw, String cause) {
    String at(String where) {
      return name + " is " + verb + " " + where + (flaw.isEmpty() ? "" : ", but " + flaw);
    }
  }

  // A folder may hold thousands of orphans.

  private final Map<String, Boolean> unusedFolders = new HashMap<>();
  private final Map<String, String> causes = new HashMap<>();

  private final SourceTree tree;

  private final BuildGraph graph;
  private final Function<String, SortedSet<String>> includers;
  private final NameIndex names;
  private final List<MisspeltList> misspeltLists;

  public Orphans(
      SourceTree tree,
      BuildGraph graph,
      NameIndex names,
      List<MisspeltList> misspeltLists,
      Function<String, SortedSet<String>> includers) {
    this.misspeltLists = misspeltLists;
    this.tree = tree;
    this.graph = graph;
    this.names = names;
    this.includers = includers;
  }

  public Orphan explain(String source) {
    return explain(source, new HashSet<>());
  }

  private Orphan explain(String source, Set<String> seen) {
    seen.add(source);
    List<Trace> traces = tracesOf(source);
    List<Note> notes = new ArrayList<>();
    traces.forEach(trace -> notes.add(new Note(trace.place, trace.at("here"))));
    SortedSet<String> users = includers.apply(source);
    for (String includer : users) {
      notes.add(
          new Note(
              Location.ofFile(includer),
              users.size() == 1
                  ? "only " + includer + " includes it, which is not built either"
                  : includer + " includes it, but is not built either"));
    }
    if (!traces.isEmpty()) {
      Trace first = traces.get(0);
      return new Orphan(first.at("in " + first.place), first.cause, notes);
    }
    String cause =
        users.stream()
            .filter(
                includer ->
                    FileKind.CLASSED.contains(FileKind.of(includer)) && !seen.contains(includer))
            .findFirst()
            .map(
                includer ->
                    causes.containsKey(includer)
                        ? causes.get(includer)
                        : explain(includer, seen).cause())
            .orElseGet(() -> unlisted(source));
    causes.put(source, cause);
    return new Orphan(notes.isEmpty() ? unused(source) : notes.get(0).message(), cause, notes);
  }

  /** Other projects are built against the tree's {@code include/}. */
  private static String unused(String file) {
    if (file.endsWith(".h")) {
      return "nothing " + (ArchPaths.isSharedHeader(file) ? "in this tree " : "") + "includes it";
    }
    return switch (FileKind.of(file)) {
      case RUST -> "no Makefile lists it, and no mod or include! names it";
      default ->
          file.endsWith(".dtsi")
              ? "no device tree includes it"
              : "no Makefile lists it, and nothing includes it";
    };
  }

  /** Sources in a folder of which nothing is used were left behind together. */
  private String unlisted(String source) {
    if (source.endsWith(".h") || source.endsWith(".dtsi")) {
      return "nothing includes " + source;
    }
    String unused = source;
    for (String folder = TreePaths.folderOf(source);
        !folder.isEmpty()
            && unusedFolders.computeIfAbsent(folder, path -> isUnused(tree, graph, path));
        folder = TreePaths.folderOf(folder)) {
      unused = folder + "/";
    }
    return unused.equals(source)
        ? "no Makefile lists " + source
        : "no Makefile that is read lists anything in " + unused;
  }

  static boolean isUnused(SourceTree tree, BuildGraph graph, String folder) {
    return tree.filesWithin(folder).stream()
        .allMatch(file -> graph.nodesOf(file).isEmpty() && !graph.scripts().containsKey(file));
  }

  private List<Trace> tracesOf(String source) {
    for (BuildGraph.IneffectiveEntry vain : graph.ineffectiveEntries()) {
      if (vain.source().equals(source)) {
        Location place = vain.word().location();
        return List.of(
            new Trace(
                place, vain.word().text(), "listed", vain.flaw(), place + ": " + vain.flaw()));
      }
    }

    String wanted = TreePaths.withoutSuffix(source);
    for (MisspeltList list : misspeltLists) {
      Optional<String> word = list.wordFor(source);
      if (word.isPresent()) {
        Location place = list.assign().span().find(word.get()).orElse(list.location());
        return List.of(new Trace(place, word.get(), "listed", list.fault(), list.cause()));
      }
    }
    List<Mention> all =
        names
            .of(source)
            .filter(
                mention ->
                    names.isRead(mention) || FileKind.of(mention.file()) == FileKind.MAKEFILE)
            .toList();
    List<Mention> above =
        Stream.concat(all.stream(), names.asProgram(source))
            .filter(
                mention ->
                    TreePaths.isWithin(source, mention.folder())
                        && TreePaths.join(mention.folder(), mention.stem()).equals(wanted))
            .sorted(
                Comparator.comparingInt((Mention mention) -> -mention.folder().length())
                    .thenComparing(Mention::file))
            .toList();
    return (above.isEmpty()
            ? all.stream().filter(mention -> mayMeanFromAfar(mention, wanted))
            : above.stream())
        .map(this::trace)
        .distinct()
        .toList();
  }

  /**
   * A file that is never read may be a fragment, whose names start at the folder that would include
   * it. The nearest folder that has such a source is taken for that one.
   */
  private boolean mayMeanFromAfar(Mention mention, String wanted) {
    if (names.isRead(mention)) {
      return TreePaths.join(mention.folder(), mention.stem()).equals(wanted);
    }
    return mention.name().startsWith("/")
            && TreePaths.isWithin(wanted, mention.folder())
            && wanted.endsWith(mention.stem())
        || TreePaths.upFrom(mention.folder())
            .map(start -> TreePaths.join(start, "./" + mention.stem()))
            .filter(stem -> tree.isFile(stem + ".c") || tree.isFile(stem + ".S"))
            .limit(1)
            .anyMatch(wanted::equals);
  }

  private Trace trace(Mention mention) {
    Location place = mention.place().get();
    String makefile = mention.file();
    // A slash at the start is what is left of a variable.
    String name = StringUtils.stripStart(mention.name(), "/");
    Optional<Statement> statement = names.statementOf(mention);
    if (statement.isEmpty()) {
      FileLines lines = new FileLines(tree);
      return new Trace(
          place,
          name,
          "commented out",
          "",
          Location.ofLine(makefile, lines.statementStart(place)) + " is commented out");
    }
    if (!names.isRead(mention)) {
      return new Trace(
          place,
          name,
          "listed",
          "the build never reads this Makefile",
          "the build never reads " + topmostUnread(makefile));
    }
    Location line = statement.get().span().location();
    Optional<MakeText> variable =
        statement.filter(Statement.Assign.class::isInstance).map(assign -> assign.texts().get(0));
    Optional<ListName> list = ListName.at(statement.get().span());
    Optional<String> flaw =
        Optional.of("a later assignment overwrites the list")
            .filter(found -> isOverwritten(makefile, name))
            .or(
                () ->
                    variable
                        .flatMap(Orphans::unbracketedIn)
                        .map(
                            reference ->
                                reference + " lacks its brackets, so the list has another name"));
    if (flaw.isEmpty()
        && list.isEmpty()
        && variable.filter(parts -> parts.text().endsWith("-dtbs")).isPresent()) {
      String blob = TreePaths.replaceEnd(variable.get().text(), "-dtbs", ".dtb");
      return asPart(place, name, blob);
    }
    if (flaw.isEmpty() && list.isEmpty()) {
      String unread = " reaches no list that Kbuild reads";
      return new Trace(
          place,
          name,
          "named",
          unread.strip(),
          variable.map(text -> text.text() + " in " + makefile).orElse(line.toString()) + unread);
    }
    if (flaw.isEmpty() && !list.get().holdsUnits() && name.endsWith(".o")) {
      String composite =
          variable.orElseThrow().text().substring(0, variable.get().lastLiteral('-')) + ".o";
      return asPart(place, name, composite);
    }
    String why =
        flaw.orElseGet(
            () ->
                (list.orElseThrow().holdsUnits() || list.get().stem().equals("dtb"))
                        && list.get().ending().expr().parts().size() == 1
                    ? "is made from something else"
                    : "Kbuild reads no list named " + variable.orElseThrow().text());
    return new Trace(place, name, "listed", why, line + ": " + why);
  }

  private static Trace asPart(Location place, String name, String composite) {
    return new Trace(
        place,
        name,
        "listed",
        "as a part of " + composite + ", which nothing lists",
        "nothing lists " + composite + " of " + place.path());
  }

  /** Make reads {@code $CONFIG_X} as the variable {@code C}, and then the rest as text. */
  private static Optional<String> unbracketedIn(MakeText name) {
    List<Expr> parts = name.expr().parts();
    return IntStream.range(1, parts.size())
        .boxed()
        .flatMap(
            i ->
                parts
                    .get(i - 1)
                    .variable()
                    .filter(letter -> letter.length() == 1)
                    .flatMap(
                        letter ->
                            parts.get(i) instanceof Expr.Literal rest
                                ? Optional.of("$" + letter + rest.text())
                                : Optional.empty())
                    .filter(name.text()::contains)
                    .stream())
        .findFirst();
  }

  private boolean isOverwritten(String makefile, String object) {
    return graph.folders().stream()
        .flatMap(folder -> folder.overwrites().stream())
        .anyMatch(
            overwrite ->
                overwrite.dropped().text().equals(object)
                    && overwrite.site().span().path().equals(makefile));
  }

  /** Hooking up the first Makefile of an unread chain brings in those that it names. */
  private String topmostUnread(String makefile) {
    String topmost = makefile;
    String below = TreePaths.folderOf(makefile);
    for (String folder = below; !folder.isEmpty(); ) {
      folder = TreePaths.folderOf(folder);
      for (String name : List.of("Makefile", "Kbuild")) {
        String path = TreePaths.join(folder, name);
        if (graph.scripts().containsKey(path)) {
          return topmost;
        }
        if (!folder.isEmpty()
            && below.length() > folder.length()
            && tree.textOrEmpty(path).contains(below.substring(folder.length() + 1) + "/")) {
          topmost = path;
          below = folder;
        }
      }
    }
    return topmost;
  }
}
