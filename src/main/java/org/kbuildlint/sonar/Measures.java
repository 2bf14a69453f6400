package org.kbuildlint.sonar;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.source.TreePaths;
import org.sonar.api.batch.fs.InputComponent;
import org.sonar.api.batch.sensor.SensorContext;
import org.sonar.api.measures.Metric;

/** Saves the measures that describe the tree, on its files and on the project. */
final class Measures {
  /**
   * A file that has a measure is uploaded. Above this many sources, those that are built are
   * counted on one file of their folder, which keeps every folder's totals right at a tenth of the
   * cost.
   */
  static final int MAX_MEASURED_FILES = 5_000;

  private final Map<String, Map<Metric<Integer>, Integer>> byFile = new TreeMap<>();
  private final Map<Metric<Integer>, Integer> totals = new HashMap<>();

  Measures(Analysis analysis, IndexedFiles files) {
    SortedMap<String, FileClass> classes = analysis.classes();
    Map<String, String> standIns = new HashMap<>();
    classes.forEach(
        (path, fileClass) -> {
          if (fileClass.isBuilt()) {
            String holder =
                classes.size() <= MAX_MEASURED_FILES
                    ? path
                    : standIns.computeIfAbsent(
                        TreePaths.folderOf(path), folder -> standIn(folder, path, files));
            add(holder, KbuildMetrics.BUILT, 1);
            add(holder, KbuildMetrics.UNITS, fileClass.isUnit() ? 1 : 0);
          } else if (fileClass == FileClass.DEAD || fileClass == FileClass.ORPHAN) {
            add(path, fileClass == FileClass.DEAD ? KbuildMetrics.DEAD : KbuildMetrics.ORPHANED, 1);
            add(
                path,
                KbuildMetrics.UNBUILT_LINES,
                (int) analysis.tree().textOrEmpty(path).lines().count());
          } else if (fileClass == FileClass.UNKNOWN) {
            add(path, KbuildMetrics.UNKNOWN, 1);
          }
        });
    analysis.missingUnits().forEach(unit -> add(unit.location().path(), KbuildMetrics.MISSING, 1));
  }

  private static String standIn(String folder, String source, IndexedFiles files) {
    return Stream.of("Kbuild", "Makefile")
        .map(name -> TreePaths.join(folder, name))
        .filter(path -> files.find(path).isPresent())
        .findFirst()
        .orElse(source);
  }

  private void add(String path, Metric<Integer> metric, int amount) {
    byFile.computeIfAbsent(path, absent -> new HashMap<>()).merge(metric, amount, Integer::sum);
    totals.merge(metric, amount, Integer::sum);
  }

  void save(SensorContext context, IndexedFiles files) {
    byFile.forEach((path, sums) -> files.find(path).ifPresent(file -> save(context, file, sums)));
    KbuildMetrics.SUMS.forEach(metric -> totals.putIfAbsent(metric, 0));
    save(context, context.project(), totals);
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
