package org.kbuildlint.history;

import java.util.Optional;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.git.Commit;

/**
 * Since when a dead or orphaned file has not been built.
 *
 * @param commit for a change that is not committed, the last commit
 * @param path the file's path at that commit
 * @param cause the line that the change is to blame for
 * @param doubt why nothing is known of the time before
 */
public record Death(
    Kind kind, Commit commit, String path, Optional<Cause> cause, Optional<String> doubt) {
  /** What the commit is to the file. */
  public enum Kind {
    /** The file was built in the commit's parent. */
    KILLED,
    /** The commit added the file, which has not been built since. */
    NEVER_BUILT,
    /** The same for a file that had been deleted, and that the commit brought back. */
    RESTORED,
    /** The file is dead in the commit, and may have been before. */
    EARLIEST_KNOWN,
    /** The file is not dead in the last commit, only in the work tree. */
    NOT_COMMITTED,
    /** The last commit has no file of this name. */
    NOT_IN_GIT
  }
}
