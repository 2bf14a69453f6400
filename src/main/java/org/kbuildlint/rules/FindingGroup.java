package org.kbuildlint.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/** Findings that are shown together: the files that one change would fix, or a single finding. */
public record FindingGroup(List<Finding> findings) {
  /** Fewer than this are as quick to read one by one. */
  private static final int MIN_SIZE = 3;

  /** In the order of each group's first finding. */
  public static List<FindingGroup> of(List<Finding> findings) {
    Map<List<String>, List<Finding>> byCause =
        findings.stream()
            .filter(finding -> finding.location().isWholeFile())
            .collect(Collectors.groupingBy(FindingGroup::keyOf));
    List<FindingGroup> groups = new ArrayList<>();
    for (Finding finding : findings) {
      List<Finding> peers =
          finding.location().isWholeFile()
              ? byCause.getOrDefault(keyOf(finding), List.of())
              : List.of();
      if (peers.size() < MIN_SIZE) {
        groups.add(new FindingGroup(List.of(finding)));
      } else if (peers.get(0) == finding) {
        groups.add(new FindingGroup(peers));
      }
    }
    return groups;
  }

  private static List<String> keyOf(Finding finding) {
    return List.of(finding.rule(), finding.cause());
  }

  public Finding first() {
    return findings.get(0);
  }

  public boolean isSingle() {
    return findings.size() == 1;
  }

  public List<String> paths() {
    return findings.stream().map(finding -> finding.location().path()).toList();
  }

  /** The deepest folder that holds all the files. */
  public String folder() {
    return TreePaths.sharedFolder(paths());
  }

  /** What is wrong with all the files, and why. */
  public String message() {
    String fault =
        switch (first().rule()) {
          case Check.ORPHANED_SOURCE -> " files are never built: ";
          case Check.LOST_ANALYSIS -> " files can no longer be checked: ";
          default -> " files have one fault: ";
        };
    return findings.size() + fault + first().cause();
  }

  /** The evidence that all the findings have. */
  public List<Note> sharedNotes() {
    return first().related().stream()
        .filter(note -> findings.stream().allMatch(finding -> finding.related().contains(note)))
        .toList();
  }
}
