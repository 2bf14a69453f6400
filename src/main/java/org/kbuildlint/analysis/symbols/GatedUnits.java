package org.kbuildlint.analysis.symbols;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.dialect.ListName;
import org.kbuildlint.kbuild.graph.BuildGraph.Folder;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.TreePaths;

/** For each symbol, the lines that list something behind a test of it. */
public final class GatedUnits {
  private final Analysis analysis;
  private final Map<String, List<Node.Step>> bySymbol = new HashMap<>();
  private final Map<String, List<Folder>> byMakefile = new HashMap<>();

  public GatedUnits(Analysis analysis) {
    this.analysis = analysis;
    for (Folder folder : analysis.graph().folders()) {
      folder
          .makefiles()
          .forEach(
              path -> byMakefile.computeIfAbsent(path, absent -> new ArrayList<>(1)).add(folder));
    }
    analysis.graph().nodes().stream()
        .flatMap(node -> node.out().stream())
        .filter(step -> step.word().trail() != null)
        .forEach(
            step ->
                SymbolAtom.symbolsOf(step.word().condition())
                    .forEach(
                        symbol ->
                            bySymbol
                                .computeIfAbsent(symbol, absent -> new ArrayList<>(1))
                                .add(step)));
  }

  /** Nothing unless some line lists a unit or a folder only while the symbol is on. */
  public Optional<Listing> behind(String symbol) {
    List<Node.Step> steps = bySymbol.getOrDefault(symbol, List.of());
    Condition off = analysis.project().conditions().of(new SymbolAtom.Enabled(symbol)).not();
    String variable = analysis.project().dialect().prefix() + symbol;
    return steps.stream()
        .filter(
            step ->
                step.lists()
                    && !analysis.feasibility().asWritten(step.word().condition()).meets(off))
        .filter(step -> !isFeatureOfOthers(step, symbol))
        .flatMap(step -> step.word().written().gates().stream())
        .filter(gate -> gate.variables().contains(variable))
        .map(gate -> gate.span().find(variable).orElse(gate.span().location()))
        .min(Comparator.naturalOrder())
        .map(place -> new Listing(symbol, place, steps));
  }

  /**
   * An option from another folder that adds a part to a composite does not promise the composite.
   */
  private boolean isFeatureOfOthers(Node.Step step, String symbol) {
    Span line = step.word().written().site().span();
    return ListName.at(line)
            .filter(list -> list.holdsUnits() || list.stem().equals("dtb"))
            .isEmpty()
        && analysis
            .project()
            .definitionsOf(symbol)
            .noneMatch(place -> TreePaths.isWithin(place.path(), TreePaths.folderOf(line.path())));
  }

  /** All the steps of the build that hang on one symbol. */
  public final class Listing {
    private final String symbol;
    private final Location place;
    private final List<Node.Step> steps;
    private final List<Folder> folders;

    private Listing(String symbol, Location place, List<Node.Step> steps) {
      this.symbol = symbol;
      this.place = place;
      this.steps = steps;
      folders =
          steps.stream()
              .map(step -> step.word().written().site().span().path())
              .distinct()
              .sorted(Comparator.comparing(path -> !path.equals(place.path())))
              .flatMap(path -> byMakefile.getOrDefault(path, List.of()).stream())
              .distinct()
              .toList();
    }

    public String symbol() {
      return symbol;
    }

    /** The first test of the symbol. */
    public Location place() {
      return place;
    }

    /** When make reads one of the Makefiles that have those steps. */
    public Condition whenRead() {
      return folders.isEmpty()
          ? Condition.TRUE
          : analysis.feasibility().any(folders.stream().map(Folder::whenRead));
    }

    /** When a source that they lead to is compiled, be it by way of other lines. */
    public Condition whenBuilt() {
      return analysis
          .feasibility()
          .any(
              Node.reachedFrom(steps.stream().map(Node.Step::to).toList()).stream()
                  .flatMap(node -> Stream.ofNullable(node.source()))
                  .flatMap(
                      source ->
                          Stream.concat(Stream.of(source), analysis.includersOf(source).stream()))
                  .flatMap(source -> analysis.graph().nodesOf(source).stream())
                  .map(Node::reach));
    }

    /** Whether a file lies in one of the folders of those Makefiles. */
    public boolean holds(String path) {
      return folders.stream().anyMatch(folder -> TreePaths.isWithin(path, folder.path()));
    }

    /** The first folder on the way to them that can be closed while a condition holds. */
    public Folder topmostClosedFolder(Condition condition) {
      Feasibility feasibility = analysis.feasibility();
      return folders
          .get(0)
          .withCallers()
          .filter(
              folder ->
                  feasibility.of(condition.andNot(feasibility.generously(folder.whenRead())))
                      == Possibility.YES)
          .reduce(folders.get(0), (below, above) -> above);
    }
  }
}
