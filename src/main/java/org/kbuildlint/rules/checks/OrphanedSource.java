package org.kbuildlint.rules.checks;

import java.util.Set;
import org.kbuildlint.source.FileKind;

/** A C, assembly or Rust file that nothing builds or includes. */
final class OrphanedSource extends OrphanedFile {
  static final String KEY = ORPHANED_SOURCE;

  OrphanedSource() {
    super(KEY);
  }

  @Override
  public Set<FileKind> kinds() {
    return Set.of(FileKind.SOURCE, FileKind.RUST);
  }
}
