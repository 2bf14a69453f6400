package org.kbuildlint.analysis.includes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.preprocessor.FilesByBasename;
import org.kbuildlint.preprocessor.Include;
import org.kbuildlint.preprocessor.IncludeGraph.Edge;
import org.kbuildlint.preprocessor.MacroQuery;
import org.kbuildlint.preprocessor.Macros.Expansion;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * The headers and device trees whose names macros spell. One directive, such as a tracepoint's,
 * serves hundreds of files. So the file that defines its macro counts as the includer.
 */
final class ComputedHeaders {
  /** A name that could not be worked out, and the files that it may be. */
  private record Gap(Edge edge, PathPattern files) {}

  /** What the kernel's {@code define_trace.h} includes. A module's tree lacks that file. */
  private static final Include TRACEPOINTS =
      new Include(Include.Form.COMPUTED, "__stringify(TRACE_INCLUDE_FILE.h)", 0);

  private final SourceTree tree;
  private final ComputedIncludes macros;
  private final FilesByBasename namesakes;
  private final Map<String, List<Include>> spelt = new HashMap<>();
  private final List<Gap> gaps = new ArrayList<>();

  /** The files that have such directives, and so may define the macros that those call. */
  private final Set<String> helpers;

  ComputedHeaders(
      SourceTree tree,
      ComputedIncludes macros,
      FilesByBasename namesakes,
      SortedMap<String, List<Include>> includes) {
    this.tree = tree;
    this.macros = macros;
    this.namesakes = namesakes;
    List<Edge> edges =
        includes.entrySet().stream()
            .flatMap(
                file ->
                    file.getValue().stream()
                        .filter(include -> include.form() == Include.Form.COMPUTED)
                        .map(include -> new Edge(file.getKey(), include)))
            .toList();
    helpers =
        edges.stream().map(Edge::includer).collect(Collectors.toCollection(LinkedHashSet::new));
    List<Include> operands =
        Stream.concat(edges.stream().map(Edge::directive), Stream.of(TRACEPOINTS))
            .map(include -> new Include(include.form(), include.operand(), 0))
            .distinct()
            .toList();
    List<String> files = List.copyOf(includes.keySet());
    Set<String> names =
        operands.stream().flatMap(ComputedHeaders::macrosOf).collect(Collectors.toSet());
    List<Set<String>> defined =
        DeepStack.map(files, file -> Outline.of(tree, file).changedAmong(names));
    for (int i = 0; i < files.size(); i++) {
      Set<String> own = defined.get(i);
      String file = files.get(i);
      if (!own.isEmpty()) {
        follow(
            file,
            operands.stream().filter(one -> macrosOf(one).anyMatch(own::contains)).toList(),
            !helpers.contains(file));
      }
    }
    Set<String> anywhere = defined.stream().flatMap(Set::stream).collect(Collectors.toSet());
    for (Edge edge : edges) {
      boolean isLeftToOthers =
          macrosOf(edge.directive()).allMatch(anywhere::contains) || isOptional(edge);
      follow(edge.includer(), List.of(edge.directive()), !isLeftToOthers);
    }
  }

  /** The names in an operand that may give the file's name: all but those that are called. */
  private static Stream<String> macrosOf(Include include) {
    String operand = include.operand().replace('.', ' ').replace('/', ' ').replace('-', ' ');
    return PathWord.in(operand).stream()
        .filter(word -> !operand.startsWith("(", word.offset() + word.text().length()))
        .map(PathWord::text)
        .filter(name -> name.chars().anyMatch(Character::isUpperCase));
  }

  /** Under a test of its own macro, a directive is for a file that a user or a Makefile names. */
  private boolean isOptional(Edge edge) {
    return Outline.of(tree, edge.includer()).wayTo(edge.directive().line()).stream()
        .flatMap(turn -> turn.test().probes())
        .map(MacroQuery::name)
        .anyMatch(edge.directive().operand()::equals);
  }

  /** Macros are tried with each definition, and one name that leads to a file accounts for them. */
  private void follow(String file, List<Include> directives, boolean mustBeFound) {
    Set<String> read = new LinkedHashSet<>(helpers);
    read.add(file);
    List<Include> found = new ArrayList<>();
    List<Gap> open = new ArrayList<>();
    for (Include directive : directives) {
      for (Expansion text : macros.expand(directive.operand(), read)) {
        Optional<Include> glob = Include.naming(text.glob(), directive.line());
        List<Include> names =
            Stream.concat(Include.naming(text.literal(), directive.line()).stream(), glob.stream())
                .map(include -> withKnownFolders(include, file))
                .filter(include -> leadsToFile(include, file))
                .limit(1)
                .toList();
        found.addAll(names);
        if (names.isEmpty() && !text.literal().equals("\"\"")) {
          open.add(new Gap(new Edge(file, directive), filesLike(glob, file)));
        }
      }
    }
    spelt
        .computeIfAbsent(file, absent -> new ArrayList<>())
        .addAll(found.stream().distinct().toList());
    gaps.addAll(found.isEmpty() && mustBeFound ? open : List.of());
  }

  /**
   * The directive stands in another file, so a name is searched for unless it is beside this one.
   */
  private Include withKnownFolders(Include include, String file) {
    String name = include.operand();
    String known = name.substring(name.lastIndexOf("*/") < 0 ? 0 : name.lastIndexOf("*/") + 2);
    return new Include(
        namesakes.beside(TreePaths.folderOf(file), known).isPresent()
            ? Include.Form.QUOTED
            : Include.Form.SEARCHED,
        known,
        include.line());
  }

  private boolean leadsToFile(Include include, String file) {
    return !namesakes.meanings(TreePaths.folderOf(file), include.operand()).isEmpty();
  }

  /** A name of which nothing is known is sought in the file's own folder, and below it. */
  private static PathPattern filesLike(Optional<Include> glob, String file) {
    String name = glob.map(include -> FilesByBasename.endingOf(include.operand())).orElse("*");
    return new PathPattern(name).isAnything()
        ? PathPattern.below(TreePaths.folderOf(file))
        : PathPattern.of("*" + name);
  }

  /** The plain directives that the macros of a file amount to. */
  List<Include> speltBy(String file) {
    return spelt.getOrDefault(file, List.of());
  }

  /** The directives whose names could not be worked out, and may be that of a file. */
  Stream<Edge> gapsFor(String file) {
    return gaps.stream()
        .filter(gap -> FileKind.isDeviceTree(gap.edge.includer()) || !FileKind.isDeviceTree(file))
        .filter(gap -> gap.files.matches(file))
        .map(Gap::edge);
  }
}
