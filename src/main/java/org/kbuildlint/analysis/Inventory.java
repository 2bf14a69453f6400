package org.kbuildlint.analysis;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.kbuildlint.analysis.files.FileUses;
import org.kbuildlint.analysis.files.Orphan;
import org.kbuildlint.analysis.files.Orphans;
import org.kbuildlint.analysis.gates.DeadGate;
import org.kbuildlint.analysis.gates.GateEvidence;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * The classes of a whole tree's files of some kinds, and why those that are not built are not. A
 * source's class may differ by whether headers are followed.
 */
final class Inventory {
  final SortedMap<String, Verdict> verdicts;
  final FileUses uses;
  private final TreeAnalysis facts;
  private final Supplier<Orphans> orphans = Lazy.of(this::traceOrphans);
  private final Supplier<List<DeadGate>> deadGates = Lazy.of(this::findDeadGates);

  Inventory(TreeAnalysis facts, FileUses uses, SortedMap<String, Verdict> verdicts) {
    this.facts = facts;
    this.uses = uses;
    this.verdicts = verdicts;
  }

  private Orphans traceOrphans() {
    return new Orphans(
        facts.tree, facts.graph, uses.names(), facts.misspeltLists.get(), this::includersOf);
  }

  Optional<Note> groundsFor(String source) {
    Verdict verdict = verdicts.get(outermostIncluderOf(source));
    return verdict == null || verdict.reason() == null
        ? Optional.empty()
        : Optional.of(
            new Note(
                verdict.place() == null ? Location.ofFile(source) : verdict.place(),
                verdict.reason()));
  }

  SortedSet<String> includersOf(String file) {
    SortedSet<String> includers = new TreeSet<>(uses.includersOf(file));
    includers.remove(file);
    return includers;
  }

  /** Why nothing builds a file of class orphan. */
  Orphan orphan(String path) {
    return orphans.get().explain(path);
  }

  /** One sentence on why a file is not built; nothing for one that is. */
  Optional<String> reasonFor(String path) {
    Verdict verdict = verdicts.get(path);
    if (verdict == null || verdict.fileClass().isBuilt()) {
      return Optional.empty();
    }
    if (verdict.fileClass() == FileClass.ORPHAN) {
      return Optional.of(orphan(path).reason());
    }
    if (verdict.includer() != null) {
      return Optional.of("it is included by " + verdict.includer() + ", which is not built");
    }
    if (verdict.reason() != null) {
      return Optional.of(
          (verdict.place() == null ? "" : verdict.place() + ": ") + verdict.reason());
    }
    return deadGates().stream()
        .filter(gate -> gate.units().contains(path))
        .findFirst()
        .map(gate -> gate.location() + ": " + gate.sentence(""))
        .or(() -> Optional.of("no configuration builds it"));
  }

  List<DeadGate> deadGates() {
    return deadGates.get();
  }

  private List<DeadGate> findDeadGates() {
    SortedMap<String, String> dead = new TreeMap<>();
    verdicts.forEach(
        (file, verdict) -> {
          if (verdict.fileClass() == FileClass.DEAD) {
            dead.put(file, outermostIncluderOf(file));
          }
        });
    facts.progress.begin("Finding closed gates");
    GateEvidence evidence =
        new GateEvidence(facts.project, facts.graph, facts.feasibility, this::mayBeUsed);
    return facts.gates.get().closures(facts.graph, dead).stream()
        .filter(
            closure ->
                !closure.units().isEmpty()
                    || !facts.doubts().coversFolderOf(closure.steps().get(0).gate().span().path()))
        .map(evidence::describe)
        .toList();
  }

  boolean mayBeUsed(String path) {
    Verdict verdict = verdicts.get(path);
    return verdict != null
        && (verdict.fileClass().isBuilt() || verdict.fileClass() == FileClass.UNKNOWN);
  }

  private String outermostIncluderOf(String file) {
    return Optional.ofNullable(verdicts.get(file)).map(Verdict::outermostIncluder).orElse(file);
  }
}
