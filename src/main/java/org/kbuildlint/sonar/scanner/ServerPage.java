package org.kbuildlint.sonar.scanner;

import com.google.gson.JsonObject;
import java.util.Optional;
import org.kbuildlint.report.Journal;
import org.kbuildlint.report.PageData;
import org.kbuildlint.report.ProjectPaths;
import org.kbuildlint.sonar.baseline.Recovery;
import org.kbuildlint.sonar.issues.Acceptance;
import org.kbuildlint.sonar.issues.IndexedFiles;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.SourceTree;

/** The data of the project's page, with what only a server has: the gate, and links to the code. */
final class ServerPage {
  /** The server warns its users about a measure of more than 100,000 characters. */
  static final int MAX_CHARACTERS = 90_000;

  private ServerPage() {}

  static String ofFailure(String message, Optional<Recovery> recovery) {
    PageData page = new PageData(ProjectPaths.OF_TREE);
    recovery.ifPresent(data -> page.put(Recovery.FIELD, data));
    page.addFailure(message);
    return page.toJson(MAX_CHARACTERS, path -> Optional.empty()).toString();
  }

  /** The tree, its findings and the gate. */
  static PageData of(
      Outcome outcome,
      Verdict verdict,
      Acceptance acceptance,
      Journal journal,
      IndexedFiles files) {
    PageData page = new PageData(files.paths());
    page.addTree(
        outcome.inspection().analysis(),
        verdict.comparison().whole(),
        journal.files().unbuilt(),
        outcome.unitsByArchitecture());
    outcome.inspection().wider().ifPresent(page::addOtherKinds);
    page.addFindings(verdict.comparison(), verdict.source());
    page.put("isUndecided", verdict.isUndecided());
    page.putPlaces(
        "obstacles",
        "obstacleCount",
        acceptance.obstacles(),
        one -> one.finding().rule(),
        one -> new Note(one.finding().location(), one.finding().subject() + ": " + one.text()));
    return page;
  }

  static JsonObject toJson(PageData page, SourceTree tree, IndexedFiles files) {
    return page.toJson(
        MAX_CHARACTERS,
        inProject -> {
          String path = files.paths().inTree(inProject);
          return tree.isFolder(path) || files.findInProject(inProject).isPresent()
              ? Optional.empty()
              : PageData.NoLink.ifDeleted(tree, path)
                  .or(() -> Optional.of(PageData.NoLink.NOT_INDEXED));
        });
  }
}
