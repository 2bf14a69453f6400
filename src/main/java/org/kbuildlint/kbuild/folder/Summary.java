package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.make.value.Word;

/**
 * What a run of make has found. Its nodes are the run's own: each way out of them is listed here,
 * for the descent to join to the rest of the graph.
 *
 * @param topGoals what its recipes ask of the top Makefile
 * @param placed what its commands may link or copy into place
 * @param made the targets that it has a recipe or parts for
 * @param foreignFolders where it starts a make that is not Kbuild
 */
public record Summary(
    List<SourceStep> sources,
    List<Call> calls,
    List<Goal> topGoals,
    List<BuildGraph.Absence> absences,
    List<BuildGraph.Doubt> doubts,
    List<BuildGraph.Stop> stops,
    List<BuildGraph.IneffectiveEntry> ineffectiveEntries,
    List<PathPattern> placed,
    Set<String> made,
    Set<String> foreignFolders) {
  /** A step to a source of the tree. */
  public record SourceStep(Node from, Word word, String source, Role role) {}

  /** A step to a target of another run, which the word names. */
  public record Goal(Node from, Word word) {}

  /** An empty one, for a run to fill. */
  static Summary draft() {
    return new Summary(
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new HashSet<>(),
        new HashSet<>());
  }
}
