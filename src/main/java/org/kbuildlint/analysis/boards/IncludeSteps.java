package org.kbuildlint.analysis.boards;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileArchitectures;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.Verdict;
import org.kbuildlint.analysis.blocks.LineConditions;
import org.kbuildlint.analysis.files.FileUses;
import org.kbuildlint.analysis.files.Mentions;
import org.kbuildlint.analysis.includes.ResolvedIncludes.Use;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Problem;

/**
 * The ways into a tree's files that are the same for every board, other than the Makefiles' lists.
 */
final class IncludeSteps {
  /** The whole tree, with a class for every kind of file that is followed. */
  final Analysis analysis;

  final LineConditions lines;

  /** The files that something uses in a way which is not followed, and when it may. */
  final SortedMap<String, Condition> starts = new TreeMap<>();

  /**
   * The headers and {@code .dtsi} files that each name in a Makefile, a script or a generator may
   * mean, and when the build may come to one that spells it.
   */
  final SortedMap<String, SortedMap<String, Condition>> namedFiles = new TreeMap<>();

  /**
   * The files that a line may use which could not be followed, and when the build may come to such
   * a line.
   */
  final SortedMap<String, Condition> doubted = new TreeMap<>();

  private final FileUses uses;

  /** By includer, the directives that pull in sources and Rust files. */
  private final Map<String, List<Use>> toSources = new TreeMap<>();

  IncludeSteps(Analysis given) {
    uses = given.uses();
    analysis = given.whole().following(uses.kinds());
    lines = new LineConditions(analysis);
    List<String> sources =
        analysis.classes().keySet().stream().filter(FileKind::isSourceOrRust).toList();
    Graphs.reachable(sources, this::noteStepsTo);
    FileArchitectures places = new FileArchitectures(analysis);
    Set<String> unclassed = new HashSet<>(toSources.keySet());
    uses.wider().ifPresent(wider -> unclassed.addAll(wider.includes().entryPoints()));
    unclassed.stream()
        .filter(file -> !uses.isClassed(file) && !analysis.isInOutsideFolder(file))
        .filter(file -> file.endsWith(".h") || uses.inclusions().isUnnamed(file))
        .forEach(file -> starts.put(file, places.withinReachOf(file)));
    for (String file : analysis.classes().keySet()) {
      placesOfDoubtAbout(file)
          .filter(place -> !place.isWholeFile() || !FileKind.isDeviceTree(place.path()))
          .filter(place -> !analysis.isInOutsideFolder(place.path()))
          .forEach(
              place ->
                  doubted.merge(
                      file, places.withinReachOf(place.path()), analysis.feasibility()::either));
    }
    analysis
        .verdicts()
        .forEach(
            (file, verdict) ->
                whenNamed(file, verdict, places)
                    .forEach(when -> starts.merge(file, when, analysis.feasibility()::either)));
    for (String header :
        analysis.verdicts().keySet().stream()
            .filter(file -> file.endsWith(".h") || file.endsWith(".dtsi"))
            .toList()) {
      uses.wider().stream()
          .flatMap(wider -> wider.mentions().namersOf(header))
          .forEach(
              namer ->
                  namedFiles
                      .computeIfAbsent(namer.name(), absent -> new TreeMap<>())
                      .merge(
                          header,
                          places.withinReachOf(namer.file()),
                          analysis.feasibility()::either));
    }
  }

  /**
   * A doubt counts for one board even if another configuration surely uses the file. Such a line is
   * not taken to reach into a folder that is none of Kbuild's.
   */
  private Stream<Location> placesOfDoubtAbout(String file) {
    Stream<Note> grounds =
        analysis.groundsFor(file).stream()
            .filter(any -> analysis.classes().get(file) == FileClass.UNKNOWN);
    Stream<Problem> others =
        analysis.isInOutsideFolder(file)
            ? Stream.empty()
            : Stream.concat(analysis.doubtsAbout(file), uses.gapsFor(file, any -> true));
    Stream<Location> options =
        uses.widerFor(file).stream()
            .filter(any -> !analysis.isInOutsideFolder(file))
            .flatMap(wider -> wider.mentions().optionsNaming(file));
    return Stream.of(grounds.map(Note::location), others.map(Problem::location), options)
        .flatMap(Function.identity());
  }

  /** Gives the includers that get no class, through which others may come to the file. */
  private Stream<String> noteStepsTo(String file) {
    List<String> unclassed = new ArrayList<>();
    uses.inclusions()
        .edgesTo(file)
        .forEach(
            edge -> {
              boolean isOnlyMeaning = analysis.includes().filesMeantBy(edge).size() == 1;
              toSources
                  .computeIfAbsent(edge.includer(), absent -> new ArrayList<>())
                  .add(new Use(edge.directive(), List.of(file), isOnlyMeaning));
              unclassed.add(edge.includer());
            });
    return unclassed.stream().filter(one -> !one.endsWith(".h") && !uses.isClassed(one));
  }

  /**
   * When the build comes to each Makefile that names a source. Kbuild's own scripts count for any
   * goal, since they work on lists that only a real build writes.
   */
  private Stream<Condition> whenNamed(String file, Verdict verdict, FileArchitectures places) {

    if (!FileKind.isSourceOrRust(file) || !verdict.fileClass().isBuilt()) {
      return Stream.empty();
    }
    Stream<Location> inScripts =
        verdict.fileClass() == FileClass.EXTRA_TARGET && file.startsWith("scripts/")
            ? new Mentions(
                    analysis.tree(), analysis.graph(), uses.names(), analysis.includes().files())
                .usesOf(file)
                .map(Mentions.Use::location)
                .filter(place -> analysis.project().dialect().isKbuildScript(place.path()))
            : Stream.empty();
    return Stream.concat(Stream.ofNullable(verdict.place()), inScripts)
        .map(place -> places.withinReachOf(place.path()));
  }

  /** What the directives of a file may pull in. */
  List<Use> from(String file) {
    List<Use> all = new ArrayList<>(toSources.getOrDefault(file, List.of()));
    uses.wider().stream()
        .flatMap(wider -> wider.includes().plainUsesIn(file).stream())
        .filter(use -> !use.files().stream().allMatch(FileKind::isSourceOrRust))
        .forEach(all::add);
    return all;
  }
}
