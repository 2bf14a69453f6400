package org.kbuildlint.cli.formats;

import java.util.Optional;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.TreePaths;

/**
 * Makes the tree's paths relative to the folder where a report's reader looks for files.
 *
 * @param prefix the way from that folder to the tree
 */
public record ReportPaths(String prefix) {

  /** From the top of the git work tree; without one, from the project. */
  public static ReportPaths inRepository(DiskTree tree, String fromProject) {
    return new ReportPaths(tree.wayFromTop().orElse(fromProject));
  }

  String pathOf(Location place) {
    return TreePaths.join(prefix, place.path());
  }

  /** Nothing for a place that the reader cannot open: in the kernel, or above its folder. */
  Optional<String> reachablePathOf(Location place) {
    return Optional.of(pathOf(place))
        .filter(
            path -> !place.path().startsWith(Project.KERNEL_LABEL) && !TreePaths.leavesTree(path));
  }

  /** As {@code path:line}, for use in a message. */
  String textOf(Location place) {
    return Location.ofLine(reachablePathOf(place).orElse(place.path()), place.line()).toString();
  }
}
