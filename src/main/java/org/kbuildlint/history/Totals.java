package org.kbuildlint.history;

import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import org.kbuildlint.analysis.FileClass;

/**
 * How many sources of a tree are of each class that is worth a curve.
 *
 * @param units those of class unit or library
 */
public record Totals(int units, int dead, int orphan, int unknown) {
  public static Totals of(Map<String, FileClass> classes) {
    Collection<FileClass> all = classes.values();
    return new Totals(
        (int) all.stream().filter(FileClass::isUnit).count(),
        Collections.frequency(all, FileClass.DEAD),
        Collections.frequency(all, FileClass.ORPHAN),
        Collections.frequency(all, FileClass.UNKNOWN));
  }
}
