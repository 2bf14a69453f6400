package org.kbuildlint.sonar.scanner;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.change.BoardBuild;
import org.kbuildlint.analysis.change.Shipment;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.Silenced;
import org.kbuildlint.sonar.issues.Acceptance;
import org.kbuildlint.sonar.issues.IndexedFiles;
import org.kbuildlint.sonar.server.GateData;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.TreePaths;
import org.sonar.api.batch.fs.InputComponent;
import org.sonar.api.batch.sensor.SensorContext;
import org.sonar.api.measures.Metric;

/** Saves the measures of the tree and of what is new in it, on its files and on the project. */
final class Measures {
  /**
   * A file that has a measure is uploaded. Above this many sources, those that are built are
   * counted on one file of their folder, which keeps every folder's totals right at a tenth of the
   * cost.
   */
  static final int MAX_MEASURED_FILES = 5_000;

  private final Map<String, Map<Metric<Integer>, Integer>> byFile = new TreeMap<>();
  private final Map<Metric<Integer>, Integer> totals = new HashMap<>();
  private final Map<String, GateData> gateByFile = new TreeMap<>();
  private GateData projectsGate = new GateData(0, Map.of());

  private final IndexedFiles files;

  Measures(IndexedFiles files) {
    this.files = files;
  }

  void addTree(Analysis analysis) {
    List<BoardBuild> boards = Shipment.of(analysis).boards();
    Set<String> shipped =
        boards.stream().flatMap(board -> board.shipped().stream()).collect(Collectors.toSet());
    KbuildMetrics.SUMS.forEach(metric -> totals.put(metric, 0));
    SortedMap<String, FileClass> classes = analysis.classes();
    Map<String, String> standIns = new HashMap<>();
    classes.forEach(
        (path, fileClass) -> {
          if (fileClass.isBuilt()) {
            String holder =
                classes.size() <= MAX_MEASURED_FILES
                    ? path
                    : standIns.computeIfAbsent(
                        TreePaths.folderOf(path), folder -> makefileOf(folder).orElse(path));
            add(holder, KbuildMetrics.BUILT, 1);
            add(holder, KbuildMetrics.UNITS, fileClass.isUnit() ? 1 : 0);
            if (!boards.isEmpty()) {
              add(holder, KbuildMetrics.SHIPPED, shipped.contains(path) ? 1 : 0);
            }
          } else if (fileClass.isNeverBuilt()) {
            add(path, fileClass == FileClass.DEAD ? KbuildMetrics.DEAD : KbuildMetrics.ORPHANED, 1);
            add(path, KbuildMetrics.UNBUILT_LINES, analysis.tree().lineCount(path));
          } else if (fileClass == FileClass.UNKNOWN) {
            add(path, KbuildMetrics.UNKNOWN, 1);
          }
        });
    analysis.missingUnits().forEach(unit -> add(unit.location().path(), KbuildMetrics.MISSING, 1));
  }

  /** Counts the dead and orphaned files of the other kinds that an analysis follows. */
  void addOtherKinds(Analysis wider) {
    for (KbuildMetrics.OfKind metrics : KbuildMetrics.OTHER_KINDS) {
      if (wider.kinds().contains(metrics.kind())) {
        metrics.both().forEach(metric -> totals.put(metric, 0));
        wider.filesOf(FileClass.DEAD, metrics.kind()).forEach(path -> add(path, metrics.dead(), 1));
        wider
            .filesOf(FileClass.ORPHAN, metrics.kind())
            .forEach(path -> add(path, metrics.orphaned(), 1));
      }
    }
  }

  /**
   * A failed condition of the gate leads to the files that have its measure. A pull request shows
   * only the files that it changed, so there the blamed file has it.
   */
  void addNews(Verdict verdict, Map<Finding, Location> blamed, Acceptance acceptance) {
    Report news = verdict.comparison().news();
    totals.put(KbuildMetrics.NEW_SILENCED, 0);
    projectsGate = new GateData(verdict.newCount(), Map.of());
    news.findings().stream()
        .map(finding -> shownOn(blamed.getOrDefault(finding, finding.location())))
        .collect(Collectors.groupingBy(path -> path, Collectors.summingInt(path -> 1)))
        .forEach((path, count) -> gateByFile.put(path, new GateData(count, acceptance.in(path))));
    for (Silenced silenced : news.silenced()) {
      Location place =
          silenced.comments().stream().findFirst().orElse(silenced.finding().location());
      add(shownOn(place), KbuildMetrics.NEW_SILENCED, 1);
    }
  }

  /** The nearest Makefile stands in for a file that the scanner has not indexed. */
  private String shownOn(Location place) {
    Optional<String> found = Optional.of(place.path()).filter(path -> files.find(path).isPresent());
    for (String folder = place.path(); found.isEmpty() && !folder.isEmpty(); ) {
      folder = TreePaths.folderOf(folder);
      found = makefileOf(folder);
    }
    return found.orElse(place.path());
  }

  private Optional<String> makefileOf(String folder) {
    return Stream.of("Kbuild", "Makefile")
        .map(name -> TreePaths.join(folder, name))
        .filter(path -> files.find(path).isPresent())
        .findFirst();
  }

  private void add(String path, Metric<Integer> metric, int amount) {
    byFile.computeIfAbsent(path, absent -> new HashMap<>()).merge(metric, amount, Integer::sum);
    totals.merge(metric, amount, Integer::sum);
  }

  void save(SensorContext context) {
    byFile.forEach((path, sums) -> files.find(path).ifPresent(file -> save(context, file, sums)));
    gateByFile.forEach(
        (path, gate) ->
            files
                .find(path)
                .ifPresent(file -> save(context, file, KbuildMetrics.GATE_DATA, gate.toJson())));
    save(context, context.project(), totals);
    save(context, context.project(), KbuildMetrics.GATE_DATA, projectsGate.toJson());
  }

  private static void save(
      SensorContext context, InputComponent component, Map<Metric<Integer>, Integer> sums) {
    sums.forEach((metric, value) -> save(context, component, metric, value));
    KbuildMetrics.density(metric -> sums.getOrDefault(metric, 0))
        .ifPresent(density -> save(context, component, KbuildMetrics.DENSITY, density));
  }

  static <T extends Serializable> void save(
      SensorContext context, InputComponent component, Metric<T> metric, T value) {
    context.<T>newMeasure().forMetric(metric).on(component).withValue(value).save();
  }
}
