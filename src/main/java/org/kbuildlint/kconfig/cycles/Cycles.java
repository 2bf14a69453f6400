package org.kbuildlint.kconfig.cycles;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.cycles.Links.Link;
import org.kbuildlint.kconfig.model.Entry;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.source.Graphs;

/**
 * Finds a model's recursive dependencies. One wrong line often closes many cycles, so it gives
 * short ones that share no symbol.
 */
public final class Cycles {
  private final KconfigModel model;
  private final Links links;
  private final BitSet suspects;
  private final Map<String, List<Link>> known = new HashMap<>();
  private final Set<String> open = new HashSet<>();
  private final Set<String> seen = new HashSet<>();
  private final SortedSet<String> reentered = new TreeSet<>();

  private Cycles(KconfigModel model, Map<Statement, Entry> cleared) {
    this.model = model;
    links = new Links(model);
    suspects =
        cleared.isEmpty()
            ? CycleSieve.suspects(model, links)
            : CycleSieve.suspects(model, links, cleared);
  }

  /** Those that the tree's own {@code conf} would report, model by model. */
  public static List<Cycle> in(List<KconfigModel> models) {
    List<Cycle> found = new ArrayList<>();
    Map<Statement, Entry> cleared = new IdentityHashMap<>();
    for (KconfigModel model : models.stream().filter(one -> !one.isOpaque()).toList()) {
      Cycles cycles = new Cycles(model, cleared);
      found.addAll(cycles.find());
      if (cleared.isEmpty() && cycles.suspects.isEmpty()) {
        model.entries().forEach(entry -> cleared.put(entry.statement(), entry));
      }
    }
    return found;
  }

  /**
   * Whether one symbol's value hangs on another's, so that a line the other way would close a
   * cycle.
   */
  public static boolean hangsOn(KconfigModel model, String symbol, String other) {
    Links links = new Links(model);
    return Graphs.lazilyReachable(
            symbol,
            name ->
                model.names.numberOf(name) == Names.NONE
                    ? Stream.empty()
                    : links.from(name).stream().map(Link::to))
        .anyMatch(other::equals);
  }

  private List<Cycle> find() {
    if (suspects.isEmpty()) {
      return List.of();
    }
    model.names.all().stream().filter(this::isSuspect).sorted().forEach(this::search);
    List<List<Link>> rings = new ArrayList<>();
    reentered.forEach(name -> rings.add(shortestThrough(name)));
    rings.sort(Comparator.comparing(List::size));
    Set<String> reported = new HashSet<>();
    List<Cycle> cycles = new ArrayList<>();
    for (List<Link> ring : rings) {
      List<String> names = ring.stream().map(Link::from).toList();
      if (Collections.disjoint(reported, names)) {
        reported.addAll(names);
        cycles.add(cycleOf(ring));
      }
    }
    return cycles;
  }

  /** Lines that follow an error may have been given to the wrong symbol. */
  private boolean isSuspect(String name) {
    int number = model.names.numberOf(name);
    return number != Names.NONE && suspects.get(number) && !model.isDoubtful(name);
  }

  private List<Link> linksFrom(String name) {
    return known.computeIfAbsent(
        name, absent -> links.from(name).stream().filter(link -> isSuspect(link.to())).toList());
  }

  private void search(String name) {
    if (open.contains(name)) {
      reentered.add(name);
    } else if (seen.add(name)) {
      open.add(name);
      for (Link link : linksFrom(name)) {
        search(link.to());
      }
      open.remove(name);
    }
  }

  private List<Link> shortestThrough(String start) {
    Map<String, Link> arrivals = new HashMap<>();
    Deque<String> pending = new ArrayDeque<>(List.of(start));
    while (!arrivals.containsKey(start)) {
      for (Link link : linksFrom(pending.remove())) {
        if (arrivals.putIfAbsent(link.to(), link) == null) {
          pending.add(link.to());
        }
      }
    }
    List<Link> ring = new ArrayList<>();
    for (Link link = arrivals.get(start);
        link != null;
        link = link.from().equals(start) ? null : arrivals.get(link.from())) {
      ring.add(link);
    }
    Collections.reverse(ring);
    return ring;
  }

  /** It starts at a selector, the likeliest culprit, and at the same one in every model. */
  private Cycle cycleOf(List<Link> ring) {
    Link last =
        Collections.min(
            ring,
            Comparator.comparing((Link link) -> !link.isSelected())
                .thenComparing(link -> Statement.isChoiceName(link.to()))
                .thenComparing(Link::to));
    List<Link> turned = new ArrayList<>(ring);
    Collections.rotate(turned, -ring.indexOf(last) - 1);
    List<String> names = turned.stream().map(Link::from).toList();
    return new Cycle(
        names.stream().map(name -> Statement.isChoiceName(name) ? "a choice" : name).toList(),
        names.stream().flatMap(name -> model.definitionsOf(name).stream().limit(1)).toList(),
        turned.stream().flatMap(link -> link.notes().stream()).distinct().toList());
  }
}
