package org.kbuildlint.sonar.server;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.ToIntFunction;
import org.kbuildlint.source.FileKind;
import org.sonar.api.measures.Metric;
import org.sonar.api.measures.Metric.ValueType;
import org.sonar.api.measures.Metrics;

/** The metrics. */
public final class KbuildMetrics implements Metrics {
  public static final Metric<Integer> UNITS =
      metric(
              "kbuild_units",
              "Units",
              "Files that some configuration compiles through an obj- or lib- list",
              ValueType.INT)
          .create();

  /** It is there only where boards are set. */
  public static final Metric<Integer> SHIPPED =
      metric(
              "kbuild_shipped_units",
              "Shipped Units",
              "Units that at least one of the team's boards compiles",
              ValueType.INT)
          .create();

  public static final Metric<Integer> DEAD =
      faults("kbuild_dead_units", "Dead Units", "Files behind a gate that never opens");
  public static final Metric<Integer> ORPHANED =
      faults("kbuild_orphaned_files", "Orphaned Files", "Files that nothing builds or includes");
  public static final Metric<Integer> UNKNOWN =
      faults(
          "kbuild_unknown_files", "Unknown Files", "Files about which the analysis is incomplete");
  public static final Metric<Integer> MISSING =
      faults(
          "kbuild_missing_sources",
          "Missing Sources",
          "Objects and folders that can be built but are absent");

  /**
   * The metrics of a kind of file other than sources. They are there only while a rule on its
   * orphans is active.
   */
  public record OfKind(FileKind kind, Metric<Integer> dead, Metric<Integer> orphaned) {
    private static OfKind named(FileKind kind, String plural) {
      String key = plural.toLowerCase(Locale.ROOT).replace(' ', '_');
      return new OfKind(
          kind,
          faults(
              "kbuild_dead_" + key,
              "Dead " + plural,
              plural + " that only a gate which never opens leads to"),
          faults(
              "kbuild_orphaned_" + key,
              "Orphaned " + plural,
              plural + " that nothing builds or includes"));
    }

    public List<Metric<Integer>> both() {
      return List.of(dead, orphaned);
    }
  }

  public static final List<OfKind> OTHER_KINDS =
      List.of(
          OfKind.named(FileKind.HEADER, "Headers"),
          OfKind.named(FileKind.DEVICE_TREE, "Device Trees"),
          OfKind.named(FileKind.RUST, "Rust Files"));

  public static final Metric<Integer> UNBUILT_LINES =
      faults("kbuild_unbuilt_lines", "Unbuilt Lines", "Lines in dead and orphaned files");
  public static final Metric<Double> DENSITY =
      metric(
              "kbuild_built_density",
              "Built Files (%)",
              "Files that can be built, as a share of those plus the dead and orphaned",
              ValueType.PERCENT)
          .setDirection(Metric.DIRECTION_BETTER)
          .setQualitative(true)
          .setWorstValue(0.0)
          .setBestValue(100.0)
          .setDecimalScale(2)
          .create();

  /** A pull request's gate looks only at metrics whose key starts with {@code new_}. */
  public static final Metric<Integer> NEW_FINDINGS =
      faults(
          "new_kbuild_findings",
          "New Kbuild Findings",
          "Findings that the baseline lacks. An accepted one goes at the next scan, once its rule's other issues in the file are accepted too: the server does not tell them apart. The Kbuild page says what to do.");

  public static final Metric<Integer> NEW_ACCEPTED =
      metric(
              "new_kbuild_accepted",
              "Accepted New Kbuild Findings",
              "Findings that the baseline lacks, and whose issues are accepted or false positives",
              ValueType.INT)
          .create();

  public static final Metric<Integer> NEW_SILENCED =
      faults(
          "new_kbuild_silenced",
          "Newly Silenced Kbuild Findings",
          "Findings that a comment or a setting silences, and did not in the baseline");

  /** Those that are counted against the baseline. They add up like the sums. */
  public static final List<Metric<Integer>> NEWS = List.of(NEW_FINDINGS, NEW_SILENCED);

  /** What a folder's density is worked out from. */
  public static final Metric<Integer> BUILT =
      metric(
              "kbuild_built_files",
              "Built Files",
              "Files that some configuration builds",
              ValueType.INT)
          .setHidden(true)
          .create();

  public static final Metric<String> PAGE =
      metric("kbuild_page_data", "Kbuild Page Data", "What the Kbuild page shows", ValueType.DATA)
          .setHidden(true)
          .setDeleteHistoricalData(true)
          .create();

  /** It holds a {@link GateData}. */
  public static final Metric<String> GATE_DATA =
      metric(
              "kbuild_gate_data",
              "Kbuild Gate Data",
              "What New Kbuild Findings is worked out from",
              ValueType.DATA)
          .setHidden(true)
          .setDeleteHistoricalData(true)
          .create();

  /** Those that add up over files and folders. */
  public static final List<Metric<Integer>> SUMS =
      List.of(UNITS, DEAD, ORPHANED, UNKNOWN, MISSING, UNBUILT_LINES, BUILT);

  public KbuildMetrics() {}

  private static Metric.Builder metric(
      String key, String name, String description, ValueType type) {
    return new Metric.Builder(key, name, type).setDescription(description).setDomain("Kbuild");
  }

  private static Metric<Integer> faults(String key, String name, String description) {
    return metric(key, name, description, ValueType.INT)
        .setDirection(Metric.DIRECTION_WORST)
        .setQualitative(true)
        .setBestValue(0.0)
        .create();
  }

  /** Nothing if there is no file to count. */
  public static OptionalDouble density(ToIntFunction<Metric<Integer>> sums) {
    int counted = sums.applyAsInt(BUILT) + sums.applyAsInt(DEAD) + sums.applyAsInt(ORPHANED);
    return counted == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(100.0 * sums.applyAsInt(BUILT) / counted);
  }

  @Override
  @SuppressWarnings("rawtypes") // The interface asks for the raw type.
  public List<Metric> getMetrics() {
    List<Metric> all = new ArrayList<>(SUMS);
    OTHER_KINDS.forEach(kind -> all.addAll(kind.both()));
    all.addAll(NEWS);
    all.addAll(List.of(NEW_ACCEPTED, SHIPPED, DENSITY, PAGE, GATE_DATA));
    return all;
  }
}
