package org.kbuildlint.analysis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.BuildGraph;
import org.kbuildlint.kbuild.Node;
import org.kbuildlint.kbuild.Role;
import org.kbuildlint.kbuild.Variant;
import org.kbuildlint.kconfig.DotConfig;
import org.kbuildlint.kconfig.Possibility;
import org.kbuildlint.kconfig.SymbolAtom;
import org.kbuildlint.logic.Atom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/** Lists what can be compiled, and on which architectures. */
public final class Units {
  private final Analysis analysis;
  private final Feasibility feasibility;
  private final BuildGraph graph;

  public Units(Analysis analysis) {
    this.analysis = analysis;
    this.feasibility = analysis.feasibility();
    this.graph = analysis.graph();
  }

  private Stream<Node> compiled(String path) {
    return graph.nodesOf(path).stream().filter(node -> node.role() != Role.PREREQUISITE);
  }

  private List<String> sources() {
    return graph.sources().stream().filter(Sources::isSource).sorted().toList();
  }

  /** When a file is compiled, on symbols and variants alone. */
  Condition conditionOf(String path) {
    return compiled(path)
        .map(node -> feasibility.generously(node.reach()))
        .reduce(Condition.FALSE, Condition::or);
  }

  /** For each condition, the variants that can meet it: the first such of each architecture. */
  private List<List<Variant>> solve(List<Condition> conditions, List<Variant> variants) {
    analysis.progress().begin("Deciding each architecture");
    boolean sharesModel =
        variants.stream().map(Variant::model).distinct().count() < variants.size();
    Map<String, List<Variant>> tasks =
        variants.stream()
            .collect(
                Collectors.groupingBy(
                    variant -> sharesModel ? "" : variant.architecture(),
                    TreeMap::new,
                    Collectors.toList()));
    Map<Variant, BitSet> answers = new HashMap<>();
    DeepStack.map(List.copyOf(tasks.values()), task -> solveInTurn(conditions, task))
        .forEach(answers::putAll);
    List<BitSet> ordered = variants.stream().map(answers::get).toList();
    return IntStream.range(0, conditions.size())
        .mapToObj(
            i ->
                IntStream.range(0, variants.size())
                    .filter(v -> ordered.get(v).get(i))
                    .mapToObj(variants::get)
                    .toList())
        .toList();
  }

  private Map<Variant, BitSet> solveInTurn(List<Condition> conditions, List<Variant> variants) {
    Map<Variant, BitSet> answers = new HashMap<>();
    Map<String, BitSet> settled = new HashMap<>();
    for (Variant variant : variants) {
      BitSet known = settled.computeIfAbsent(variant.architecture(), absent -> new BitSet());
      BitSet met = new BitSet();
      Predicate<Condition> isPossible = feasibility.roughTestFor(variant);
      for (int i = known.nextClearBit(0); i < conditions.size(); i = known.nextClearBit(i + 1)) {
        met.set(i, isPossible.test(variant.restrict(conditions.get(i))));
      }
      known.or(met);
      answers.put(variant, met);
    }
    return answers;
  }

  /** Each source that some configuration of these variants compiles. */
  public List<Unit> possible(List<Variant> variants, boolean withConditions) {
    List<String> sources = sources();
    List<Condition> conditions = sources.stream().map(this::conditionOf).toList();
    List<List<Variant>> builders = solve(conditions, variants);
    Map<Condition, String> notations = new HashMap<>();
    List<Unit> units = new ArrayList<>();
    for (int i = 0; i < sources.size(); i++) {
      List<Variant> able = builders.get(i);
      boolean isRough = !variants.get(0).premise().isTrue();
      if (!able.isEmpty() && !(isRough && feasibility.isImpossible(conditions.get(i)))) {
        List<Node> nodes = compiled(sources.get(i)).toList();
        Role role =
            nodes.stream()
                .filter(
                    node ->
                        nodes.size() == 1
                            || able.stream()
                                .anyMatch(
                                    variant ->
                                        feasibility.in(variant, node.reach()) != Possibility.NO))
                .findFirst()
                .orElse(nodes.get(0))
                .role();
        String condition = withConditions ? describe(conditions.get(i), able, notations) : "";
        units.add(
            new Unit(
                sources.get(i),
                Classifier.classOf(role),
                condition,
                Variant.architecturesOf(able)));
      }
    }
    return units;
  }

  private String describe(
      Condition condition, List<Variant> variants, Map<Condition, String> notations) {
    Map<String, List<Variant>> byText = new TreeMap<>();
    for (Variant variant : variants) {
      String text =
          notations.computeIfAbsent(
              variant.restrict(condition),
              narrowed -> Notation.of(narrowed, analysis.project().conditions()));
      byText.computeIfAbsent(text, absent -> new ArrayList<>()).add(variant);
    }
    return byText.entrySet().stream()
        .map(
            group ->
                (byText.size() == 1
                        ? ""
                        : String.join(", ", Variant.architecturesOf(group.getValue())) + ": ")
                    + group.getKey())
        .collect(Collectors.joining("; "));
  }

  /** The sources that a plain {@code make} compiles under a configuration, taken as it stands. */
  public List<Unit> under(List<Variant> variants, DotConfig config) {
    Predicate<Atom> truth = atom -> config.holds((SymbolAtom) atom);
    Variant variant =
        variants.stream()
            .filter(candidate -> candidate.premise().holds(truth))
            .findFirst()
            .orElse(variants.get(0));
    Map<Condition, String> notations = new HashMap<>();
    return sources().stream()
        .flatMap(
            path ->
                compiled(path)
                    .filter(
                        node -> variant.restrict(feasibility.byDefault(node.reach())).holds(truth))
                    .limit(1)
                    .map(
                        node ->
                            new Unit(
                                path,
                                Classifier.classOf(node.role()),
                                describe(conditionOf(path), List.of(variant), notations),
                                Variant.architecturesOf(List.of(variant)))))
        .toList();
  }

  /** For every file, the architectures that can build it; an included one has its includers'. */
  public SortedMap<String, List<String>> architectures() {
    List<String> built =
        analysis.verdicts().entrySet().stream()
            .filter(file -> file.getValue().fileClass().isBuilt())
            .map(Map.Entry::getKey)
            .toList();
    List<Condition> conditions =
        built.stream().map(path -> whenUsed(path, new HashSet<>())).toList();
    List<List<Variant>> builders =
        analysis.architectures().isEmpty() ? List.of() : solve(conditions, feasibility.variants());
    SortedMap<String, List<String>> architectures = new TreeMap<>();
    analysis.verdicts().keySet().forEach(path -> architectures.put(path, List.of()));
    for (int i = 0; i < builders.size(); i++) {
      architectures.put(built.get(i), Variant.architecturesOf(builders.get(i)));
    }
    return architectures;
  }

  /** For each architecture, how many files of class unit or library it can build. */
  public SortedMap<String, Integer> countByArchitecture() {
    Map<Condition, Integer> files = new LinkedHashMap<>();
    analysis
        .classes()
        .forEach(
            (path, fileClass) -> {
              if (fileClass.isUnit() && !analysis.architectures().isEmpty()) {
                files.merge(whenUsed(path, new HashSet<>()), 1, Integer::sum);
              }
            });
    List<Condition> conditions = List.copyOf(files.keySet());
    List<List<Variant>> builders = solve(conditions, feasibility.variants());
    SortedMap<String, Integer> counts = new TreeMap<>();
    for (int i = 0; i < conditions.size(); i++) {
      for (String architecture : Variant.architecturesOf(builders.get(i))) {
        counts.merge(architecture, files.get(conditions.get(i)), Integer::sum);
      }
    }
    return counts;
  }

  /** When a file is compiled, by itself or as a part of another. */
  Condition whenUsed(String path, Set<String> seen) {
    if (!Sources.isSource(path)) {
      return withinReachOf(path);
    }
    if (!seen.add(path)) {
      return Condition.FALSE;
    }
    Verdict verdict = analysis.verdicts().get(path);
    Condition any =
        graph.nodesOf(path).stream()
            .map(node -> feasibility.generously(node.reach()))
            .reduce(Condition.FALSE, Condition::or);
    if (verdict == null
        || verdict.fileClass().compareTo(FileClass.EXTRA_TARGET) < 0
        || !verdict.fileClass().isBuilt()) {
      return any;
    }
    any = verdict.place() != null ? any.or(withinReachOf(verdict.place().path())) : any;
    for (String includer : analysis.includersOf(path)) {
      any = any.or(whenUsed(includer, seen));
    }
    return any;
  }

  /** When the build reads the nearest Makefile at or above a file that it does not follow. */
  private Condition withinReachOf(String path) {
    for (String folder = TreePaths.folderOf(path);
        !folder.isEmpty();
        folder = TreePaths.folderOf(folder)) {
      String nearest = folder;
      Optional<Condition> read =
          graph.folders().stream()
              .filter(known -> known.path().equals(nearest))
              .map(known -> feasibility.generously(known.whenRead()))
              .reduce(Condition::or)
              .or(() -> analysis.project().whenBuilding(nearest));
      if (read.isPresent()) {
        return read.get();
      }
    }
    return Condition.TRUE;
  }
}
