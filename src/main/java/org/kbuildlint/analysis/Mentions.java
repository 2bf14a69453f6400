package org.kbuildlint.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.kbuild.BuildGraph;
import org.kbuildlint.kbuild.Dialect;
import org.kbuildlint.make.Script;
import org.kbuildlint.make.Span;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Finds where Makefiles name a file in their text, whatever the evaluation made of those lines. */
final class Mentions {
  /**
   * A line that names a source by its own name, as a recipe or a compiler option does.
   *
   * @param includes whether it gives the source to the preprocessor
   */
  record Use(Location location, boolean includes) {}

  private final SourceTree tree;
  private final Dialect dialect;
  private final BuildGraph graph;
  private final Map<String, Use> uses = new HashMap<>();

  Mentions(SourceTree tree, Dialect dialect, BuildGraph graph, Inclusions inclusions) {
    this.tree = tree;
    this.dialect = dialect;
    this.graph = graph;
    graph.scripts().values().stream()
        .flatMap(Script::spans)
        .filter(span -> span.text().contains(".c") || span.text().contains(".S"))
        .forEach(span -> note(span, span.code(), inclusions));
  }

  private void note(Span span, String line, Inclusions inclusions) {
    String folder = TreePaths.folderOf(span.path());
    boolean includes = line.matches("(?s).*(-include|-imacros|-D\\w+=|#\\s*include).*");

    for (String name : Inclusions.namesIn(line)) {
      List<String> meanings =
          name.startsWith("/") && tree.isFile(folder + name)
              ? List.of(TreePaths.normalize(folder + name))
              : inclusions.meanings(folder, name);
      meanings.stream()
          .filter(
              path ->
                  name.indexOf('/', 1) > 0
                      || TreePaths.isWithin(path, folder)
                          && (!folder.isEmpty() || !path.contains("/")))
          .forEach(path -> uses.putIfAbsent(path, new Use(span.location(), includes)));
    }
  }

  Optional<Use> useOf(String source) {
    return Optional.ofNullable(uses.get(source));
  }

  /** The lines above an orphan that name it or its object to no effect, each with the reason. */
  List<Note> vainMentionsOf(String source) {
    List<Note> notes = new ArrayList<>();
    for (String folder = source; !folder.isEmpty(); ) {
      folder = TreePaths.folderOf(folder);
      String relative = source.substring(folder.isEmpty() ? 0 : folder.length() + 1);
      String stem = relative.substring(0, relative.length() - 1);
      Pattern mention =
          Pattern.compile("(?<![\\w./-])(\\./)?" + Pattern.quote(stem) + "[ocS](?![\\w.-])");
      for (String name : tree.entries(folder).keySet()) {
        String path = TreePaths.join(folder, name);
        if (dialect.isFolderMakefile(path)
            || name.startsWith("Makefile.")
            || name.endsWith(".mk")) {
          search(path, stem, mention, notes);
        }
      }
    }
    return notes;
  }

  private void search(String makefile, String stem, Pattern mention, List<Note> notes) {
    String text = tree.textOrEmpty(makefile);
    String[] lines = text.contains(stem) ? text.split("\n") : new String[0];
    int first = 0;
    for (int i = 0; i < lines.length; i++) {
      first = i > 0 && lines[i - 1].endsWith("\\") ? first : i;
      Matcher found = mention.matcher(lines[i]);
      if (found.find()) {
        String before =
            String.join(" ", Arrays.asList(lines).subList(first, i))
                + lines[i].substring(0, found.start());
        notes.add(
            new Note(
                new Location(makefile, i + 1, found.start(), found.end() - found.start()),
                found.group() + reason(makefile, before.strip(), found.group())));
      }
    }
  }

  private String reason(String makefile, String before, String object) {
    if (before.contains("#")) {
      return " is commented out here";
    }
    if (!graph.scripts().containsKey(makefile)) {
      return " is listed here, but nothing enters or includes this Makefile";
    }
    String variable = before.replaceFirst("(?s)\\s*[:+?]?=.*", "");
    if (graph.folders().stream()
        .flatMap(folder -> folder.overwrites().stream())
        .anyMatch(
            overwrite ->
                overwrite.dropped().text().equals(object)
                    && overwrite.site().span().path().equals(makefile))) {
      return " is listed here, but a later assignment overwrites the list";
    }
    Matcher composite = Pattern.compile("(.+?)-(y|m|objs|\\$.*)").matcher(variable);
    if (composite.matches() && composite.group(1).matches("obj|lib")) {
      return " is listed here, but is made from something else";
    }
    return composite.matches()
        ? " is a part of " + composite.group(1) + ".o, which nothing lists"
        : " is named here, but reaches no list that Kbuild reads";
  }
}
