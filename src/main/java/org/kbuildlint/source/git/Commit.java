package org.kbuildlint.source.git;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.source.Decoding;
import org.kbuildlint.source.Git;

/**
 * A git commit.
 *
 * @param parents none for the first commit, and for the oldest that a shallow clone has
 * @param date when it was committed, in the committer's time zone
 */
public record Commit(String id, List<String> parents, OffsetDateTime date, String subject) {
  static Commit read(Git git, String id) {
    List<String> lines =
        Decoding.text(
                git.require(
                        "rev-list",
                        "--no-walk",
                        "--encoding=UTF-8",
                        "--format=%P%n%cI%n%s",
                        id,
                        "--")
                    .output())
            .lines()
            .toList();
    return new Commit(
        id,
        List.of(StringUtils.split(lines.get(1))),
        dateOf(lines.get(2)),
        lines.size() > 3 ? lines.get(3) : "");
  }

  /** Old imports have dates that git itself cannot print. */
  private static OffsetDateTime dateOf(String text) {
    try {
      return OffsetDateTime.parse(text);
    } catch (DateTimeParseException malformed) {
      return Instant.EPOCH.atOffset(ZoneOffset.UTC);
    }
  }

  /** In milliseconds. */
  public long time() {
    return date.toInstant().toEpochMilli();
  }
}
