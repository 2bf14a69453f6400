package org.kbuildlint.cli.formats;

import java.util.ArrayList;
import java.util.List;
import org.kbuildlint.history.Death;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.git.Commit;

/** Puts into words since when a file has not been built. */
public final class BlameText {
  private BlameText() {}

  public static List<String> of(String source, Death death) {
    Commit commit = death.commit();
    String named =
        "commit %s of %s, \"%s\""
            .formatted(commit.id(), commit.date().toLocalDate(), commit.subject());
    List<String> lines = new ArrayList<>();
    lines.add(
        source
            + switch (death.kind()) {
              case KILLED -> " has not been built since " + named;
              case NEVER_BUILT ->
                  " was never built: it has been dead since it was added in " + named;
              case RESTORED -> " has not been built since it was brought back in " + named;
              case EARLIEST_KNOWN -> " has not been built since " + named + ", or earlier";
              case NOT_COMMITTED -> " is dead by a change that is not committed";
              case NOT_IN_GIT -> " is not committed under this name, so it has no history";
            });
    if (!death.path().equals(source)) {
      lines.add("  its path was then " + death.path());
    }
    death.doubt().ifPresent(doubt -> lines.add("  nothing is known of the time before: " + doubt));
    death
        .cause()
        .ifPresent(
            cause -> {
              lines.add("  " + cause.message());
              cause.related().stream()
                  .filter(note -> !note.message().equals(cause.message()))
                  .forEach(note -> lines.add("    " + note.location() + ": " + note.message()));
            });
    return lines.stream().map(Printable::of).toList();
  }
}
