package org.kbuildlint.rules.baseline;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.change.Shipment;

/**
 * What a baseline knows of a plain {@code make}.
 *
 * @param first what it built at the baseline
 * @param last what it built at the last analysis since, or else the same. Sources are missed
 *     against this one, so that a source which was added or turned off meanwhile is judged as it
 *     was by then.
 * @param losses what the last analysis missed, each with what had silenced it, or an empty text
 * @param analysis that of the baseline's tree, if it is at hand. It gives exact causes.
 */
record Builds(
    Shipment first, Shipment last, Map<Loss, String> losses, Optional<Analysis> analysis) {
  static Builds of(Shipment shipment, Optional<Analysis> analysis) {
    return new Builds(shipment, shipment, Map.of(), analysis);
  }

  /**
   * The sources that a board, or with an empty name any configuration, was found to have dropped.
   */
  Stream<String> droppedBy(String board) {
    return losses.keySet().stream()
        .filter(loss -> loss.rule().equals(DroppedUnit.KEY) && loss.board().equals(board))
        .map(Loss::path);
  }
}
