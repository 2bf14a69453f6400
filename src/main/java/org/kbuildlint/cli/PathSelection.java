package org.kbuildlint.cli;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.Strings;
import org.kbuildlint.analysis.Suggestion;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.rules.baseline.Since;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;
import org.kbuildlint.source.git.ChangedPaths;
import org.kbuildlint.source.git.QuotedPath;

/**
 * Narrows a check to the findings in or about some files and folders. Against a baseline, it also
 * keeps what the changes to those have caused elsewhere.
 */
final class PathSelection {
  private final SourceTree tree;
  private final boolean isEverything;

  /** The paths that must be in the tree or in a finding. */
  private final List<String> named = new ArrayList<>();

  private final Set<String> paths = new HashSet<>();

  /** No name at all selects everything. The revision is the baseline's. */
  PathSelection(TreeCommand command, List<String> names, Optional<String> revision) {
    tree = command.tree;
    isEverything = names.isEmpty();
    Optional<ChangedPaths> changes =
        revision.filter(given -> !isEverything).map(given -> new ChangedPaths(command.tree, given));
    for (String given : names) {
      String name = tree.isFile(given) ? given : QuotedPath.unquote(given);
      String inTree = command.inTree(name);
      String path =
          tree.resolve(inTree)
              .orElse(inTree.startsWith("/") ? inTree : TreePaths.normalize(inTree));
      List<String> changed =
          changes.stream()
              .flatMap(all -> readingsOf(name, command, all).flatMap(all::within))
              .toList();
      paths.addAll(changed);
      if (changed.isEmpty() || tree.resolve(path).isPresent()) {
        named.add(path);
        paths.add(path);
      }
    }
  }

  /** A name may start at the tree, the top of the repository, the current folder or the project. */
  private static Stream<String> readingsOf(String name, TreeCommand command, ChangedPaths changes) {
    List<String> readings =
        new ArrayList<>(List.of(TreePaths.normalize(name), changes.fromTop(name)));
    try {
      for (Path file : List.of(Path.of(name).toAbsolutePath(), command.project.resolve(name))) {
        readings.add(command.tree.root().normalize().relativize(file.normalize()).toString());
      }
    } catch (InvalidPathException notOnThisSystem) {
      return readings.stream();
    }
    return readings.stream();
  }

  /** Incomplete places all stay, since any of them may hide a finding here. */
  Comparison narrow(Comparison comparison) {
    return narrow(comparison, faults -> List.of());
  }

  Comparison narrow(Comparison comparison, Since baseline, Inspection now) {
    return narrow(comparison, faults -> baseline.causedBy(this::isSelected, faults, now));
  }

  /** The function picks those of the new faults elsewhere that the selected changes have caused. */
  private Comparison narrow(Comparison comparison, UnaryOperator<List<Finding>> causedBySelection) {
    if (isEverything) {
      return comparison;
    }
    named.forEach(path -> requireKnown(path, comparison.whole()));
    Set<Finding> caused = Collections.newSetFromMap(new IdentityHashMap<>());
    caused.addAll(
        causedBySelection.apply(
            comparison.news().filtered(finding -> !isSelected(finding)).faults()));
    Set<Location> places = caused.stream().map(Finding::location).collect(Collectors.toSet());
    return comparison.with(
        comparison
            .whole()
            .filtered(finding -> isSelected(finding) || places.contains(finding.location())),
        comparison.news().filtered(finding -> isSelected(finding) || caused.contains(finding)),
        comparison.idleComments().stream()
            .filter(note -> isSelected(note.location().path()))
            .toList());
  }

  /**
   * Refuses a path that neither the tree nor a finding has, so that a typo does not pass as clean.
   */
  private void requireKnown(String path, Report report) {
    if (!tree.isFile(path)
        && !tree.isFolder(path)
        && report.faults().stream()
            .flatMap(PathSelection::pathsOf)
            .noneMatch(one -> TreePaths.isWithin(one, path))) {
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
    return TreePaths.upFrom(path).anyMatch(paths::contains);
  }

  /**
   * The paths that a finding is about: its file, the sources that it keeps from being built, and
   * the sources of an object that it names.
   */
  private static Stream<String> pathsOf(Finding finding) {
    String place = finding.location().path();
    String object = TreePaths.join(TreePaths.folderOf(place), finding.subject());
    Stream<String> subjects =
        finding.subject().endsWith(".o")
            ? Stream.of(".o", ".c", ".S").map(suffix -> Strings.CS.removeEnd(object, ".o") + suffix)
            : finding.subject().endsWith("/") ? Stream.of(object) : Stream.empty();
    return Stream.concat(Stream.concat(Stream.of(place), finding.units().stream()), subjects);
  }
}
