package org.kbuildlint.rules.checks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.references.MissingDependency;
import org.kbuildlint.analysis.references.UndefinedReferences;
import org.kbuildlint.analysis.references.UndefinedReferences.Reference;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Note;

/** A reference that some configuration compiles without a definition that it can be linked to. */
final class UndefinedReference implements Check {
  static final String KEY = "undefined-reference";

  private static final int MAX_REFERENCES_SHOWN = 30;

  @Override
  public List<Finding> findings(Analysis analysis) {
    return UndefinedReferences.of(analysis)
        .map(search -> findings(search, analysis))
        .orElse(List.of());
  }

  private static List<Finding> findings(UndefinedReferences search, Analysis analysis) {
    Map<String, MissingDependency> dependencies = new LinkedHashMap<>();
    Map<String, List<Reference>> references = new HashMap<>();
    for (Reference reference : search.all()) {
      MissingDependency missing = search.dependencyOf(reference);
      String subject = missing.dependent() + " needs " + missing.needed();
      dependencies.merge(subject, missing, MissingDependency::and);
      references.computeIfAbsent(subject, absent -> new ArrayList<>()).add(reference);
    }
    return dependencies.entrySet().stream()
        .map(
            one ->
                finding(
                    one.getKey(),
                    one.getValue(),
                    references.getOrDefault(one.getKey(), List.of()),
                    analysis))
        .toList();
  }

  private static Finding finding(
      String subject, MissingDependency missing, List<Reference> references, Analysis analysis) {
    Reference first = references.get(0);
    String where =
        first
            .board()
            .map(board -> " on " + board)
            .orElseGet(
                () ->
                    new Feasibility.Example(
                            first.variant().architecture(),
                            analysis
                                .feasibility()
                                .spaceOf(first.variant())
                                .settingsFor(first.witness()))
                        .inBrackets());
    String message =
        "undefined reference to %s%s%s: %s%s%s"
            .formatted(
                first.name(),
                first.written().equals(first.name()) ? "" : ", by way of " + first.written(),
                where,
                subject,
                first.isInModule() ? ", which is a module while this code is built in" : "",
                missing.remedy().map(line -> "; add \"" + line + "\" to it").orElse(""));
    List<Note> notes =
        new ArrayList<>(List.of(new Note(first.definition(), first.name() + " is defined here")));
    missing.listing().ifPresent(line -> notes.add(new Note(line, "its file is listed here")));
    first
        .variant()
        .model()
        .definitionsOf(missing.dependent())
        .forEach(line -> notes.add(new Note(line, missing.dependent() + " is defined here")));
    references.stream()
        .filter(other -> !other.place().equals(first.place()))
        .map(other -> new Note(other.place(), other.name() + " can be undefined too"))
        .distinct()
        .limit(MAX_REFERENCES_SHOWN)
        .forEach(notes::add);
    return new Finding(KEY, first.place(), subject, message, notes, List.of());
  }

  @Override
  public boolean needsMuchMemory() {
    return true;
  }
}
