package org.kbuildlint.analysis.boards;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kbuildlint.analysis.Analysis;

/** Which boards compile each file, by itself or as a part of another. */
public final class FileBoards {
  private final Analysis analysis;
  private final boolean withHost;
  private final Map<String, BoardFiles> byName = new LinkedHashMap<>();

  /**
   * @param withHost whether what only runs on the build machine counts
   */
  public FileBoards(Analysis analysis, List<Board> boards, boolean withHost) {
    this.analysis = analysis;
    this.withHost = withHost;
    IncludeSteps steps = new IncludeSteps(analysis);
    analysis.progress().begin("Following the includes of each board");
    boards.forEach(board -> byName.put(board.name(), new BoardFiles(steps, board)));
  }

  /** The names of those for which at least this much is known, in their order. */
  public List<String> of(String path, Certainty least) {
    String file = analysis.subtree().inTree(path);
    return byName.entrySet().stream()
        .filter(board -> board.getValue().of(file, withHost).compareTo(least) >= 0)
        .map(Map.Entry::getKey)
        .toList();
  }
}
