package org.kbuildlint.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.history.DeadFile;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/**
 * The findings and the unbuilt files, in rows that one change would each clear. The orphans of one
 * folder are one row.
 */
final class Causes {
  private static final int MAX_SHOWN_PLACES = 3;

  /** A row, with the lines of its files and the number of its findings that are not silenced. */
  record Ranked(Row row, int lines, int findings) {}

  private static final class Group {
    final List<Finding> faults = new ArrayList<>();
    final List<String> files = new ArrayList<>();
    int findings;
  }

  private final Analysis analysis;
  private final Map<String, DeadFile> unbuilt;
  private final ProjectPaths paths;
  private final Map<Object, Group> groups = new LinkedHashMap<>();
  private final Map<String, Set<String>> foldersByOrphansCause;

  /** The places of the files' reasons start at the project's top. */
  Causes(Analysis analysis, Report report, Map<String, DeadFile> unbuilt, ProjectPaths paths) {
    this.analysis = analysis;
    this.unbuilt = unbuilt;
    this.paths = paths;
    foldersByOrphansCause =
        unbuilt.keySet().stream()
            .filter(this::isOrphan)
            .collect(
                Collectors.groupingBy(
                    path -> analysis.orphan(path).cause(),
                    Collectors.mapping(TreePaths::folderOf, Collectors.toSet())));
    Map<String, Object> keys = new HashMap<>();
    for (Finding fault : report.faults()) {
      groupOf(keyOf(fault)).faults.add(fault);
      fault.units().forEach(unit -> keys.putIfAbsent(unit, keyOf(fault)));
    }
    report.findings().forEach(finding -> groupOf(keyOf(finding)).findings++);
    unbuilt.forEach(
        (path, file) ->
            groupOf(isOrphan(path) ? keyOfOrphan(path) : keys.getOrDefault(path, file.reason()))
                .files
                .add(path));
  }

  private Group groupOf(Object key) {
    return groups.computeIfAbsent(key, absent -> new Group());
  }

  private boolean isOrphan(String path) {
    return unbuilt.containsKey(path) && analysis.classOf(path) == FileClass.ORPHAN;
  }

  private Object keyOf(Finding fault) {
    return fault.rule().equals(Check.ORPHANED_SOURCE) && isOrphan(fault.subject())
        ? keyOfOrphan(fault.subject())
        : List.of(fault.rule(), fault.cause());
  }

  private Object keyOfOrphan(String path) {
    String cause = analysis.orphan(path).cause();
    return foldersByOrphansCause.getOrDefault(cause, Set.of()).size() > 1
        ? cause
        : Location.ofFile(TreePaths.folderOf(path));
  }

  /**
   * The largest come first, be it by files or by lines, so that a list that is cut has the top of
   * both.
   */
  List<Ranked> withFiles() {
    List<Ranked> all = ranked(group -> !group.files.isEmpty());
    double lines = Math.max(1, all.stream().mapToInt(Ranked::lines).sum());
    return all.stream()
        .sorted(
            Comparator.comparingDouble(
                one -> -Math.max(one.row.count() / (double) unbuilt.size(), one.lines / lines)))
        .toList();
  }

  /** The causes of the findings that keep no file from being built, those with the most first. */
  List<Ranked> withoutFiles() {
    return ranked(group -> group.files.isEmpty() && group.findings > 0).stream()
        .sorted(Comparator.comparingInt(one -> -one.findings))
        .toList();
  }

  private List<Ranked> ranked(Predicate<Group> isWanted) {
    return groups.values().stream()
        .filter(isWanted)
        .map(
            group ->
                new Ranked(
                    rowOf(group),
                    group.files.stream().mapToInt(path -> analysis.tree().lineCount(path)).sum(),
                    group.findings))
        .toList();
  }

  private Row rowOf(Group group) {
    boolean isOnLines = !group.faults.isEmpty() && group.files.stream().noneMatch(this::isOrphan);
    Note head = isOnLines ? headOf(group.faults) : sharedReason(group.files);
    List<Note> others =
        !isOnLines || group.faults.size() == 1
            ? List.of()
            : group.faults.stream()
                .limit(MAX_SHOWN_PLACES)
                .map(fault -> paths.inProject(new Note(fault.location(), fault.message())))
                .toList();
    List<Row.File> files =
        group.files.stream()
            .map(path -> Row.File.of(paths.inProject(path), fileAt(path)))
            .sorted(Comparator.comparingLong(file -> -file.since()))
            .toList();
    return new Row(
        head.location(),
        group.faults.isEmpty() ? "" : group.faults.get(0).rule(),
        head.message(),
        others,
        files,
        files.isEmpty() ? group.findings : files.size());
  }

  private Note headOf(List<Finding> faults) {
    Finding first = faults.get(0);
    return paths.inProject(
        faults.size() == 1
            ? new Note(first.location(), first.message())
            : new Note(
                Location.ofFile(
                    TreePaths.sharedFolder(
                        faults.stream().map(fault -> fault.location().path()).toList())),
                first.cause()));
  }

  private DeadFile fileAt(String path) {
    return Objects.requireNonNull(unbuilt.get(path));
  }

  private Note sharedReason(List<String> files) {
    List<Note> reasons = files.stream().map(path -> fileAt(path).reason()).distinct().toList();
    return reasons.size() == 1
        ? reasons.get(0)
        : new Note(
            Location.ofFile(paths.inProject(TreePaths.sharedFolder(files))),
            commonestOf(files.stream().map(path -> fileAt(path).reason().message()).toList()));
  }

  private static String commonestOf(List<String> messages) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    messages.forEach(message -> counts.merge(message, 1, Integer::sum));
    if (counts.size() <= 2) {
      return String.join("; or ", counts.keySet());
    }
    String commonest = Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
    return commonest + "; or one of " + (counts.size() - 1) + " other reasons";
  }

  /** The first rows that fit in so many lines. */
  static List<Map<String, Object>> toJson(List<Ranked> causes, int lines) {
    List<Map<String, Object>> rows =
        Row.cut(causes.stream().map(Ranked::row).toList(), lines).stream()
            .map(Row::toJson)
            .toList();
    for (int i = 0; i < rows.size(); i++) {
      rows.get(i).put("lines", causes.get(i).lines);
      rows.get(i).put("findings", causes.get(i).findings);
    }
    return rows;
  }
}
