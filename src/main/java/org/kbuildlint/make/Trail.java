package org.kbuildlint.make;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.kbuildlint.source.Location;

/**
 * The statements that a word has come through, the last one first.
 *
 * @param earlier null at the statement that wrote the word
 */
public record Trail(Site site, Trail earlier) {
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

  /** Where the word is spelt out, or else the statement that wrote it. */
  public Location locate(String word) {
    List<Site> sites = sites();
    String name = word.substring(word.lastIndexOf('/', word.length() - 2) + 1);
    return Stream.of(word, name, name.replaceFirst("(\\.\\w+|/)$", ""))
        .flatMap(spelling -> sites.stream().flatMap(site -> site.span().find(spelling).stream()))
        .findFirst()
        .orElse(sites.get(0).span().location());
  }

  Span origin() {
    Trail step = this;
    while (step.earlier != null) {
      step = step.earlier;
    }
    return step.site.span();
  }
}
