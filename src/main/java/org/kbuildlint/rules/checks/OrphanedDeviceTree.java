package org.kbuildlint.rules.checks;

import java.util.Set;
import org.kbuildlint.source.FileKind;

/** A device tree that no list, rule or board names, and that no built one includes. */
final class OrphanedDeviceTree extends OrphanedFile {
  static final String KEY = "orphaned-device-tree";

  OrphanedDeviceTree() {
    super(KEY);
  }

  @Override
  public Set<FileKind> kinds() {
    return Set.of(FileKind.DEVICE_TREE);
  }
}
