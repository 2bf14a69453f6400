package org.kbuildlint.make;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Budget;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.TreePaths;

/** Finds the files that names and patterns stand for. */
final class FileNames {
  private final Host host;
  private final Unknowns unknowns;
  private final Budget budget;

  FileNames(Expander expander) {
    this.host = expander.host;
    this.unknowns = expander.unknowns;
    this.budget = expander.budget;
  }

  /**
   * What {@code $(wildcard)} gives. A name with unknown pieces stays as it is, and may be there.
   */
  List<Word> wildcard(Word pattern) {
    String text = pattern.text();
    Optional<List<String>> matches =
        Unknowns.isIn(text) && !unknowns.isBindable(text)
            ? Optional.empty()
            : host.glob(Unknowns.asGlob(text));
    budget.spend(16 + matches.map(List::size).orElse(0));
    if (matches.isPresent()
        && (!Unknowns.isIn(text) || matches.get().isEmpty() && !mayExistShortened(text))) {
      return matches.get().stream().map(pattern::withText).toList();
    }
    String reason =
        Unknowns.isIn(text) ? unknowns.reasonFor(text) : "it depends on files outside the tree";
    return List.of(
        pattern
            .withText(text.contains("*") ? text.replace("*", unknowns.create(reason)) : text)
            .when(unknowns.newProbe()));
  }

  private boolean mayExistShortened(String path) {
    return Unknowns.withOneFolderEmpty(path).stream()
        .anyMatch(
            shorter -> !host.glob(Unknowns.asGlob(shorter.path())).equals(Optional.of(List.of())));
  }

  /** What a prerequisite stands for. A pattern that matches nothing stays as it is. */
  List<Word> inRule(Word name) {
    String text = name.text();
    List<Word> matches =
        Globs.isPattern(text) && !text.contains("%") && !Unknowns.isIn(text)
            ? wildcard(name)
            : List.of();
    return matches.isEmpty() ? List.of(name) : matches;
  }

  /** What {@code include} reads. The name itself comes back if it cannot be resolved. */
  List<Word> toInclude(Word name, boolean optional, Condition within) {
    String text = name.text();
    boolean isExact = unknowns.isBindable(text);
    if (!Unknowns.isIn(text) || !isExact && (!optional || Unknowns.isIn(TreePaths.nameOf(text)))) {
      return Unknowns.isIn(text) ? List.of(name) : wildcard(name);
    }
    Map<String, Condition> matches = new LinkedHashMap<>();
    Condition rest = Condition.TRUE;
    for (String match : host.glob(Unknowns.asGlob(text)).orElse(List.of())) {
      budget.spend(1);
      // A file that no value in the tree names may not have been written for this place.
      Condition guessed = isExact ? unknowns.equal(text, match) : unknowns.newProbe();
      if (isExact && !guessed.isConstant() && within.and(name.condition()).implies(guessed)) {
        return List.of(name.withText(match));
      }
      matches.put(
          match,
          rest.and(
              unknowns
                  .equalBySamples(text, match)
                  .or(host.mayBeMeant(match) ? guessed.and(host.perhaps()) : Condition.FALSE)));
      // The name is one file at a time. Saying so keeps the texts of what they assign few.
      rest = rest.andNot(guessed);
    }
    return matches.entrySet().stream()
        .map(match -> name.withText(match.getKey()).when(match.getValue()))
        .filter(match -> !match.condition().isFalse())
        .toList();
  }
}
