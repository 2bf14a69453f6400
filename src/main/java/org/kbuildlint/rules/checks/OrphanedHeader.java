package org.kbuildlint.rules.checks;

import java.util.Set;
import org.kbuildlint.source.FileKind;

/** A header that nothing which is built includes, and that the build does not name. */
final class OrphanedHeader extends OrphanedFile {
  static final String KEY = "orphaned-header";

  OrphanedHeader() {
    super(KEY);
  }

  @Override
  public Set<FileKind> kinds() {
    return Set.of(FileKind.HEADER);
  }
}
