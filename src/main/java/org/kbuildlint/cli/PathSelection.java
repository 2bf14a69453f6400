package org.kbuildlint.cli;

import java.util.List;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Suggestion;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Narrows a check to the findings in or about some files and folders. */
final class PathSelection {
  private final SourceTree tree;
  private final List<String> paths;

  /** No path at all selects everything. */
  PathSelection(SourceTree tree, List<String> paths) {
    this.tree = tree;
    this.paths = paths.stream().map(path -> tree.resolve(path).orElse(normal(path))).toList();
  }

  private static String normal(String path) {
    return path.startsWith("/") ? path : TreePaths.normalize(path);
  }

  /** Incomplete places all stay, since any of them may hide a finding here. */
  Comparison narrow(Comparison comparison) {
    if (paths.isEmpty()) {
      return comparison;
    }
    paths.forEach(path -> requireKnown(path, comparison.whole()));
    return new Comparison(
        comparison.baseline(),
        narrow(comparison.whole()),
        narrow(comparison.news()),
        comparison.idleComments().stream()
            .filter(note -> isSelected(note.location().path()))
            .toList());
  }

  private Report narrow(Report report) {
    return new Report(
        report.findings().stream().filter(this::isSelected).toList(),
        report.incomplete(),
        report.silenced().stream().filter(silenced -> isSelected(silenced.finding())).toList());
  }

  /** A misspelt path must not pass for a clean one. A missing source is a path all the same. */
  private void requireKnown(String path, Report report) {
    if (!tree.isFile(path)
        && !tree.isFolder(path)
        && report.faults().stream()
            .flatMap(PathSelection::pathsOf)
            .noneMatch(named -> TreePaths.isWithin(named, path))) {
      List<String> all =
          tree.files().stream()
              .flatMap(file -> Stream.of(file, TreePaths.folderOf(file)))
              .distinct()
              .toList();
      throw new UsageException(
          path + " is no file or folder of the tree" + Suggestion.amongPaths(path, all));
    }
  }

  private boolean isSelected(Finding finding) {
    return pathsOf(finding).anyMatch(this::isSelected);
  }

  private boolean isSelected(String path) {
    return paths.stream().anyMatch(selected -> TreePaths.isWithin(path, selected));
  }

  /**
   * Its place, the sources that it keeps from being built, and those of an object that it names.
   */
  private static Stream<String> pathsOf(Finding finding) {
    String place = finding.location().path();
    String named = TreePaths.join(TreePaths.folderOf(place), finding.subject());
    Stream<String> subjects =
        finding.subject().endsWith(".o")
            ? Stream.of(".o", ".c", ".S").map(suffix -> named.replaceFirst("\\.o$", suffix))
            : finding.subject().endsWith("/") ? Stream.of(named) : Stream.empty();
    return Stream.concat(Stream.concat(Stream.of(place), finding.units().stream()), subjects);
  }
}
