package org.kbuildlint.cli.formats;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.change.SettingChange;
import org.kbuildlint.analysis.change.UnitChange;
import org.kbuildlint.source.Printable;

/**
 * Puts the result of {@code diff} into lines for people: one for each cause, with the losses first.
 */
public final class DiffSummary {
  /** With more changes than this, a cause names only the first of its files. */
  private static final int MAX_LISTED = 40;

  private static final int MAX_CAUSES = 150;
  private static final int MAX_NAMES = 3;
  private static final int MAX_COLUMN = 56;

  /** A comment on a pull request may have 65,536 characters. */
  private static final int MAX_MARKDOWN = 60_000;

  /** The signs of the kinds of {@link UnitChange}, in their order, and then that of a setting. */
  private static final String SIGNS = "-+~>=";

  /**
   * The changes of one kind that one cause makes in the same places.
   *
   * @param where boards or architectures
   */
  private record Group(char sign, String where, String cause, List<String> items) {
    String head() {
      return items.get(0) + (items.size() == 1 ? "" : ", and " + (items.size() - 1) + " more");
    }
  }

  private record Key(char sign, String cause) {}

  private final DiffReport report;
  private final List<Group> groups = new ArrayList<>();

  public DiffSummary(DiffReport report) {
    this.report = report;
    Map<Key, Map<String, List<String>>> places = new LinkedHashMap<>();
    Set<List<String>> explained = new HashSet<>();
    for (UnitChange unit : report.units()) {
      String cause = unit.cause().get().message();
      explained.add(List.of(unit.board().orElse(""), cause));
      placesOf(places, new Key(SIGNS.charAt(unit.kind().ordinal()), cause), itemOf(unit))
          .addAll(unit.board().map(List::of).orElse(unit.architectures()));
    }
    // A line may name only its first option, so that is one which was lost, if any was.
    for (SettingChange setting :
        report.settings().stream()
            .sorted(Comparator.comparing(change -> !change.after().equals("n")))
            .toList()) {
      if (!explained.contains(List.of(setting.board(), setting.cause().message()))) {
        String item =
            "%s (%s to %s)"
                .formatted(setting.symbol(), shown(setting.before()), shown(setting.after()));
        placesOf(places, new Key('=', setting.cause().message()), item).add(setting.board());
      }
    }
    places.forEach(
        (key, items) ->
            items.keySet().stream()
                .collect(
                    Collectors.groupingBy(
                        item -> items.getOrDefault(item, List.of()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .forEach(
                    (where, alike) ->
                        groups.add(new Group(key.sign, named(where), key.cause, alike))));
    groups.sort(
        Comparator.comparing((Group group) -> SIGNS.indexOf(group.sign))
            .thenComparing(group -> -group.items.size()));
  }

  private static List<String> placesOf(
      Map<Key, Map<String, List<String>>> places, Key key, String item) {
    return places
        .computeIfAbsent(key, absent -> new LinkedHashMap<>())
        .computeIfAbsent(item, absent -> new ArrayList<>());
  }

  private static String shown(String value) {
    return value.isEmpty() ? "empty" : value;
  }

  private static String itemOf(UnitChange unit) {
    List<String> remarks = new ArrayList<>();
    if (unit.kind() == UnitChange.Kind.RELINKED) {
      remarks.add(unit.before() + " to " + unit.after());
    } else if (unit.before().equals("m") || unit.after().equals("m")) {
      remarks.add("m");
    }
    if (unit.after().equals(UnitChange.ABSENT)) {
      remarks.add("deleted");
    }
    unit.movedFrom()
        .filter(old -> unit.kind() != UnitChange.Kind.MOVED)
        .ifPresent(old -> remarks.add("was " + old));
    return unit.path() + (remarks.isEmpty() ? "" : " (" + String.join(", ", remarks) + ")");
  }

  private static String named(List<String> places) {
    return places.size() <= MAX_NAMES
        ? String.join(",", places)
        : places.get(0) + " and " + (places.size() - 1) + " more";
  }

  private boolean isSmall() {
    return groups.stream().mapToInt(group -> group.items.size()).sum() <= MAX_LISTED;
  }

  private String safe(String text) {
    return Printable.of(report.redaction().apply(text));
  }

  /** The one line that stands for the whole, without the baseline's name. */
  private String total(UnaryOperator<String> quoted) {
    String open =
        report.unknown().isEmpty()
            ? ""
            : "; not compared, because one side cannot tell: "
                + counted(report.unknown().size(), "source");
    if (report.isEmpty()) {
      return (report.boards().isEmpty()
              ? "no change: a plain make can compile the same "
                  + report.noun()
                  + "s on every architecture"
              : "no change: the same "
                  + report.noun()
                  + "s and settings for "
                  + quoted.apply(named(report.boards())))
          + open;
    }
    List<String> counts = new ArrayList<>();
    for (UnitChange.Kind kind : UnitChange.Kind.values()) {
      long count =
          report.units().stream()
              .filter(unit -> unit.kind() == kind)
              .map(UnitChange::path)
              .distinct()
              .count();
      if (count > 0) {
        counts.add(
            counted(count, report.noun())
                + switch (kind) {
                  case LEFT -> " left";
                  case ENTERED -> " entered";
                  case RELINKED -> " changed between y and m";
                  case MOVED -> " moved";
                });
      }
    }
    long symbols = report.settings().stream().map(SettingChange::symbol).distinct().count();
    if (symbols > 0) {
      counts.add(counted(symbols, "setting") + " changed");
    }
    return String.join(", ", counts) + open;
  }

  private static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private String rest(int shown) {
    return "and " + counted(groups.size() - shown, "more line") + "; --format json has all";
  }

  public List<String> text() {
    List<Group> shown = groups.stream().limit(MAX_CAUSES).toList();
    int whereWidth =
        shown.stream()
            .mapToInt(group -> group.where.isEmpty() ? 0 : group.where.length() + 2)
            .max()
            .orElse(0);
    int headWidth =
        shown.stream()
            .mapToInt(group -> group.head().length())
            .filter(width -> width <= MAX_COLUMN)
            .max()
            .orElse(0);
    List<String> lines = new ArrayList<>();
    for (Group group : shown) {
      lines.add(
          StringUtils.rightPad(group.where, whereWidth)
              + group.sign
              + " "
              + StringUtils.rightPad(group.head(), headWidth)
              + "   "
              + group.cause);
      if (isSmall()) {
        group.items.stream().skip(1).forEach(item -> lines.add(" ".repeat(whereWidth + 2) + item));
      }
    }
    if (shown.size() < groups.size()) {
      lines.add(rest(shown.size()));
    }
    lines.add(total(name -> name) + "; compared with " + report.baseline());
    return lines.stream().map(this::safe).toList();
  }

  public List<String> markdown() {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "**kbuildlint**: "
                    + total(this::code)
                    + "; compared with "
                    + code(report.baseline())));
    if (!groups.isEmpty()) {
      lines.addAll(
          List.of(
              "",
              "| "
                  + (report.boards().isEmpty() ? "Architectures" : "Boards")
                  + " | Change | What | Cause |",
              "|---|---|---|---|"));
    }
    int room = MAX_MARKDOWN;
    for (int i = 0; i < groups.size(); i++) {
      Group group = groups.get(i);
      String what =
          isSmall()
              ? group.items.stream().map(this::code).collect(Collectors.joining("<br>"))
              : code(group.head());
      String kind =
          List.of("left", "entered", "y or m", "moved", "setting").get(SIGNS.indexOf(group.sign));
      String row =
          "| %s | %s | %s | %s |".formatted(code(group.where), kind, what, code(group.cause));
      room -= row.length();
      if (i == MAX_CAUSES || room < 0) {
        lines.addAll(List.of("", rest(i)));
        break;
      }
      lines.add(row);
    }
    return lines;
  }

  /** A code span, in which a name from the tree can be no link, mention or markup. */
  private String code(String text) {
    return text.isEmpty()
        ? ""
        : "`" + safe(text).replace('`', '\'').replace("\\|", "\\ |").replace("|", "\\|") + "`";
  }
}
