package org.kbuildlint.analysis.files;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.Script;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.preprocessor.Inclusions;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Finds where Makefiles name a file in their text, whatever the evaluation made of those lines. */
public final class Mentions {
  /**
   * A line that names a source by its own name, as a recipe or a compiler option does.
   *
   * @param includes whether it gives the source to the preprocessor
   */
  public record Use(Location location, boolean includes) {}

  private static final Pattern STEM = Pattern.compile("\\$[({]([\\w-]++)[)}](?=\\.[cS]\\b)");
  private static final Pattern PLAIN_SETTING =
      Pattern.compile("\\s*+([\\w-]++)\\s*+[:?]?=\\s*+([\\w./-]++)\\s*+");

  private final SourceTree tree;

  private final BuildGraph graph;
  private final Map<String, Use> uses = new HashMap<>();

  public Mentions(SourceTree tree, BuildGraph graph, Inclusions inclusions) {
    this.tree = tree;

    this.graph = graph;
    for (Script script : graph.scripts().values()) {
      script
          .spans()
          .filter(span -> span.text().contains(".c") || span.text().contains(".S"))
          .forEach(span -> note(span, withStemsSpeltOut(span.code(), script), inclusions));
    }
  }

  /** A probe in {@code $(shell)} may name its source by a variable that holds the stem. */
  private static String withStemsSpeltOut(String line, Script script) {
    return STEM.matcher(line)
        .replaceAll(
            reference ->
                script
                    .spans()
                    .map(span -> PLAIN_SETTING.matcher(span.text()))
                    .filter(
                        setting -> setting.matches() && setting.group(1).equals(reference.group(1)))
                    .map(setting -> setting.group(2))
                    .findFirst()
                    .filter(stem -> line.contains("$(shell") || line.contains("$(call"))
                    .orElse(Matcher.quoteReplacement(reference.group())));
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
              path -> vainWordsFor(path).noneMatch(vain -> vain.word().written().origin() == span))
          .forEach(path -> uses.putIfAbsent(path, new Use(span.location(), includes)));
    }
  }

  private Stream<BuildGraph.VainWord> vainWordsFor(String source) {
    return graph.vainWords().stream().filter(vain -> vain.source().equals(source));
  }

  public Optional<Use> useOf(String source) {
    return Optional.ofNullable(uses.get(source));
  }
}
