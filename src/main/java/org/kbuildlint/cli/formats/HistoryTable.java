package org.kbuildlint.cli.formats;

import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.history.DeadFile;
import org.kbuildlint.history.DeadFiles.Fate;
import org.kbuildlint.history.History;
import org.kbuildlint.history.Revisions;
import org.kbuildlint.history.Totals;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Printable;

/** Writes the points of a history as text, CSV or JSON. */
public final class HistoryTable {
  public static final String CSV_HEADING =
      "revision,commit,date,units,dead,orphan,unknown,died,revived,deleted,error";

  /** More files of one fate than this are counted, not listed, in text. */
  private static final int MAX_FILES_SHOWN = 10;

  private static final Map<Fate, String> WORDS =
      Map.of(
          Fate.DIED,
          "died",
          Fate.CAME_BACK,
          "revived",
          Fate.DELETED,
          "deleted",
          Fate.UNCHECKED,
          "unchecked");

  private final String nameFormat;

  /** The names are those of all the revisions, so that the columns line up. */
  public HistoryTable(Stream<String> names) {
    nameFormat =
        "%-"
            + Math.max(
                "revision".length(),
                names.mapToInt(name -> Printable.of(name).length()).max().orElse(0))
            + "s  %-10s";
  }

  public String heading() {
    return (nameFormat + " %7s %7s %7s %7s")
        .formatted("revision", "date", "units", "dead", "orphan", "unknown");
  }

  public List<String> text(History.Point point) {
    List<String> lines = new ArrayList<>();
    lines.add(
        nameFormat.formatted(Printable.of(point.name()), point.commit().date().toLocalDate())
            + point
                .totals()
                .map(
                    totals ->
                        " %7d %7d %7d %7d"
                            .formatted(
                                totals.units(), totals.dead(), totals.orphan(), totals.unknown()))
                .orElseGet(() -> "   cannot be analysed: " + point.failure().orElseThrow()));
    point
        .revision()
        .base()
        .filter(base -> !point.step().fates().isEmpty())
        .ifPresent(base -> lines.add("  since " + base.name() + ":"));
    point
        .step()
        .fates()
        .forEach(
            (fate, files) -> {
              files.entrySet().stream()
                  .limit(MAX_FILES_SHOWN)
                  .forEach(
                      file ->
                          lines.add(
                              "  %-9s %s%s"
                                  .formatted(
                                      WORDS.get(fate),
                                      file.getKey(),
                                      fate == Fate.DIED || fate == Fate.UNCHECKED
                                          ? ": " + reasonOf(file.getKey(), file.getValue())
                                          : "")));
              if (files.size() > MAX_FILES_SHOWN) {
                lines.add(
                    "  %-9s and %d more"
                        .formatted(WORDS.get(fate), files.size() - MAX_FILES_SHOWN));
              }
            });
    return lines.stream().map(Printable::of).toList();
  }

  private static String reasonOf(String path, DeadFile file) {
    Note reason = file.reason();
    return (reason.location().equals(Location.ofFile(path)) ? "" : reason.location() + ": ")
        + reason.message();
  }

  public static String csv(History.Point point) {
    Stream<?> counts =
        point
            .totals()
            .<Stream<?>>map(
                totals ->
                    Stream.of(
                        totals.units(),
                        totals.dead(),
                        totals.orphan(),
                        totals.unknown(),
                        point.step().filesOf(Fate.DIED).size(),
                        point.step().filesOf(Fate.CAME_BACK).size(),
                        point.step().filesOf(Fate.DELETED).size(),
                        ""))
            .orElseGet(() -> Stream.of("", "", "", "", "", "", "", point.failure().orElseThrow()));
    return Csv.row(
        Stream.concat(Stream.of(point.name(), point.commit().id(), dateOf(point)), counts));
  }

  private static String dateOf(History.Point point) {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(point.commit().date());
  }

  public static Map<String, Object> json(History.Point point) {
    Optional<Totals> totals = point.totals();
    return Json.object(
        "revision", point.name(),
        "commit", point.commit().id(),
        "date", dateOf(point),
        "subject", point.commit().subject(),
        "base", point.revision().base().map(Revisions.Revision::name).orElse(null),
        "units", totals.map(Totals::units).orElse(null),
        "dead", totals.map(Totals::dead).orElse(null),
        "orphan", totals.map(Totals::orphan).orElse(null),
        "unknown", totals.map(Totals::unknown).orElse(null),
        "died",
            point.step().filesOf(Fate.DIED).entrySet().stream()
                .map(
                    file ->
                        Json.object(
                            "path",
                            file.getKey(),
                            "reason",
                            reasonOf(file.getKey(), file.getValue())))
                .toList(),
        "revived", List.copyOf(point.step().filesOf(Fate.CAME_BACK).keySet()),
        "deleted", List.copyOf(point.step().filesOf(Fate.DELETED).keySet()),
        "unchecked", List.copyOf(point.step().filesOf(Fate.UNCHECKED).keySet()),
        "error", point.failure().orElse(null));
  }
}
