package org.kbuildlint.analysis;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.BuildGraph;
import org.kbuildlint.make.Script;
import org.kbuildlint.make.Span;
import org.kbuildlint.source.Location;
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

  private final BuildGraph graph;
  private final Map<String, Use> uses = new HashMap<>();

  Mentions(SourceTree tree, BuildGraph graph, Inclusions inclusions) {
    this.tree = tree;

    this.graph = graph;
    graph.scripts().values().stream()
        .flatMap(Script::spans)
        .filter(span -> span.text().contains(".c") || span.text().contains(".S"))
        .forEach(span -> note(span, span.code(), inclusions));
  }

  /** A bare name means the file beside the Makefile, unless the preprocessor searches for it. */
  private void note(Span span, String line, Inclusions inclusions) {
    String folder = TreePaths.folderOf(span.path());
    boolean includes = line.matches("(?s).*(-include|-imacros|-D\\w+=|#\\s*include).*");
    for (String name : Inclusions.namesIn(line)) {
      boolean isBeside =
          !includes
              && !name.contains("/")
              && !line.matches("(?s).*[)}]" + Pattern.quote(name) + ".*");
      List<String> meanings =
          isBeside || name.startsWith("/") && tree.isFile(folder + name)
              ? tree.resolve(TreePaths.join(folder, "./" + name)).stream().toList()
              : inclusions.meanings(folder, name);
      meanings.stream()
          .filter(
              path ->
                  name.indexOf('/', 1) > 0
                      || TreePaths.isWithin(path, folder)
                          && (!folder.isEmpty() || !path.contains("/")))
          .filter(
              path -> vainWordsFor(path).noneMatch(vain -> vain.word().trail().origin() == span))
          .forEach(path -> uses.putIfAbsent(path, new Use(span.location(), includes)));
    }
  }

  private Stream<BuildGraph.VainWord> vainWordsFor(String source) {
    return graph.vainWords().stream().filter(vain -> vain.source().equals(source));
  }

  Optional<Use> useOf(String source) {
    return Optional.ofNullable(uses.get(source));
  }
}
