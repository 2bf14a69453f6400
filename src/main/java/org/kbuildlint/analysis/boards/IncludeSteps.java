package org.kbuildlint.analysis.boards;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileArchitectures;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.Verdict;
import org.kbuildlint.analysis.blocks.LineConditions;
import org.kbuildlint.analysis.files.FileUses;
import org.kbuildlint.analysis.includes.ResolvedIncludes.Use;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.Note;

/**
 * The ways into a tree's files that are the same for every board, other than the Makefiles' lists.
 */
final class IncludeSteps {
  /** The whole tree, with a class for every kind of file that is followed. */
  final Analysis analysis;

  final LineConditions lines;

  /** The files that something uses in a way which is not followed, and when it may. */
  final SortedMap<String, Condition> starts = new TreeMap<>();

  /** The files of class unknown, and when the build may come to the line that leaves them so. */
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
    for (String file : analysis.filesOf(FileClass.UNKNOWN)) {
      analysis
          .groundsFor(file)
          .map(Note::location)
          .filter(place -> !place.isWholeFile() || !FileKind.isDeviceTree(place.path()))
          .filter(place -> !analysis.isInOutsideFolder(place.path()))
          .ifPresent(place -> doubted.put(file, places.withinReachOf(place.path())));
    }
    analysis
        .verdicts()
        .forEach(
            (file, verdict) ->
                namersOf(file, verdict)
                    .map(places::withinReachOf)
                    .forEach(when -> starts.merge(file, when, analysis.feasibility()::either)));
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

  /** The Makefiles, scripts and generators that name a file. */
  private Stream<String> namersOf(String file, Verdict verdict) {
    if (file.endsWith(".h")) {
      return uses.wider().stream().flatMap(wider -> wider.mentions().filesNaming(file));
    }
    return FileKind.isSourceOrRust(file) && verdict.fileClass().isBuilt()
        ? Stream.ofNullable(verdict.place()).map(place -> place.path())
        : Stream.empty();
  }

  /** What the directives of a file may pull in. */
  List<Use> from(String file) {
    List<Use> all = new ArrayList<>(toSources.getOrDefault(file, List.of()));
    uses.wider().stream()
        .flatMap(wider -> wider.includes().usesIn(file).stream())
        .filter(use -> !use.files().stream().allMatch(FileKind::isSourceOrRust))
        .forEach(all::add);
    return all;
  }
}
