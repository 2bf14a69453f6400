package org.kbuildlint.history;

import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.SourceTree;

/**
 * The sources of a tree at one time.
 *
 * @param reasons why a source has its class
 */
public record Census(
    SourceTree tree, Map<String, FileClass> classes, Function<String, Note> reasons) {
  /** The dead and orphaned files. */
  public Stream<String> unbuilt() {
    return classes.entrySet().stream()
        .filter(file -> file.getValue().isNeverBuilt())
        .map(Map.Entry::getKey);
  }
}
