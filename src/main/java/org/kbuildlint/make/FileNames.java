package org.kbuildlint.make;

import java.util.List;
import java.util.Optional;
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
    if (matches.isPresent() && (!Unknowns.isIn(text) || matches.get().isEmpty())) {
      return matches.get().stream().map(pattern::withText).toList();
    }
    String reason =
        Unknowns.isIn(text) ? unknowns.reasonFor(text) : "it depends on files outside the tree";
    return List.of(
        pattern
            .withText(text.contains("*") ? text.replace("*", unknowns.create(reason)) : text)
            .when(unknowns.newProbe()));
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
  List<Word> toInclude(Word name, boolean optional) {
    String text = name.text();
    boolean isExact = unknowns.isBindable(text);
    if (!Unknowns.isIn(text) || !isExact && (!optional || Unknowns.isIn(TreePaths.nameOf(text)))) {
      return Unknowns.isIn(text) ? List.of(name) : wildcard(name);
    }
    return host.glob(Unknowns.asGlob(text)).orElse(List.of()).stream()
        .map(
            match ->
                name.withText(match)
                    .when(
                        isExact
                            ? unknowns.equal(text, match)
                            : host.perhaps().and(unknowns.newProbe())))
        .filter(match -> !match.condition().isFalse())
        .toList();
  }
}
