package org.kbuildlint.rules.baseline;

import java.util.List;
import java.util.stream.Stream;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.TextSignature;

/**
 * What identifies a fault, with neither line number nor message. A finding that keeps files from
 * being built has one fingerprint for each, so that its line may be split, merged or reworded, and
 * so that one more dead file is news. Any other finding has one, for its line.
 *
 * @param subject empty if it only repeats the path
 * @param content of the file, or of the line
 */
record Fingerprint(
    String rule, String subject, String path, boolean isLine, TextSignature content) {
  static List<Fingerprint> of(Finding finding, FileLines lines) {
    Location place = finding.location();
    if (finding.ownUnits().isEmpty() && !place.isWholeFile()) {
      TextSignature line = TextSignature.of(List.of(lines.text(place.path(), place.line())));
      return List.of(new Fingerprint(finding.rule(), finding.subject(), place.path(), true, line));
    }
    boolean namesFile = finding.subject().contains(".") || finding.subject().contains("/");
    String subject = namesFile || place.isWholeFile() ? "" : finding.subject();
    return (place.isWholeFile() ? List.of(place.path()) : finding.ownUnits())
        .stream()
            .map(
                path ->
                    new Fingerprint(
                        finding.rule(), subject, path, false, TextSignature.of(lines.of(path))))
            .toList();
  }

  static List<Fingerprint> ofAll(Stream<Finding> findings, FileLines lines) {
    return findings.flatMap(finding -> of(finding, lines).stream()).toList();
  }

  /**
   * An incomplete place is known by its line and its reason, less the folders and numbers in that.
   */
  static Fingerprint of(Problem problem, FileLines lines) {
    Location place = problem.location();
    String reason = problem.reason().replaceAll("[^\\s/]*+/|\\d++", "");
    TextSignature line = TextSignature.of(List.of(lines.text(place.path(), place.line())));
    return new Fingerprint(LostAnalysis.KEY, reason, place.path(), !place.isWholeFile(), line);
  }
}
