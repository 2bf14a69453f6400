package org.kbuildlint.analysis.includes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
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
  private static final String TRACEPOINTS = "__stringify(TRACE_INCLUDE_FILE.h)";

  private final SourceTree tree;
  private final ComputedIncludes macros;
  private final FilesByBasename namesakes;
  private final Map<String, List<Include>> spelt = new HashMap<>();
  private final List<Gap> gaps = new ArrayList<>();

  /** The files with such directives, and those that they include. They define what is called. */
  private final Set<String> helpers = new LinkedHashSet<>();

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
    edges.forEach(edge -> helpers.add(edge.includer()));
    List.copyOf(helpers).forEach(helper -> helpers.addAll(macros.includedBy(helper)));
    Map<String, Map<String, Boolean>> namesByOperand = new TreeMap<>();
    Stream.concat(edges.stream().map(edge -> edge.directive().operand()), Stream.of(TRACEPOINTS))
        .forEach(operand -> namesByOperand.computeIfAbsent(operand, this::macrosBehind));
    Set<String> names =
        namesByOperand.values().stream()
            .flatMap(read -> read.keySet().stream())
            .collect(Collectors.toSet());
    List<String> files = List.copyOf(includes.keySet());
    List<Set<String>> defined =
        DeepStack.map(files, file -> Outline.of(tree, file).changedAmong(names));
    Set<String> served = new HashSet<>();
    for (int i = 0; i < files.size(); i++) {
      for (var operand : namesByOperand.entrySet()) {
        if (!Collections.disjoint(defined.get(i), operand.getValue().keySet())) {
          boolean isNeeded =
              defined.get(i).stream()
                  .anyMatch(name -> operand.getValue().getOrDefault(name, false));
          Edge edge =
              new Edge(files.get(i), new Include(Include.Form.COMPUTED, operand.getKey(), 0));
          if (follow(edge, isNeeded && !helpers.contains(files.get(i))) && isNeeded) {
            served.add(operand.getKey());
          }
        }
      }
    }
    edges.forEach(
        edge -> follow(edge, !served.contains(edge.directive().operand()) && !isOptional(edge)));
  }

  /**
   * The macros that an operand reads. Each tells whether it is left to other files, and has no
   * default.
   */
  private Map<String, Boolean> macrosBehind(String operand) {
    return Stream.of(Set.<String>of(), helpers)
        .flatMap(files -> macros.macrosReadBy(operand, files).entrySet().stream())
        .filter(name -> name.getKey().chars().anyMatch(Character::isUpperCase))
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, Boolean::logicalOr));
  }

  /** Under a test of its own macro, a directive is for a file that a user or a Makefile names. */
  private boolean isOptional(Edge edge) {
    return Outline.of(tree, edge.includer()).wayTo(edge.directive().line()).stream()
        .flatMap(turn -> turn.test().probes())
        .map(MacroQuery::name)
        .anyMatch(edge.directive().operand()::equals);
  }

  /**
   * Macros are tried with each definition, and one name that leads to a file accounts for them,
   * unless another holds a number or a text that is open. Returns whether there is one.
   */
  private boolean follow(Edge edge, boolean mustBeFound) {
    String file = edge.includer();
    int line = edge.directive().line();
    Set<String> read = new LinkedHashSet<>(helpers);
    read.add(file);
    Set<Include> found = new LinkedHashSet<>();
    List<Gap> open = new ArrayList<>();
    for (Expansion text : macros.expand(edge.directive().operand(), read)) {
      Optional<Include> glob = Include.naming(text.glob(), line);
      Optional<Include> meant =
          Stream.concat(Include.naming(text.literal(), line).stream(), glob.stream())
              .map(include -> withKnownFolders(include, file))
              .filter(include -> leadsToFile(include, file))
              .findFirst();
      meant.ifPresent(found::add);
      if (meant.isEmpty() && !text.literal().equals("\"\"")) {
        (text.literal().contains("*") && line > 0 ? gaps : open)
            .add(new Gap(edge, filesLike(glob, file)));
      }
    }
    spelt.computeIfAbsent(file, absent -> new ArrayList<>()).addAll(found);
    gaps.addAll(found.isEmpty() && mustBeFound ? open : List.of());
    return !found.isEmpty();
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
    return new PathPattern(name).isAnything() || name.contains("(")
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
