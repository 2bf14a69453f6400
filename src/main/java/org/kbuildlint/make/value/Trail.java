package org.kbuildlint.make.value;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.TreePaths;

/**
 * The statements that a word has come through, the last one first.
 *
 * @param earlier null at the statement that wrote the word
 * @param twin the trail of an equal word that was merged into this one, as by {@code $(sort)}
 */
public record Trail(Site site, @Nullable Trail earlier, @Nullable Trail twin) {
  public Trail(Site site, @Nullable Trail earlier) {
    this(site, earlier, null);
  }

  /** The trail of a word that stands for two equal ones. */
  public static @Nullable Trail merged(@Nullable Trail first, @Nullable Trail next) {
    return first == null || next == null || first == next
        ? first
        : new Trail(
            first.site,
            first.earlier,
            first.twin == null ? next : new Trail(next.site, next, first.twin));
  }

  /** The gates of the equal words that were merged into this one. */
  public List<Gate> gatesOfTwins() {
    List<Gate> gates = new ArrayList<>();
    Set<Trail> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Trail> twins = new ArrayDeque<>();
    for (Trail trail = this; trail != null; trail = twins.poll()) {
      for (Trail step = trail; step != null && seen.add(step); step = step.earlier) {
        Stream.ofNullable(step.twin).forEach(twins::add);
        for (Gate gate = trail == this ? null : step.site.gate();
            gate != null;
            gate = gate.outer()) {
          gates.add(gate);
        }
      }
    }
    return gates;
  }

  /** The statements, starting with the one that wrote the word. */
  public List<Site> sites() {
    List<Site> sites = new ArrayList<>();
    for (Trail step = this; step != null; step = step.earlier) {
      sites.add(step.site);
    }
    Collections.reverse(sites);
    return sites;
  }

  /** The gates of all the statements, those around the last one first, each from outside in. */
  public List<Gate> gates() {
    List<Gate> gates = new ArrayList<>();
    for (Trail step = this; step != null; step = step.earlier) {
      int outermost = gates.size();
      for (Gate gate = step.site.gate(); gate != null; gate = gate.outer()) {
        gates.add(outermost, gate);
      }
    }
    return gates;
  }

  /** Where the word is spelt out, or else the statement that most likely made it. */
  public Location locate(String word) {
    return writerOf(word).getValue();
  }

  public Span statementOf(String word) {
    return writerOf(word).getKey();
  }

  /** The first statement of all may have given only a piece of the word, such as its folder. */
  private Map.Entry<Span, Location> writerOf(String word) {
    List<Span> spans = sites().stream().map(Site::span).toList();
    String name = word.substring(word.lastIndexOf('/', word.length() - 2) + 1);
    String stem = TreePaths.withoutSuffix(StringUtils.stripEnd(name, "/"));
    Span likely =
        spans.stream()
            .filter(
                span ->
                    span.text().contains("/") || !PathWord.withSuffix(span.text(), "ocS").isEmpty())
            .findFirst()
            .orElse(spans.get(0));
    return Stream.of(word, name, stem + ".o", stem + ".c", stem + ".S", stem)
        .flatMap(
            spelling ->
                spans.stream()
                    .flatMap(
                        span -> span.find(spelling).map(place -> Map.entry(span, place)).stream()))
        .findFirst()
        .orElse(Map.entry(likely, likely.location()));
  }

  /** The statement that wrote the word. */
  public Span origin() {
    Trail step = this;
    while (step.earlier != null) {
      step = step.earlier;
    }
    return step.site.span();
  }
}
