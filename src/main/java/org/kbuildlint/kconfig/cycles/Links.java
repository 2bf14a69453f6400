package org.kbuildlint.kconfig.cycles;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.kbuildlint.kconfig.model.ConflictWording;
import org.kbuildlint.kconfig.model.Entry;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Generation.Recursion;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.source.Note;

/**
 * The ties between symbols that {@code conf} follows in {@code sym_check_deps}. It checks a choice
 * and its members as one, so a member leads to its choice, and the choice to all that they read.
 */
final class Links {
  /** The first symbol takes its value from the second, as the notes say. */
  record Link(String from, String to, boolean isSelected, List<Note> notes) {}

  private final KconfigModel model;
  private final int[] choices;
  private final Map<Integer, List<Integer>> members = new HashMap<>();
  private final BitSet hasMembers = new BitSet();

  Links(KconfigModel model) {
    this.model = model;
    choices = new int[model.table.capacity()];
    Arrays.fill(choices, Names.NONE);
    for (Entry entry : model.entriesOfChoices()) {
      Symbol symbol = entry.defined();
      Entry choice = entry.choice();
      if (choice != null && choices[symbol.index] == Names.NONE && isMember(entry)) {
        choices[symbol.index] = choice.statement().symbol();
        hasMembers.set(choices[symbol.index]);
        members.computeIfAbsent(choices[symbol.index], none -> new ArrayList<>()).add(symbol.index);
      }
    }
  }

  /** Since choices lost their modes, an option that hangs on a member is a member too. */
  private boolean isMember(Entry entry) {
    return entry.statement().kind == Statement.Kind.CONFIG
        && (entry.defined().choice() != null
            || !model.generation.choicesHaveModes() && model.generation.syntax().isKnown());
  }

  int choiceOf(int name) {
    return choices[name];
  }

  List<Integer> membersOf(int name) {
    return hasMembers.get(name) ? members.getOrDefault(name, List.of()) : List.of();
  }

  List<Link> from(String name) {
    int number = model.names.numberOf(name);
    if (choiceOf(number) != Names.NONE) {
      Symbol choice = model.table.get(choiceOf(number));
      Note note = new Note(choice.location(), name + " is a member of this choice");
      return List.of(new Link(name, choice.name, false, List.of(note)));
    }
    List<Link> links = new ArrayList<>();
    collect(name, name, links);
    membersOf(number).forEach(member -> collect(name, model.table.get(member).name, links));
    return links;
  }

  private void collect(String from, String name, List<Link> links) {
    Recursion recursion = model.generation.recursion();
    for (Entry entry : model.table.mentionsOf(model.names.numberOf(name))) {
      boolean defines = entry.statement().symbolName().equals(name);
      if (defines && recursion != Recursion.PROPERTIES) {
        guards(from, inherited(entry, Property.Kind.DEPENDS), List.of(), links);
      }
      for (Property property : entry.statement().properties) {
        Line line = new Line(entry, property);
        if (isFollowedBackwards(property)) {
          if (property.value().toString().equals(name)) {
            List<Note> reverseDependency = List.of(ConflictWording.noteOn(line));
            links.add(new Link(from, entry.statement().symbolName(), true, reverseDependency));
            // The selector's dependencies are reached through it, which keeps it in the cycle.
            boolean isReached = recursion != Recursion.PROPERTIES;
            if (guardsOf(line).stream().noneMatch(this::isNever)) {
              guards(from, isReached ? List.of(line) : guardsOf(line), reverseDependency, links);
            }
          }
        } else if (defines
            && property.kind() != Property.Kind.DEPENDS
            && property.kind() != Property.Kind.VISIBLE) {
          guards(from, guardsOf(line), List.of(), links);
          if (property.kind() == Property.Kind.DEFAULT
              && entry.statement().kind != Statement.Kind.CHOICE) {
            value(from, line, links);
          }
        }
      }
    }
  }

  /** A release that does not follow {@code imply} takes its condition for the implier's own. */
  private boolean isFollowedBackwards(Property property) {
    return model.generation.recursion() == Recursion.IMPLIES
        ? property.isSelectOrImply()
        : property.kind() == Property.Kind.SELECT;
  }

  private void value(String from, Line line, List<Link> links) {
    line.property()
        .value()
        .forEach(
            expr -> {
              if (expr instanceof Expr.Ref ref) {
                links.add(new Link(from, ref.name(), false, List.of(ConflictWording.noteOn(line))));
              }
            });
  }

  private static List<Line> guardsOf(Line line) {
    List<Line> guards = new ArrayList<>(List.of(line));
    guards.addAll(inherited(line.entry(), Property.Kind.DEPENDS));
    if (line.property().kind() == Property.Kind.PROMPT) {
      guards.addAll(inherited(line.entry(), Property.Kind.VISIBLE));
    }
    return guards;
  }

  private static List<Line> inherited(Entry entry, Property.Kind kind) {
    List<Line> lines = new ArrayList<>();
    for (Entry outer = entry; outer != null; outer = outer.parent()) {
      for (Property property : outer.statement().properties) {
        if (property.kind() == kind) {
          lines.add(new Line(outer, property));
        }
      }
    }
    return lines;
  }

  /** The lines hold together or not at all, so one that is n makes {@code conf} drop them all. */
  private void guards(String from, List<Line> guards, List<Note> before, List<Link> links) {
    if (guards.stream().anyMatch(this::isNever)) {
      return;
    }
    for (Line guard : guards) {
      for (String name : SimplifiedCondition.of(guard.property().guard(), model).symbols()) {
        List<Note> notes = new ArrayList<>(before);
        notes.add(ConflictWording.noteOn(guard));
        links.add(new Link(from, name, false, notes));
      }
    }
  }

  private boolean isNever(Line guard) {
    return SimplifiedCondition.of(guard.property().guard(), model).equals(SimplifiedCondition.NO);
  }
}
