package org.kbuildlint.kconfig.board;

import java.util.List;
import java.util.Optional;
import org.kbuildlint.kconfig.model.Setting;
import org.kbuildlint.source.Note;

/**
 * A setting whose value is not in the configuration, with any toolchain.
 *
 * @param reason a clause that says why
 * @param evidence the deciding line, and then what leads to it; none if there is no such symbol
 * @param root the symbol whose value is at the end of that trail, if it is another one
 * @param result the value that conf makes of the line, which deleting it may lose; empty text if
 *     that hangs on the toolchain
 */
public record Loss(
    Setting setting,
    Cause cause,
    String reason,
    List<Note> evidence,
    Optional<String> root,
    Optional<String> result) {
  /** For a line that gives the symbol no other value either. */
  public Loss(
      Setting setting, Cause cause, String reason, List<Note> evidence, Optional<String> root) {
    this(setting, cause, reason, evidence, root, Optional.empty());
  }

  /** What comes of the line, such as "has no effect". */
  public String outcome() {
    return result
        .map(value -> value.isEmpty() ? "is not kept" : "becomes " + value)
        .orElse("has no effect");
  }

  /** Why {@code conf} passes over a line. */
  public enum Cause {
    NO_SUCH_SYMBOL,
    UNREADABLE,
    MODULE_OF_BOOL,
    SET_AGAIN,
    NO_PROMPT,
    UNMET_DEPENDENCY,
    CAPPED_AT_MODULE,
    NO_MODULES,
    SELECTED,
    CHOICE,
    OUT_OF_RANGE,
    OTHER
  }
}
