package org.kbuildlint.report;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.rules.Report;
import org.kbuildlint.source.TreePaths;

/**
 * The totals of a folder, with those of the folders below it.
 *
 * @param files those that are built, dead or orphaned
 * @param lines in the unbuilt files
 */
record Folder(String path, int files, int unbuilt, int lines, int findings) {
  /**
   * Those that have unbuilt files or findings. The largest come first, so that any first few of
   * them form a tree.
   */
  static List<Folder> allOf(Analysis analysis, Report report, ProjectPaths paths) {
    Map<String, Folder> folders = new TreeMap<>();
    analysis
        .classes()
        .forEach(
            (path, fileClass) -> {
              if (fileClass.isNeverBuilt()) {
                new Folder(paths.inProject(path), 1, 1, analysis.tree().lineCount(path), 0)
                    .addTo(folders);
              } else if (fileClass.isBuilt()) {
                new Folder(paths.inProject(path), 1, 0, 0, 0).addTo(folders);
              }
            });
    report
        .findings()
        .forEach(
            finding ->
                new Folder(paths.inProject(finding.location().path()), 0, 0, 0, 1).addTo(folders));
    return folders.values().stream()
        .filter(folder -> folder.unbuilt + folder.findings > 0)
        .sorted(Comparator.comparingInt(folder -> -folder.unbuilt - folder.findings))
        .toList();
  }

  /** Adds the counts of one file to each folder above it. */
  private void addTo(Map<String, Folder> folders) {
    TreePaths.upFrom(TreePaths.folderOf(path))
        .forEach(
            folder -> {
              Folder sum = folders.getOrDefault(folder, new Folder(folder, 0, 0, 0, 0));
              folders.put(
                  folder,
                  new Folder(
                      folder,
                      sum.files + files,
                      sum.unbuilt + unbuilt,
                      sum.lines + lines,
                      sum.findings + findings));
            });
  }
}
