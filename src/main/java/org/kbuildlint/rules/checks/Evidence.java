package org.kbuildlint.rules.checks;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.analysis.gates.DeadGate;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kconfig.model.KconfigClaim;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** Turns reasons into a finding's secondary locations. */
final class Evidence {
  private static final int MAX_NAMED_ARCHITECTURES = 4;

  private Evidence() {}

  /**
   * A note that holds on some architectures only says on which. One at the finding itself is
   * dropped.
   */
  static List<Note> of(List<Explanation.Reason> reasons, Location finding) {
    Map<Note, SortedSet<String>> holders = new LinkedHashMap<>();
    Set<String> all = new HashSet<>();
    for (Explanation.Reason reason : reasons) {
      for (Note note : reason.notes()) {
        if (!note.location().equals(finding) || !KconfigClaim.isOnUndefinedName(note)) {
          holders.computeIfAbsent(note, absent -> new TreeSet<>()).addAll(reason.architectures());
          all.addAll(reason.architectures());
        }
      }
    }
    return holders.entrySet().stream()
        .map(
            one ->
                one.getValue().equals(all)
                    ? one.getKey()
                    : new Note(
                        one.getKey().location(),
                        one.getKey().message() + " (on " + listed(one.getValue()) + ")"))
        .toList();
  }

  private static String listed(Set<String> architectures) {
    return architectures.size() > MAX_NAMED_ARCHITECTURES
        ? architectures.size() + " architectures"
        : String.join(", ", architectures);
  }

  /** The finding for a gate, with its Kconfig lines and then its dead files. */
  static Finding of(String rule, DeadGate gate, String advice) {
    Supplier<List<Note>> notes =
        () ->
            Stream.concat(
                    of(gate.reasons(), gate.location()).stream(),
                    gate.units().stream()
                        .map(unit -> new Note(Location.ofFile(unit), unit + " is dead")))
                .toList();
    return new Finding(
        rule,
        gate.location(),
        gate.variable(),
        gate.sentence("") + advice,
        Lazy.list(notes),
        List.copyOf(gate.units()),
        gate.root());
  }

  /** The lines that enter a folder. */
  static Stream<Note> entrancesOf(BuildGraph.Folder folder) {
    return folder.entrances().stream()
        .map(
            word ->
                new Note(
                    word.written().locate(word.text() + "/"), folder.path() + "/ is entered here"))
        .distinct();
  }
}
