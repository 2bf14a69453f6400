package org.kbuildlint.analysis.blocks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.conditions.Conflicts;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.conditions.Notation;
import org.kbuildlint.analysis.explain.Explainer;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.preprocessor.Outline.Turn;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** Writes the configurations that compile some lines. */
public final class LineConfigurator {
  /**
   * Lines of one file that stand under the same conditionals.
   *
   * @param name as the user knows them, such as {@code a.c:3-5,9}
   * @param first as the user has named it
   */
  public record Lines(String name, Location first) {}

  /** A {@code .config}, and the lines that it is for. */
  public record Part(Configuration configuration, List<Lines> lines) {}

  /**
   * The configurations, and what they leave out.
   *
   * @param left the lines for which none was found
   */
  public record Plan(List<Part> parts, List<Lines> left) {}

  private record UserValue(Lines lines, LineGoals.Goal goal) {}

  private record Group(Condition condition, List<UserValue> userValues) {}

  private final Analysis analysis;
  private final Optional<String> architecture;
  private final List<Variant> variants;
  private final Feasibility feasibility;
  private final DotConfig from;
  private final LineGoals goals;

  public LineConfigurator(Analysis analysis, Optional<String> architecture, DotConfig from) {
    this.analysis = analysis;
    this.architecture = architecture;
    this.from = from;
    variants = analysis.variantsToConfigure(architecture);
    feasibility = analysis.feasibility().limitedTo(variants);
    goals = new LineGoals(analysis.whole(), variants, from);
  }

  /**
   * A line joins the first configuration that can take it, so another is begun only for a line that
   * each of those rules out. A place without a line stands for its file.
   */
  public Plan plan(List<Location> places) {
    analysis.progress().begin("Searching for a configuration");
    List<Group> groups = new ArrayList<>();
    List<Lines> left = new ArrayList<>();
    for (Lines lines : byBlock(places)) {
      Location line = inTree(lines.first);
      boolean isClear =
          line.isWholeFile() || Outline.of(analysis.whole().tree(), line.path()).flaw().isEmpty();
      (isClear ? goals.of(line) : Optional.<LineGoals.Goal>empty())
          .ifPresentOrElse(goal -> join(groups, new UserValue(lines, goal)), () -> left.add(lines));
    }
    List<Part> parts = new ArrayList<>();
    for (Group group : groups) {
      List<Lines> lines = group.userValues.stream().map(UserValue::lines).toList();
      configure(group)
          .ifPresentOrElse(found -> parts.add(new Part(found, lines)), () -> left.addAll(lines));
    }
    return new Plan(parts, left);
  }

  private Location inTree(Location place) {
    return place.isWholeFile()
        ? Location.ofFile(
            Explainer.unitNamed(analysis.whole().tree(), analysis.subtree().inTree(place.path())))
        : LineExplainer.checked(analysis.whole().tree(), analysis.subtree(), place);
  }

  /** Call it with an analysis of every architecture. */
  public static Explanation whyNot(Analysis analysis, Optional<String> architecture, Lines lines) {
    return lines.first.isWholeFile()
        ? new Explainer(analysis, architecture).explain(lines.first.path())
        : new LineExplainer(analysis, architecture)
            .uncompiled(
                lines.name,
                LineExplainer.checked(analysis.whole().tree(), analysis.subtree(), lines.first))
            .withNotes(analysis.subtree()::shown);
  }

  private List<Lines> byBlock(List<Location> places) {
    Map<Location, SortedSet<Integer>> blocks = new LinkedHashMap<>();
    Map<String, String> paths = new HashMap<>();
    Map<String, Integer> lengths = new HashMap<>();
    for (Location place : places) {
      // Finding a line reads its file, which a long patch must not do for each.
      if (place.line() > lengths.getOrDefault(place.path(), -1)) {
        int last =
            places.stream()
                .filter(one -> one.path().equals(place.path()))
                .mapToInt(Location::line)
                .max()
                .orElseThrow();
        paths.put(place.path(), inTree(Location.ofLine(place.path(), last)).path());
        lengths.put(place.path(), last);
      }
      List<Turn> way =
          goals.wayTo(
              Location.ofLine(paths.getOrDefault(place.path(), place.path()), place.line()));
      int block =
          way.isEmpty() ? Math.min(place.line(), 1) : way.get(way.size() - 1).branch().firstLine();
      blocks
          .computeIfAbsent(Location.ofLine(place.path(), block), absent -> new TreeSet<>())
          .add(place.line());
    }
    return blocks.entrySet().stream()
        .map(
            block -> {
              Location first = Location.ofLine(block.getKey().path(), block.getValue().first());
              return new Lines(
                  first.path() + (first.isWholeFile() ? "" : ":" + ranges(block.getValue())),
                  first);
            })
        .toList();
  }

  private static String ranges(SortedSet<Integer> lines) {
    StringBuilder text = new StringBuilder();
    for (int line : lines) {
      if (!lines.contains(line - 1)) {
        text.append(text.isEmpty() ? "" : ",").append(line);
      } else if (!lines.contains(line + 1)) {
        text.append('-').append(line);
      }
    }
    return text.toString();
  }

  private void join(List<Group> groups, UserValue userValue) {
    for (int i = 0; i < groups.size(); i++) {
      Group group = groups.get(i);
      Optional<Condition> both = together(group.condition, userValue.goal.condition());
      if (both.isPresent()) {
        group.userValues.add(userValue);
        groups.set(i, new Group(both.get(), group.userValues));
        return;
      }
    }
    groups.add(new Group(userValue.goal.condition(), new ArrayList<>(List.of(userValue))));
  }

  private Optional<Condition> together(Condition one, Condition other) {
    try {
      return Optional.of(one.and(other))
          .filter(both -> !feasibility.isImpossibleIn(variants, both));
    } catch (LimitException tooLargeForOne) {
      return Optional.empty();
    }
  }

  private Optional<Configuration> configure(Group group) {
    List<String> provisos =
        group.userValues.stream()
            .filter(userValue -> !userValue.goal.unknown().isEmpty())
            .map(
                userValue ->
                    userValue.lines.name
                        + " may not be compiled"
                        + LineExplainer.proviso(userValue.goal.unknown()))
            .toList();
    try {
      return Configurator.meeting(analysis, group.condition, architecture, from)
          .map(
              found ->
                  new Configuration(
                      found.text(),
                      Stream.concat(found.changes().stream(), provisos.stream()).toList(),
                      List.of()));
    } catch (LimitException solverGaveUp) {
      return Optional.empty();
    }
  }

  /** Why no one configuration compiles lines that each have one. */
  public Explanation conflict(List<Lines> all) {
    List<Note> needs = new ArrayList<>();
    Condition together = Condition.TRUE;
    for (Lines lines : all) {
      Location line = inTree(lines.first);
      Condition condition = goals.of(line).orElseThrow().condition();
      String notation =
          Notation.of(variants.get(0).restrict(condition), analysis.project().conditions());
      needs.add(new Note(line, "it is compiled only if " + notation));
      together = feasibility.both(together, condition);
    }
    return new Explanation(
            false,
            "no one configuration compiles all of "
                + all.stream().map(Lines::name).collect(Collectors.joining(", ")),
            Conflicts.against(feasibility, together, variants, needs, needs.get(0).location()))
        .withNotes(analysis.subtree()::shown);
  }
}
