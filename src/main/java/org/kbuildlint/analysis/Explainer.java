package org.kbuildlint.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Explanation.Reason;
import org.kbuildlint.kbuild.Node;
import org.kbuildlint.kbuild.Project;
import org.kbuildlint.kbuild.Role;
import org.kbuildlint.kbuild.Variant;
import org.kbuildlint.kconfig.Possibility;
import org.kbuildlint.kconfig.SymbolAtom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Span;
import org.kbuildlint.make.Trail;
import org.kbuildlint.make.Unknowns;
import org.kbuildlint.make.Word;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;

/** Says why a file or a symbol can be built, or why not. */
public final class Explainer {
  private final Analysis analysis;
  private final Feasibility feasibility;
  private final Project project;
  private final List<Variant> variants;
  private final String where;

  public Explainer(Analysis analysis, Optional<String> architecture) {
    this.analysis = analysis;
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
    Optional<String> source = sourceNamed(analysis.tree(), subject);
    String prefix = project.dialect().prefix();
    String symbol = subject.startsWith(prefix) ? subject.substring(prefix.length()) : subject;
    if (source.isEmpty()
        && subject.matches("\\w+")
        && (!symbol.equals(subject) || project.catalog().declares(symbol))) {
      return symbol(symbol);
    }
    return file(
        source.orElseThrow(
            () -> new UsageException(subject + " is no .c or .S file of the tree, and no symbol")));
  }

  static Optional<String> sourceNamed(SourceTree tree, String name) {
    String stem = name.replaceFirst("\\.o$", "");
    return Stream.of(name, stem + ".c", stem + ".S")
        .filter(path -> Sources.isSource(path) && tree.isFile(path))
        .findFirst()
        .flatMap(tree::resolve);
  }

  private Explanation symbol(String symbol) {
    String variable = project.dialect().prefix() + symbol;
    Condition enabled = project.conditions().of(new SymbolAtom.Enabled(symbol));
    List<Variant> able =
        variants.stream()
            .filter(variant -> feasibility.in(variant, enabled) != Possibility.NO)
            .toList();
    Optional<Location> definition =
        project.variants().stream()
            .flatMap(variant -> variant.model().definitionsOf(symbol).stream())
            .findFirst();
    if (definition.isEmpty()) {
      String hint =
          Spelling.nearest(symbol, project)
              .map(name -> "; did you mean " + project.dialect().prefix() + name + "?")
              .orElse("");
      return new Explanation(
          !able.isEmpty(),
          variable
              + (able.isEmpty()
                  ? " is no Kconfig symbol" + hint
                  : " is not this tree's to decide, so it may be on"),
          List.of());
    }
    if (able.isEmpty()) {
      return new Explanation(
          false,
          variable
              + " cannot be enabled"
              + (where.isEmpty() && !analysis.architectures().isEmpty()
                  ? " on any architecture"
                  : where),
          analysis.conflicts(enabled, variants, definition.get()));
    }
    return new Explanation(
        true,
        variable + " can be enabled" + where,
        grouped(
            able,
            variant -> {
              List<String> settings =
                  feasibility.spaceOf(variant).settingsFor(variant.narrow(enabled));
              return new Reason(
                  List.of(),
                  settings.isEmpty() ? "by default" : "with " + String.join(" ", settings),
                  variant.model().notesOn(symbol));
            }));
  }

  private static List<Reason> grouped(List<Variant> variants, Function<Variant, Reason> reasonFor) {
    Map<Reason, List<Variant>> groups = new LinkedHashMap<>();
    Set<String> seen = new HashSet<>();
    variants.stream()
        .filter(variant -> seen.add(variant.architecture()))
        .forEach(
            variant ->
                groups
                    .computeIfAbsent(reasonFor.apply(variant), absent -> new ArrayList<>())
                    .add(variant));
    return groups.entrySet().stream()
        .map(
            group ->
                new Reason(
                    Variant.architecturesOf(group.getValue()),
                    group.getKey().summary(),
                    group.getKey().notes()))
        .sorted(Comparator.comparing(reason -> reason.architectures().toString()))
        .toList();
  }

  /** The chain of lines, if the subject is a source that one of the variants compiles. */
  public Optional<Explanation> ifCompiled(String subject) {
    for (Node node :
        sourceNamed(analysis.tree(), subject).map(analysis.graph()::nodesOf).orElse(List.of())) {
      List<Variant> able =
          node.role() == Role.PREREQUISITE
              ? List.of()
              : variants.stream()
                  .filter(variant -> feasibility.in(variant, node.reach()) == Possibility.YES)
                  .toList();
      if (!able.isEmpty()) {
        return Optional.of(built(node.source(), node, able));
      }
    }
    return Optional.empty();
  }

  Explanation file(String path) {
    return ifCompiled(path).orElseGet(() -> notCompiled(path));
  }

  private Explanation notCompiled(String path) {
    boolean isListed =
        analysis.graph().nodesOf(path).stream()
            .anyMatch(node -> node.isListed() && node.role() != Role.PREREQUISITE);
    if (isListed && !where.isEmpty() && analysis.problems().isEmpty()) {
      return new Explanation(false, path + " is never compiled" + where, obstacles(path));
    }
    Verdict verdict = analysis.verdicts().get(path);
    if (verdict == null) {
      throw new UsageException(path + " lies in a hidden folder, which is not analysed");
    }
    return switch (verdict.fileClass()) {
      case ORPHAN ->
          new Explanation(
              false,
              path + " is an orphan: no Makefile builds it, and nothing that is built includes it",
              notes(analysis.tracesOf(path)));
      case DEAD ->
          verdict.includer() != null
              ? throughIncluder(path, verdict)
              : new Explanation(
                  false, path + " is dead: no configuration builds it", obstacles(path));
      default -> verdict.includer() != null ? throughIncluder(path, verdict) : plain(path, verdict);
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
      return new Explanation(false, path + " is never compiled" + where, obstacles(path));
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

  private Explanation throughIncluder(String path, Verdict verdict) {
    String start = path + " is included by " + verdict.includer();
    if (!Sources.isSource(verdict.includer())) {
      return new Explanation(verdict.fileClass().isBuilt(), start, List.of());
    }
    Explanation includer = file(verdict.includer());
    return new Explanation(
        includer.possible(), start + "; " + includer.verdict(), includer.reasons());
  }

  private Explanation built(String path, Node node, List<Variant> able) {
    String kind = Classifier.classOf(node.role()).key().replace('-', ' ');
    return new Explanation(
        true,
        path
            + " can be built"
            + where
            + ", as "
            + (kind.startsWith("e") ? "an " : "a ")
            + kind
            + (node.role() == Role.LIBRARY ? " member" : ""),
        grouped(
            able,
            variant -> {
              String condition =
                  Notation.of(
                      variant.restrict(feasibility.generously(node.reach())), project.conditions());
              List<Note> chain =
                  Chains.stepsTo(node, variant, feasibility).stream()
                      .flatMap(step -> linesOf(step.word().trail(), step.word().text()))
                      .distinct()
                      .toList();
              return new Reason(
                  List.of(), condition.equals("y") ? "always" : "if " + condition, chain);
            }));
  }

  /** The conditionals around the line that writes a word, and that line. */
  private static Stream<Note> linesOf(Trail trail, String word) {
    Span origin = trail.statementOf(word);
    Stream<Note> tests =
        trail.gates().stream()
            .filter(gate -> gate.span() != origin && !gate.condition().isTrue())
            .map(
                gate ->
                    new Note(
                        gate.span().location(),
                        (gate.isElse() ? "else, after " : "") + abridged(gate.span(), "")));
    return Stream.concat(tests, Stream.of(new Note(trail.locate(word), abridged(origin, word))));
  }

  private static String abridged(Span span, String word) {
    String line = String.join(" ", Word.split(span.text().replace("\\\n", " ")));
    return line.length() <= 100 || word.isEmpty()
        ? line
        : line.replaceFirst(
            "(?<=[=:] ).*", Matcher.quoteReplacement("... " + Unknowns.asGlob(word) + " ..."));
  }

  /** The gates that keep a listed file out in these variants, and why they never open. */
  private List<Reason> obstacles(String path) {
    Feasibility narrowed = feasibility.limitedTo(variants);
    GateEvidence evidence = new GateEvidence(project, narrowed);
    List<Reason> reasons = new ArrayList<>();
    for (DeadGate gate :
        DeadGates.before(path, analysis.graph(), narrowed).stream()
            .map(evidence::describe)
            .toList()) {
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
