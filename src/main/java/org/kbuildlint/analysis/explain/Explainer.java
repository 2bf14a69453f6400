package org.kbuildlint.analysis.explain;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.Classifier;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.SubtreeView;
import org.kbuildlint.analysis.Suggestion;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.Verdict;
import org.kbuildlint.analysis.conditions.Chains;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.analysis.conditions.Explanation.Reason;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.conditions.Notation;
import org.kbuildlint.analysis.gates.DeadGate;
import org.kbuildlint.analysis.gates.DeadGates;
import org.kbuildlint.analysis.gates.GateEvidence;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Says why a file can be built, or why not. */
public final class Explainer {
  public static final String OTHER_VARIABLES =
      "make is given other variables than the Makefiles set";

  private final Analysis analysis;
  private final SubtreeView subtree;
  private final Feasibility feasibility;
  private final Project project;
  private final List<Variant> variants;
  private final String where;
  private final Supplier<Map<String, Verdict>> verdicts;

  public Explainer(Analysis analysis, Optional<String> architecture) {
    this.analysis = analysis.whole();
    this.subtree = analysis.subtree();
    this.verdicts = Lazy.of(() -> this.analysis.following(analysis.uses().kinds()).verdicts());
    this.feasibility = analysis.feasibility();
    this.project = analysis.project();
    this.variants = analysis.variantsOf(architecture);
    this.where =
        architecture
            .filter(name -> !variants.get(0).name().isEmpty())
            .map(name -> " on " + name)
            .orElse("");
  }

  /** The subject is a path, an object's path, or a symbol with or without its prefix. */
  public Explanation explain(String subject) {
    return sourceNamed(analysis.tree(), subtree.inTree(subject))
        .map(this::file)
        .or(() -> symbolNamed(subject).map(new SymbolExplainer(analysis, variants, where)::explain))
        .map(explanation -> explanation.withNotes(subtree::shown))
        .orElseThrow(
            () ->
                subject.matches("\\w+")
                    ? new UsageException(subject + " is no file of the tree, and no symbol")
                    : noSource(subject, analysis.tree()));
  }

  /**
   * The same from an analysis of one architecture, if the others cannot change it. Without them, a
   * gate or a symbol of theirs looks like a switch, or like nothing at all.
   */
  public Optional<Explanation> ifSettled(String subject) {
    Optional<String> source = sourceNamed(analysis.tree(), subtree.inTree(subject));
    if (source.isEmpty()) {
      return symbolNamed(subject)
          .filter(project.catalog()::declares)
          .map(symbol -> explain(subject));
    }
    String path = source.get();
    return ifCompiled(path, feasibility::asWritten)
        .or(
            () ->
                isRuledOut(path)
                        && gatesBefore(path).stream().noneMatch(gate -> gate.cause().isNoFeature())
                    ? Optional.of(neverCompiled(path))
                    : Optional.empty())
        .map(explanation -> explanation.withNotes(subtree::shown));
  }

  public static UsageException noSource(String name, SourceTree tree) {
    return new UsageException(
        name
            + " is no source, header or device tree of the tree"
            + (name.matches(".*\\.k?o")
                ? "; for a module or a composite object, name one of its sources"
                : Suggestion.amongPaths(
                    name,
                    tree.files().stream()
                        .filter(path -> FileKind.CLASSED.contains(FileKind.of(path)))
                        .toList())));
  }

  private Optional<String> symbolNamed(String subject) {
    String prefix = project.dialect().prefix();
    String symbol = subject.startsWith(prefix) ? subject.substring(prefix.length()) : subject;
    boolean isSymbol =
        subject.matches("\\w+") && (!symbol.equals(subject) || project.catalog().declares(symbol));
    return isSymbol ? Optional.of(symbol) : Optional.empty();
  }

  /** The file that a path names, be it the path of an object or a blob. It can get a class. */
  public static Optional<String> sourceNamed(SourceTree tree, String name) {
    String stem = TreePaths.replaceEnd(name, ".o", "");
    String blob = FileKind.isBlob(name) ? TreePaths.withoutSuffix(name) : name;
    return Stream.of(name, stem + ".c", stem + ".S", stem + ".rs", blob + ".dts", blob + ".dtso")
        .filter(path -> FileKind.CLASSED.contains(FileKind.of(path)) && tree.isFile(path))
        .findFirst()
        .flatMap(tree::resolve);
  }

  /** The same for a file that a configuration is asked for. Throws {@link UsageException}. */
  public static String unitNamed(SourceTree tree, String name) {
    String path = sourceNamed(tree, name).orElseThrow(() -> noSource(name, tree));
    if (!FileKind.isSourceOrRust(path)) {
      throw new UsageException(
          name
              + " is no source; "
              + (path.endsWith(".h")
                  ? "name one of its lines, as FILE:LINE"
                  : "why shows what builds it"));
    }
    return path;
  }

  public Explanation file(String path) {
    return ifCompiled(path, feasibility::generously)
        .orElseGet(() -> isRuledOut(path) ? neverCompiled(path) : byClass(path));
  }

  private Stream<Node> compilations(String path) {
    return analysis.graph().nodesOf(path).stream()
        .filter(node -> node.isListed() && node.role() != Role.PREREQUISITE);
  }

  /** The chain of lines, if one of the variants compiles the file. */
  private Optional<Explanation> ifCompiled(String path, UnaryOperator<Condition> view) {
    for (Node node : compilations(path).toList()) {
      List<Variant> able =
          variants.stream()
              .filter(
                  variant -> feasibility.in(variant, view.apply(node.reach())) == Possibility.YES)
              .toList();
      if (!able.isEmpty()) {
        return Optional.of(built(path, node, able));
      }
    }
    return Optional.empty();
  }

  /** Whether the file is listed, and it is proved that the named architecture never compiles it. */
  private boolean isRuledOut(String path) {
    return !where.isEmpty()
        && compilations(path).findAny().isPresent()
        && compilations(path).allMatch(node -> feasibility.isImpossibleIn(variants, node.reach()))
        && analysis.problems().isEmpty();
  }

  private Explanation neverCompiled(String path) {
    List<Variant> listing =
        project.variants().stream()
            .filter(
                variant ->
                    analysis.graph().nodesOf(path).stream()
                        .anyMatch(node -> !variant.restrict(node.reach()).isFalse()))
            .toList();
    String verdict = path + " is never compiled" + where;
    if (listing.isEmpty() || listing.stream().anyMatch(variants::contains)) {
      return new Explanation(false, verdict, obstacles(gatesBefore(path)));
    }
    return new Explanation(
        false,
        verdict
            + ": the Makefiles list it only for ARCH="
            + listing.stream().map(Variant::name).distinct().collect(Collectors.joining(", ")),
        obstacles(
            gatesBefore(path).stream()
                .filter(gate -> gate.cause() != DeadGate.Cause.LOST)
                .toList()));
  }

  private Explanation byClass(String path) {
    Verdict verdict = verdicts.get().get(path);
    if (verdict == null) {
      throw new UsageException(path + " lies in a hidden folder, which is not analysed");
    }
    return switch (verdict.fileClass()) {
      case ORPHAN ->
          new Explanation(
              false,
              path + " is an orphan: no Makefile builds it, and nothing that is built includes it",
              notes(analysis.orphan(path).traces()));
      case DEAD ->
          verdict.includer() != null
              ? throughIncluder(path, verdict, verdict.includer())
              : new Explanation(
                  false,
                  path + " is dead: no configuration builds it",
                  obstacles(gatesBefore(path)));
      default ->
          verdict.includer() != null
              ? throughIncluder(path, verdict, verdict.includer())
              : plain(path, verdict);
    };
  }

  private Explanation plain(String path, Verdict verdict) {
    for (Node node : verdict.reason() == null ? analysis.graph().nodesOf(path) : List.<Node>of()) {
      List<Variant> able =
          variants.stream()
              .filter(variant -> feasibility.in(variant, node.reach()) != Possibility.NO)
              .toList();
      if (!able.isEmpty()) {
        return built(path, node, able);
      }
    }
    if (verdict.reason() == null) {
      return neverCompiled(path);
    }
    boolean possible = verdict.fileClass().isBuilt() || verdict.fileClass() == FileClass.UNKNOWN;
    return new Explanation(
        possible,
        path + " is of class " + verdict.fileClass().key() + ": " + verdict.reason(),
        verdict.place() == null
            ? List.of()
            : notes(List.of(new Note(verdict.place(), verdict.reason()))));
  }

  private static List<Reason> notes(List<Note> notes) {
    return notes.isEmpty() ? List.of() : List.of(new Reason(List.of(), "", notes));
  }

  /** Of the units that come to a file, the nearest one that these variants compile is named. */
  private Explanation throughIncluder(String path, Verdict verdict, String includer) {
    String start = path + " is included by " + includer;
    if (!verdicts.get().containsKey(includer)) {
      return new Explanation(verdict.fileClass().isBuilt(), start, List.of());
    }
    Optional<Explanation> compiled =
        Graphs.lazilyReachable(path, file -> analysis.includersOf(file).stream())
            .flatMap(
                unit ->
                    ifCompiled(unit, feasibility::generously)
                        .map(
                            outer ->
                                new Explanation(
                                    true,
                                    path
                                        + (analysis.includersOf(path).contains(unit)
                                            ? " is included by "
                                            : " is included through other files by ")
                                        + unit
                                        + "; "
                                        + outer.verdict(),
                                    outer.reasons()))
                        .stream())
            .findFirst();
    if (compiled.isPresent()) {
      return compiled.get();
    }
    Explanation outer = file(includer);
    return new Explanation(outer.possible(), start + "; " + outer.verdict(), outer.reasons());
  }

  private Explanation built(String path, Node node, List<Variant> able) {
    FileClass kind = Classifier.classOf(node.role());
    return new Explanation(
        true,
        path
            + " can be built"
            + where
            + ", as "
            + (kind == FileClass.EXTRA_TARGET ? "an " : "a ")
            + kind.key().replace('-', ' ')
            + (node.role() == Role.LIBRARY ? " member" : ""),
        Reason.grouped(
            able,
            variant -> {
              Condition asWritten = feasibility.asWritten(node.reach());
              boolean needsSwitch = feasibility.in(variant, asWritten) == Possibility.NO;
              String condition =
                  Notation.of(
                      variant.restrict(
                          needsSwitch ? feasibility.generously(node.reach()) : asWritten),
                      project.conditions());
              String summary =
                  !needsSwitch
                      ? condition.equals("y") ? "always" : "if " + condition
                      : "if "
                          + (condition.equals("y") ? "" : condition + ", and ")
                          + OTHER_VARIABLES;
              return new Reason(List.of(), summary, Chains.linesTo(node, variant, feasibility));
            }));
  }

  /** The gates that keep a listed file out in these variants. */
  private List<DeadGate> gatesBefore(String path) {
    Feasibility narrowed = feasibility.limitedTo(variants);
    // A class holds for the whole tree, and says nothing of one architecture.
    GateEvidence evidence =
        new GateEvidence(
            project,
            analysis.graph(),
            narrowed,
            file -> where.isEmpty() && analysis.mayBeUsed(file));
    return DeadGates.before(path, analysis.graph(), narrowed).stream()
        .map(evidence::describe)
        .toList();
  }

  private List<Reason> obstacles(List<DeadGate> gates) {
    List<Reason> reasons = new ArrayList<>();
    for (DeadGate gate : gates) {
      Note line = new Note(gate.location(), gate.sentence(where));
      for (Reason reason :
          gate.reasons().isEmpty()
              ? List.of(new Reason(gate.readOn(), "", List.<Note>of()))
              : gate.reasons()) {
        reasons.add(
            new Reason(
                reason.architectures(),
                "",
                Stream.concat(Stream.of(line), reason.notes().stream()).toList()));
      }
    }
    return reasons;
  }
}
