package org.kbuildlint.cli.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.kbuildlint.rules.Finding;

/**
 * Names the findings of one report, so that a server knows them again after their lines have moved.
 * Servers drop a finding whose name is taken, so repeats are numbered.
 */
final class Fingerprints {
  private final ReportPaths places;
  private final Map<String, Integer> seen = new HashMap<>();

  Fingerprints(ReportPaths places) {
    this.places = places;
  }

  String next(Finding finding) {
    String identity =
        String.join("\0", finding.rule(), places.pathOf(finding.location()), finding.subject());
    String hash = UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).toString().replace("-", "");
    return hash + ":" + seen.merge(identity, 1, Integer::sum);
  }
}
