package org.kbuildlint.analysis.files;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/** Finds what is left of the ways in which an orphan was meant to be built. */
public final class Orphans {
  private static final Pattern LIST = Pattern.compile("(.+?)-(y|m|objs|\\$.*)");
  private static final Pattern UNBRACKETED = Pattern.compile("\\$\\w\\w++");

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
  private final Map<String, Map<String, String>> makefiles = new HashMap<>();
  private final Map<String, Boolean> unusedFolders = new HashMap<>();

  private final SourceTree tree;
  private final Dialect dialect;
  private final BuildGraph graph;
  private final Function<String, SortedSet<String>> includers;
  private final DistantListings distant;

  public Orphans(
      SourceTree tree,
      Dialect dialect,
      BuildGraph graph,
      Function<String, SortedSet<String>> includers) {
    this.tree = tree;
    this.dialect = dialect;
    this.graph = graph;
    this.includers = includers;
    distant = new DistantListings(tree, dialect, graph);
  }

  /** Starts, on another thread, the reading that explanations will need. */
  public void readAhead() {
    DeepStack.start("listings", distant::byName);
  }

  public Orphan explain(String source) {
    return explain(source, new HashSet<>());
  }

  private Orphan explain(String source, Set<String> seen) {
    seen.add(source);
    List<Trace> traces = tracesOf(source);
    List<Note> notes = new ArrayList<>();
    traces.forEach(trace -> notes.add(new Note(trace.place, trace.at("here"))));
    for (String includer : includers.apply(source)) {
      notes.add(
          new Note(
              Location.ofFile(includer),
              "only " + includer + " includes it, which is not built either"));
    }
    if (!traces.isEmpty()) {
      Trace first = traces.get(0);
      return new Orphan(first.at("in " + first.place), first.cause, notes);
    }
    String cause =
        includers.apply(source).stream()
            .filter(includer -> Sources.isSource(includer) && !seen.contains(includer))
            .findFirst()
            .map(includer -> explain(includer, seen).cause())
            .orElseGet(() -> unlisted(source));
    return new Orphan(
        notes.isEmpty() ? "no Makefile lists it, and nothing includes it" : notes.get(0).message(),
        cause,
        notes);
  }

  /** Sources in a folder of which nothing is used were left behind together. */
  private String unlisted(String source) {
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
    List<Trace> traces = new ArrayList<>();
    for (BuildGraph.VainWord vain : graph.vainWords()) {
      if (vain.source().equals(source)) {
        Location place = vain.word().location();
        return List.of(
            new Trace(
                place, vain.word().text(), "listed", vain.flaw(), place + ": " + vain.flaw()));
      }
    }
    for (String folder = source; !folder.isEmpty(); ) {
      folder = TreePaths.folderOf(folder);
      String stem =
          source.substring(folder.isEmpty() ? 0 : folder.length() + 1, source.length() - 1);
      makefiles
          .computeIfAbsent(folder, this::makefilesIn)
          .forEach((path, text) -> search(path, text, stem, traces));
    }
    if (traces.isEmpty()) {
      distant
          .of(source)
          .forEach(
              one -> search(one.makefile(), tree.textOrEmpty(one.makefile()), one.stem(), traces));
    }
    return traces;
  }

  private Map<String, String> makefilesIn(String folder) {
    Map<String, String> texts = new TreeMap<>();
    for (String name : tree.entries(folder).keySet()) {
      String path = TreePaths.join(folder, name);
      if (dialect.isFolderMakefile(path) || name.startsWith("Makefile.") || name.endsWith(".mk")) {
        texts.put(path, tree.textOrEmpty(path));
      }
    }
    return texts;
  }

  private void search(String makefile, String text, String stem, List<Trace> traces) {
    if (!text.contains(stem)) {
      return;
    }
    Pattern mention =
        Pattern.compile("(?<![\\w./-])(\\./)?" + Pattern.quote(stem) + "[ocS](?![\\w.-])");
    List<String> lines = List.of(text.split("\n"));
    int first = 0;
    for (int i = 0; i < lines.size(); i++) {
      first = i > 0 && lines.get(i - 1).endsWith("\\") ? first : i;
      Matcher found = mention.matcher(lines.get(i));
      if (found.find()) {
        String before =
            String.join(" ", lines.subList(first, i)) + lines.get(i).substring(0, found.start());
        Location place = new Location(makefile, i + 1, found.start(), found.end() - found.start());
        // A slash at the start is what is left of a variable.
        String name = found.group().replaceFirst("^/", "");
        traces.add(trace(place, name, before.strip(), Location.ofLine(makefile, first + 1)));
      }
    }
  }

  private Trace trace(Location place, String name, String before, Location statement) {
    String makefile = place.path();
    if (before.contains("#")) {
      return new Trace(place, name, "commented out", "", statement + " is commented out");
    }
    if (!graph.scripts().containsKey(makefile)) {
      return new Trace(
          place,
          name,
          "listed",
          "the build never reads this Makefile",
          "the build never reads " + topmostUnread(makefile));
    }
    String variable = before.replaceFirst("(?s)\\s*[:+?]?=.*", "");
    Matcher list = LIST.matcher(variable);
    Matcher unbracketed = UNBRACKETED.matcher(variable);
    String flaw;
    if (isOverwritten(makefile, name)) {
      flaw = "a later assignment overwrites the list";
    } else if (unbracketed.find()) {
      flaw = unbracketed.group() + " lacks its brackets, so the list has another name";
    } else if (!list.matches()) {
      return new Trace(
          place,
          name,
          "named",
          "reaches no list that Kbuild reads",
          variable + " in " + makefile + " reaches no list that Kbuild reads");
    } else if (!list.group(1).matches("obj|lib")) {
      flaw = "as a part of " + list.group(1) + ".o, which nothing lists";
      return new Trace(
          place, name, "listed", flaw, "nothing lists " + list.group(1) + ".o of " + makefile);
    } else {
      flaw =
          list.group(2).matches("y|m|\\$[({].*[)}]")
              ? "is made from something else"
              : "Kbuild reads no list named " + variable;
    }
    return new Trace(place, name, "listed", flaw, statement + ": " + flaw);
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
